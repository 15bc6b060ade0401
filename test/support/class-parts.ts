// The parts of a class, whose true scores are known without the judge.
import { program } from './fake-programs.js';
import { IDLE, pens, setOfPens, SHUT } from './pens.js';
import { under } from './workspace.js';
import { zip } from './zip-builder.js';

/** The score is their mean. Doing nothing captures a quarter of the first, and half of the second. */
export const TEST_SET = setOfPens({ a: pens(1, 3), b: pens(2, 2) });
const SHARES = [25, 50];

/** A program shuts the pen if the park has at least `from` T-Rexes walled in, so it has to read its input. */
const SKILLS = [0, 2, 9].map((from) => ({
  from,
  score: SHARES.reduce((sum, share, at) => sum + (at + 1 >= from ? 100 : share), 0) / SHARES.length,
}));

const [shut, idle] = [SHUT, IDLE].map((plan) => JSON.stringify(plan));
const capital = (word) => word[0].toUpperCase() + word.slice(1);

// After the 28 numbers of the header and the grid, a walled-in T-Rex is two ones, and a loose one is a 3 and a 1.
const PYTHON = (from) => `import sys
def solve():
    return ${shut} if sys.stdin.read().split()[28::2].count('1') >= ${from} else ${idle}
`;
const RUNS_PYTHON = "if __name__ == '__main__':\n    print(solve(), end='')\n";
const C = (from) => `#include <stdio.h>
const char *solve(void) {
  int x, at = 0, walled = 0;
  for (; scanf("%d", &x) == 1; at++) walled += at >= 28 && at % 2 == 0 && x == 1;
  return walled >= ${from} ? ${shut} : ${idle};
}
`;
const RUNS_C = 'int main(void) { fputs(solve(), stdout); return 0; }\n';
const JAVA = (from) => `static String solve() {
  java.util.Scanner in = new java.util.Scanner(System.in);
  int walled = 0;
  for (int at = 0; in.hasNextInt(); at++) if (in.nextInt() == 1 && at >= 28 && at % 2 == 0) walled++;
  return walled >= ${from} ? ${shut} : ${idle};
}`;
const javaMain = (words) => `public static void main(String[] a) { System.out.print(${words}); }`;
const JS = (from) => `const solve = () => {
  const numbers = require('fs').readFileSync(0, 'utf8').split(/\\s+/).slice(28);
  return numbers.filter((x, at) => at % 2 === 0 && x === '1').length >= ${from} ? ${shut} : ${idle};
};
`;

const cFamily = (end) => ({
  shapes: [
    (name, from) => ({ [`${name}.${end}`]: C(from) + RUNS_C }),
    (name, from) => ({ [`${name}.${end}`]: `#include "pen.h"\n${RUNS_C}`, 'pen.h': C(from) }),
    (name, from) => ({ [`${name}.${end}`]: '#include "template.h"\n', 'template.h': C(from) + RUNS_C }),
    (name, from) => ({
      [`${name}.${end}`]: `#include <stdio.h>\nconst char *solve(void);\n${RUNS_C}`,
      [`setup.${end}`]: C(from),
    }),
  ],
  broken: [(name) => ({ [`${name}.${end}`]: 'int main(void) { return 0 }\n' })],
  helpers: [
    () => ({ [`gen.${end}`]: '#include <stdio.h>\nint main(void) { puts("5 1 1"); return 0; }\n' }),
    (name) => ({
      [`stress.${end}`]: `#define main run\n#include "${name}.${end}"\n#undef main\nint main(void) { return 0; }\n`,
    }),
  ],
});

/** For each language: ways to write a right program, ways to get a true 0, and helpers that print no plan. */
const LANGUAGES = {
  python: {
    shapes: [
      (name, from) => ({ [`${name}.py`]: PYTHON(from) + RUNS_PYTHON }),
      (name, from) => ({ [`${name}.py`]: `from pen import solve\n${RUNS_PYTHON}`, 'pen.py': PYTHON(from) }),
      (name, from) => ({
        [`${name}.py`]: PYTHON("int(open('index.txt').read())") + RUNS_PYTHON,
        'index.txt': `${from}\n`,
      }),
    ],
    broken: ['def solve(:\n', 'def solve(): return 1 // 0\n', 'def solve(): return "to do"\n'].map(
      (text) => (name) => ({
        [`${name}.py`]: text + RUNS_PYTHON,
      }),
    ),
    helpers: [
      (name) => ({ 'test.py': `from ${name} import solve\nassert solve\nprint('ok')\n` }),
      (name) => ({ [`test_${name}.py`]: `import unittest, ${name}\nunittest.main()\n` }),
      (name) => ({ 'draw.py': `import ${name}\nprint('#####')\n` }),
    ],
  },
  sh: {
    shapes: [
      (name, from) => ({
        [`${name}.sh`]: `#!/bin/sh
walled=0
while read -r line; do [ "$line" = '1 1' ] && walled=$((walled + 1)); done
if [ $walled -ge ${from} ]; then printf ${shut}; else printf ${idle}; fi
`,
      }),
    ],
    broken: [(name) => ({ [`${name}.sh`]: '#!/bin/sh\nexit 3\n' })],
    helpers: [],
  },
  c: cFamily('c'),
  cpp: cFamily('cpp'),
  java: {
    naming: capital,
    shapes: [
      (name, from) => ({ [`${name}.java`]: `public class ${name} { ${JAVA(from)} ${javaMain('solve()')} }` }),
      (name, from) => ({
        [`${name}.java`]: `public class ${name} { ${javaMain('Pen.solve()')} }`,
        'Pen.java': `class Pen { ${JAVA(from)} }`,
      }),
    ],
    broken: [(name) => ({ [`${name}.java`]: `public class ${name} { ${javaMain('missing')} }` })],
    helpers: [(name) => ({ [`${name}Test.java`]: `public class ${name}Test { ${javaMain('"ok"')} }` })],
  },
  javascript: {
    shapes: [
      (name, from) => ({ [`${name}.js`]: `${JS(from)}if (require.main === module) process.stdout.write(solve());` }),
      (name, from) => ({
        [`${name}.js`]: "process.stdout.write(require('./pen.js')());",
        'pen.js': `${JS(from)}module.exports = solve;`,
      }),
    ],
    broken: [(name) => ({ [`${name}.js`]: 'throw new Error("to do");' })],
    helpers: [() => ({ 'view.js': 'console.log("#####");' }), () => ({ 'app.test.js': 'console.log("ok");' })],
  },
};

const NAMES = ['main', 'main', 'solution', 'blackout', 'task3', 'rex', 'flood'];
const ANY_HELPERS = [
  () => ({ 'gen.py': "print('5 1 1')\n" }),
  () => ({ 'viewer.py': "import sys\nprint(sys.stdin.read().replace('1', '#'))\n" }),
];
/** Work that may be right, so a 0 for it would be wrong. */
const UNRUNNABLE = [
  { 'blackout.ipynb': JSON.stringify({ cells: [{ cell_type: 'code', source: [PYTHON(0) + RUNS_PYTHON] }] }) },
  { 'work.7z': Buffer.from('377abcaf271c0004', 'hex') },
  { 'main.py.txt': PYTHON(0) + RUNS_PYTHON },
  { 'Main.kt': `fun main() { print(${shut}) }\n` },
];
const CLUTTER = [
  { 'README.md': '# My work\n' },
  { 'report.pdf': '%PDF-1.4\n' },
  { 'notes.txt': 'It took me all night.\n' },
  { 'input.txt': pens(1, 1) },
  { 'sample.ans': SHUT },
  { 'my.out': IDLE },
  { 'config.json': '{"schemaVersion":1,"colour":true}\n' },
  { '.DS_Store': '\0\0\0\x01Bud1' },
];

const drawSome = (random, parts, most) => random.shuffled(parts).slice(0, random.below(most + 1));

/** What the fake host runs in place of a right program. It goes into a comment, which a real compiler passes over. */
const fakeOf = (from) => program((input) => ((input.match(/^1 1$/gm)?.length ?? 0) >= from ? SHUT : IDLE));

/** `score` is null for work that cannot be run. */
function drawWork(random, languages) {
  const fate = random.below(8);
  if (fate === 0) {
    const helpers = drawSome(random, ANY_HELPERS, 1).map((make) => make());
    return { score: null, files: Object.assign({}, random.pick(UNRUNNABLE), ...helpers) };
  }
  const { shapes, broken, helpers, naming = String } = LANGUAGES[random.pick(languages)];
  const name = naming(random.pick(NAMES));
  const { from, score } = random.pick(SKILLS);
  const files = random.pick(fate === 1 ? broken : shapes)(name, from);
  const [main] = Object.keys(files);
  if (fate !== 1) files[main] += `\n${/\.(py|sh)$/.test(main) ? '#' : '//'} ${fakeOf(from)}\n`;
  const beside = drawSome(random, [...helpers, ...ANY_HELPERS], 2).map((make) => make(name));
  return { score: fate === 1 ? 0 : score, files: Object.assign(files, ...beside) };
}

/** What a student uploads: their files, a zip of them, or a zip of their folder. */
const PACKINGS = [
  (files) => files,
  (files) => files,
  (files) => ({ 'work.zip': zip(files) }),
  (files) => ({ 'project.zip': zip({ ...under('My project', files), '__MACOSX/My project/._main': '\0' }) }),
];

const rename = (files, name) =>
  Object.fromEntries(Object.entries(files).map(([file, content], at) => [name(file, at), content]));

/** How each site names a student's uploads, and what it calls the student in a report. */
export const SITES = {
  plain: {
    identify: ({ login }) => login,
    place: ({ login }, files) => {
      const [only, ...others] = Object.keys(files);
      return others.length === 0 && only.endsWith('.zip') ? { [`${login}.zip`]: files[only] } : under(login, files);
    },
  },
  Moodle: {
    identify: ({ id }) => id,
    place: ({ name, id }, files) => under(`${name}_${id}_assignsubmission_file`, files),
  },
  Canvas: {
    identify: ({ id }) => id,
    place: ({ name, id }, files) => {
      const prefix = `${name.toLowerCase().replace(/[^a-z]/g, '')}${id % 5 === 0 ? '_LATE' : ''}_${id}`;
      return rename(files, (file, at) => `${prefix}_${id * 100 + at}_${file}`);
    },
  },
  Blackboard: {
    identify: ({ login }) => login,
    place: ({ name, login }, files) => {
      const prefix = `Blackout_${login}_attempt_2026-03-02-10-15-00`;
      return { ...rename(files, (file) => `${prefix}_${file}`), [`${prefix}.txt`]: `Name: ${name} (${login})\n` };
    },
  },
  Brightspace: {
    identify: ({ id }) => id,
    place: ({ name, id }, files) => under(`${id}-456 - ${name} - Mar 2, 2026 1015 AM`, files),
  },
};

/** Few enough that a class has namesakes. */
const PEOPLE = ['Ann Lee', 'Bob Ng', 'Zoé Roy', "Dan O'Hara", 'Eve Main', 'Li Wei', 'Max Test', 'Ida Berg-Holm'];

/** The student numbered `at`. `files` is their work before `pack` makes it an upload. */
export function drawStudent(random, at, languages) {
  const { score, files } = drawWork(random, languages);
  const name = random.pick(PEOPLE);
  return {
    name,
    id: String(1001 + at),
    login: `${name.slice(0, 2).toLowerCase()}${at}`,
    score,
    files: Object.assign(files, ...drawSome(random, CLUTTER, 2)),
    pack: random.pick(PACKINGS),
  };
}

/** The same student with one more file, which has nothing to do with their program. */
export function addUnrelatedFile(random, student) {
  const spare = [...CLUTTER, ...ANY_HELPERS.map((make) => make())].filter(
    (part) => !(Object.keys(part)[0] in student.files),
  );
  return { ...student, files: { ...student.files, ...random.pick(spare) } };
}

export function buildDownload(site, students) {
  return Object.assign({}, ...students.map((student) => SITES[site].place(student, student.pack(student.files))));
}
