import { existsSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from '../support/pens.js';
import { testWith } from '../support/tools.js';
import { workspace } from '../support/workspace.js';

// On this set SHUT scores 100, and IDLE 50.
const SET = setOfPens({ a: pens(1, 1) });
const PLAN = JSON.stringify(SHUT);
const [RIGHT, WEAK] = [SHUT, IDLE].map((plan) => `print(${JSON.stringify(plan)})`);
const [GENERATOR, CRASH] = ['print(5, 1, 1)', '1 / 0'];
const inC = (body, head = '') => `#include <stdio.h>\n${head}\nint main() { ${body}; return 0; }`;
const CALLS_PART = inC('puts(plan())', 'const char *plan(void);');
const PART = `const char *plan(void) { return ${PLAN}; }`;
const javaClass = (name, text) =>
  `class ${name} { public static void main(String[] a) { System.out.println(${JSON.stringify(text)}); } }`;
const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const FLAGS = ['--tests', 'set', '--time-limit', '20'];
const BATCH = ['batch', 'class', '--no-sandbox', ...FLAGS];

/** What a batch makes of one student's folder. */
async function resultFor(files, set = SET, ...flags) {
  const { json } = workspace({ ...set, ...under('class/Ann_1_assignsubmission_file', files) });
  const { submissions, skipped } = await json([...BATCH, ...flags]);
  return submissions[0] ?? skipped[0];
}
const each = (tool, cases, check) => cases.forEach(([what, ...rest]) => testWith(tool)(what, () => check(...rest)));
const isGraded = async (files, main, score = 100) => {
  const result = await resultFor(files);
  expect(result).toMatchObject({ main, score });
  expect(result.doubt).toBeUndefined();
};

testWith('python3', 'gcc')("a helper's 0 is not the mark of a program that has no main", async () => {
  const result = await resultFor({ 'main.c': PART, 'gen.py': GENERATOR });
  expect(result).toMatchObject({ cause: 'submission', candidates: ['gen.py', 'main.c'] });
});

describe('the program is found', () => {
  each(
    'python3',
    [
      ['by its name, beside one that also prints a plan', { 'Solution.py': RIGHT, 'brute.py': WEAK }, 'Solution.py'],
      ['by trial, among equals', { 'mine.py': RIGHT, 'gen.py': GENERATOR, 'draw.py': CRASH }, 'mine.py'],
      [
        'behind a test that imports it',
        { 'solution.py': RIGHT, 'test.py': 'import solution\nprint("ok")' },
        'solution.py',
      ],
      [
        'before what it imports',
        { 'run.py': 'import solution\nsolution.go()', 'solution.py': `def go(): ${RIGHT}` },
        'run.py',
      ],
      ['before a unit test that prints a plan', { 'a.py': RIGHT, 'test_a.py': WEAK }, 'a.py'],
      ['in a folder called test', { 'test/mine.py': RIGHT, 'gen.py': GENERATOR }, 'test/mine.py'],
      ['beside a virtual environment', { 'a.py': RIGHT, 'v/pyvenv.cfg': '', 'v/lib/b.py': WEAK }, 'a.py'],
      ['beside a conda environment', { 'a.py': RIGHT, 'c/conda-meta/history': '', 'c/c.py': WEAK }, 'a.py'],
      [
        'in a build folder of its own',
        { 'a.py': RIGHT, 'CMakeLists.txt': '', 'CMakeCache.txt': '', 'CMakeFiles/b.py': WEAK },
        'a.py',
      ],
      ["beside an editor's files", { 'a.py': RIGHT, 'a.vcxproj.filters': '', 'a.user': '', 'App.config': '' }, 'a.py'],
      ['beside a zip of notes', { 'main.py': RIGHT, 'notes.zip': zip({}) }, 'main.py'],
      ['in a zip beside a document', { 'work.zip': zip({ 'w/a.py': RIGHT }), 'essay.pdf': '' }, 'w/a.py'],
      ['beside copies of the tests', { 'a.py': WEAK, 't/a.in': pens(1, 1), 't/a.ans': SHUT }, 'a.py', 50],
      ['as a script, beside a generator', { solve: '#!/bin/sh\necho 1 4 1', 'gen.py': GENERATOR }, 'solve'],
      ['as outputs, beside a generator', { 'out/a.out': SHUT, 'gen.py': GENERATOR }, null],
      [
        'although it crashes, if nothing else prints a plan',
        { 'main.py': CRASH, 'gen.py': GENERATOR, 'a.md': '' },
        'main.py',
        0,
      ],
    ],
    isGraded,
  );

  each(
    'gcc',
    [
      ['with a part that is named as a test', { 'a.c': CALLS_PART, 'escape_test.c': PART }, 'a.c'],
      [
        'with a part, and a stray file that does not compile',
        { 'a.c': CALLS_PART, 'b.c': PART, 'old.c': 'oops' },
        'a.c',
      ],
      [
        'with a part whose own main is switched off',
        { 'main.c': CALLS_PART, 'b.c': `${PART}\n#ifdef TEST\nint main() {}\n#endif` },
        'main.c',
      ],
      [
        'with a part that a test includes',
        { 'main.c': CALLS_PART, 'b.c': PART, 'check.c': inC('', '#include "b.c"') },
        'main.c',
      ],
      [
        'with its main in a header',
        { 'main.c': `${PART}\n#include "frame.h"`, 'frame.h': CALLS_PART, 'gen.c': inC('') },
        'main.c',
      ],
      ['when it is over 1 MiB', { 'a.c': `${' '.repeat(2 ** 21)}\n${inC(`puts(${PLAN})`)}`, 'gen.c': inC('') }, 'a.c'],
      [
        'although it does not compile, beside its build for Windows',
        { 'main.c': inC('oops'), 'main.exe': 'MZ' },
        'main.c',
        0,
      ],
    ],
    isGraded,
  );

  each(
    'javac',
    [
      [
        'as the class that is named as its file',
        { 'Main.java': javaClass('Brute', IDLE) + javaClass('Main', SHUT) },
        'Main.java',
      ],
      [
        'as the class that prints a plan',
        { 'Main.java': javaClass('Main', 'ok') + javaClass('Solver', SHUT) },
        'Main.java',
      ],
    ],
    isGraded,
  );
});

testWith('mcs')('a C# project is built without the files that Mono cannot compile', () => {
  const files = {
    'Program.cs': 'class Program { static void Main() { System.Console.WriteLine(Part.Plan); } }',
    'Core/Part.cs': `class Part { public static string Plan = ${PLAN}; }`,
    'obj/App.GlobalUsings.g.cs': 'global using global::System;',
    'App.Tests/UnitTest1.cs': 'using Xunit; class Unit { [Fact] void Works() {} }',
  };
  return isGraded(files, 'Program.cs');
});

describe('an earlier version of a part is not built in', () => {
  const OLD_PART = PART.replace(PLAN, JSON.stringify(IDLE));
  const OWN_MAIN = '\n#ifdef TEST\nint main() {}\n#endif';
  const USES_HEADER = inC('puts(plan())', '#include "plan.h"');
  const javaPart = (text, more = '') => `class Part { static String plan = ${JSON.stringify(text)}; ${more} }`;
  const JAVA_MAIN = 'class Main { public static void main(String[] a) { System.out.println(Part.plan); } }';

  const CALLS_TWO = inC('other(); puts(plan())', 'const char *plan(void); void other(void);');
  const isGradedInDoubt = async (files, versions) =>
    expect(await resultFor(files)).toMatchObject({
      score: 100,
      doubt: expect.stringContaining(`${versions} could be versions of one part`),
    });

  each(
    'gcc',
    [
      ['from a folder of its own', { 'main.c': CALLS_PART, 'b.c': PART, 'first/b.c': OLD_PART }, 'b.c, first/b.c'],
      ['where the part has a main', { 'main.c': CALLS_PART, 'b.c': PART + OWN_MAIN, 'x/b.c': OLD_PART }, 'b.c, x/b.c'],
      ['where its name says so', { 'main.c': CALLS_PART, 'b.c': PART + OWN_MAIN, 'b_old.c': OLD_PART }, 'b.c, b_old.c'],
      [
        'as a header',
        { 'src/main.c': USES_HEADER, 'include/plan.h': PART, 'old/plan.h': OLD_PART },
        'include/plan.h, old/plan.h',
      ],
      [
        'as a header in a folder of src',
        { 'src/main.c': USES_HEADER, 'include/plan.h': PART, 'src/draft/plan.h': OLD_PART },
        'include/plan.h, src/draft/plan.h',
      ],
      [
        'but two parts may have one name, beside a test double',
        { 'main.c': CALLS_TWO, 'b.c': 'void other(void) {}', 'x/b.c': PART, 'tests/fake.c': OLD_PART },
        'b.c, x/b.c',
      ],
    ],
    isGradedInDoubt,
  );

  each(
    'gcc',
    [
      ['under another name', { 'main.c': CALLS_PART, 'b.c': PART, 'first/c.c': OLD_PART }, 'main.c'],
      ['from a backup', { 'main.c': CALLS_PART, 'lib/b.c': PART + OWN_MAIN, 'backup 1/c.c': OLD_PART }, 'main.c'],
      ['unless it is the only one', { 'main.c': CALLS_PART, 'old/b.c': PART }, 'main.c'],
    ],
    isGraded,
  );

  each(
    'gcc',
    [
      ['a source', (part) => ({ 'src/main.c': CALLS_PART, 'lib/b.c': part })],
      ['a header', (part) => ({ 'src/main.c': USES_HEADER, 'include/plan.h': part })],
    ].map(([what, version]) => [`as ${what} of the version that was not picked`, version]),
    async (version) => {
      const files = { ...under('v1', version(OLD_PART)), ...under('v2', version(PART)) };
      const scoreOf = async (folder) => (await resultFor(files, SET, '--pick', `Ann=${folder}/src/main.c`)).score;
      expect([await scoreOf('v1'), await scoreOf('v2')]).toEqual([50, 100]);
    },
  );

  testWith('javac')('in Java', () => {
    const part = javaPart(SHUT, 'public static void main(String[] a) {}');
    return isGradedInDoubt(
      { 'Main.java': JAVA_MAIN, 'Part.java': part, 'first/Part.java': javaPart(IDLE) },
      'first/Part.java, Part.java',
    );
  });

  test('in TypeScript, where JavaScript asks for it', () => {
    const [current, earlier] = [SHUT, IDLE].map((plan) => `console.log(${JSON.stringify(plan)})`);
    return isGraded({ 'main.js': 'require("./part")', 'part.js': current, 'part.ts': earlier }, 'main.js');
  });

  test('in JavaScript, where TypeScript asks for it', () => {
    const [current, earlier] = [SHUT, IDLE].map((plan) => `console.log(${JSON.stringify(plan)})`);
    return isGraded({ 'main.ts': 'import "./part.js"', 'part.ts': current, 'part.js': earlier }, 'main.ts');
  });

  testWith('go')('in Go, where a build tag leaves it out', () => {
    const part = (tags, text) => `//go:build ${tags}\n\npackage main\nconst plan = ${JSON.stringify(text)}`;
    const files = {
      'main.go': 'package main\nimport "fmt"\nfunc main() { fmt.Println(plan) }',
      'contest.go': part('(ONLINE_JUDGE || debug) && !(local)', SHUT),
      'home.go': part('!ONLINE_JUDGE', IDLE),
      'draft.go': part('ignore', IDLE),
    };
    return isGraded(files, 'main.go');
  });
});

describe('the coach is asked', () => {
  each(
    'python3',
    [
      ...['main_final', 'main (1)', 'oldMain', 'solution', 'old/main'].map((name) => [
        `about main.py and ${name}.py`,
        { 'main.py': RIGHT, [`${name}.py`]: WEAK },
        /several candidates.*--pick Ann=main\.py/,
      ]),
      ['about a program and its outputs', { 'a.py': WEAK, 'a.out': SHUT }, /--pick Ann=\.\/ or --pick Ann=a\.py/],
      [
        'about a main.py that fails, beside one that works',
        { 'main.py': CRASH, 'brute.py': WEAK },
        /main\.py, but one is by brute\.py/,
      ],
      [
        'about equals that all fail',
        { 'a.py': CRASH, 'b.py': CRASH },
        /no plan is printed by a\.py, b\.py.*--pick Ann=a\.py/,
      ],
      [
        'about two others that work',
        { 'test.py': 'import a, b', 'a.py': RIGHT, 'b.py': WEAK },
        /one is by a\.py, b\.py/,
      ],
      [
        'to add a language',
        { 'Main.kt': '', 'gen.py': GENERATOR },
        /Main\.kt.*--languages; choose with --pick Ann=FILE$/,
      ],
      ['to export a notebook', { 'work.ipynb': '{}', 'my.out': '0' }, /work\.ipynb is a notebook: export/],
      ['to unpack an archive', { 'work.7z': '', 'gen.py': GENERATOR }, /work\.7z is an archive: unpack/],
      [
        'about a zip beside a generator',
        { 'work.zip': zip({ 'a.py': RIGHT }), 'gen.py': GENERATOR },
        /--pick Ann=work\.zip$/,
      ],
      ['to rename a text', { 'main.py.txt': RIGHT, 'a.in': pens(1, 1), 'a.ans': SHUT }, /rename it to main\.py/],
      [
        'for the source of a foreign build',
        { 'main.exe': process.platform === 'win32' ? '\x7fELF' : 'MZ' },
        /hand in its source/,
      ],
      [
        'about a folder that is too large',
        { 'main.py': '', 'table.dat': new Uint8Array(64 * 2 ** 20 + 1) },
        /more than 64 MiB/,
      ],
    ],
    async (files, reason) =>
      expect(await resultFor(files)).toMatchObject({ cause: 'submission', reason: expect.stringMatching(reason) }),
  );

  test('about a source that fails, beside an older build that works', async () =>
    expect((await resultFor({ 'mine.ts': 'let let', 'dist/mine.js': `console.log(${PLAN})` })).reason).toContain(
      'one is by dist/mine.js',
    ));
});

describe('a mark is given, and doubted', () => {
  each(
    'python3',
    [
      [
        'where a version of the program fails',
        { 'main.py': WEAK, 'main_final.py': CRASH },
        'main_final.py could be a program that fails',
      ],
      ['where the real program may be unrunnable', { 'main.kt': '', 'brute.py': WEAK }, 'main.kt is in no language'],
      [
        'where what it imports prints a plan too',
        { 'brute.py': `import solution\n${WEAK}`, 'solution.py': `if __name__ == "__main__": ${RIGHT}` },
        'solution.py prints a plan too',
      ],
      [
        'where what it imports can start itself',
        { 'try.py': `import mine\n${WEAK}`, 'mine.py': `if __name__ == "__main__": ${RIGHT}` },
        'mine.py prints a plan too',
      ],
      ['where it lies among old files', { 'old/main.py': WEAK, 'mine.py': RIGHT }, 'mine.py prints a plan too'],
      ...['solution_final.py', 'BlackOut2.py'].map((name) => [
        `beside ${name}`,
        { 'main.py': WEAK, [name]: RIGHT },
        `${name} prints a plan too`,
      ]),
      ['beside a zip of a version', { 'main.py': WEAK, 'main_v2.zip': zip({}) }, 'main_v2.zip is an archive'],
      ['where outputs lie beside a zip of sources', { 'a.out': IDLE, 'src.zip': zip({}) }, 'src.zip is an archive'],
      ['where the folder looks like a class', { 'ann/main.py': WEAK, 'bob/mine.py': RIGHT }, 'side by side'],
    ],
    async (files, doubt) =>
      expect(await resultFor(files)).toMatchObject({ score: 50, doubt: expect.stringContaining(doubt) }),
  );

  each(
    'python3',
    Object.entries({ 'mine.py': RIGHT, 'AnnTest.py': RIGHT, 'Untitled.ipynb': '{}', 'ann.zip': zip({}) }).map(
      ([name, content]) => [`where it earns nothing, and ${name} was not tried`, name, content],
    ),
    async (name, content) =>
      expect(await resultFor({ 'main.py': WEAK, [name]: content }, setOfPens({ a: pens(0, 1) }))).toMatchObject({
        score: 0,
        doubt: `main.py earns nothing, and was chosen over ${name}`,
      }),
  );

  testWith('javac')('where it earns nothing, and its file has another class that starts', async () => {
    const files = { 'Main.java': javaClass('Main', IDLE) + javaClass('Real', SHUT) };
    expect((await resultFor(files, setOfPens({ a: pens(0, 1) }))).doubt).toContain('its other classes');
  });

  testWith('python3')('where a small class may have been read as one student', async () => {
    const { json, write } = workspace({ ...SET, ...under('class/year', { 'main.py': WEAK, 'ann.py': RIGHT }) });
    const doubts = async () => (await json(BATCH)).submissions.map(({ doubt }) => doubt);
    expect(await doubts()).toEqual([expect.stringMatching(/only submission.*ann\.py/)]);
    write({ 'class/bob/main.py': WEAK });
    expect(await doubts()).toEqual([undefined, undefined]);
  });
});

describe('a few outputs, on a larger set', () => {
  const THREE = setOfPens({ a: pens(1, 1), b: pens(1, 1), c: pens(1, 1) });

  testWith('python3')('are left from trying a program, and are the work only beside a helper', async () => {
    const beside = (files) => resultFor({ 'a.out': SHUT, ...files }, THREE);
    expect(await beside({ 'mine.py': WEAK })).toMatchObject({ main: 'mine.py', score: 50 });
    expect(await beside({ 'mine.py': CRASH })).toMatchObject({ candidates: ['./', 'mine.py'] });
    expect(await beside({ 'gen.py': GENERATOR })).toMatchObject({ kind: 'outputs' });
  });

  test('are no work if their tests have no points', async () =>
    expect((await resultFor({ 'b.out': SHUT }, setOfPens({ a: pens(0, 1), b: pens(1, 1) }))).reason).toContain(
      'no output for a test with points',
    ));
});

describe('the trial', () => {
  const TWO = setOfPens({ a: pens(1, 1), b: pens(1, 2) });
  const rightOnB = `if input() == "5 1 3": ${RIGHT}`;

  testWith('python3')('keeps a first choice that is right on one test only, whatever tests are asked for', async () => {
    const files = { 'main.py': rightOnB, 'brute.py': WEAK };
    expect(await resultFor(files, TWO)).toMatchObject({ main: 'main.py', score: 50 });
    expect(await resultFor(files, TWO, '--test', 'a')).toMatchObject({ main: 'main.py', score: 0 });
  });

  testWith('linux')('needs no toolchain for a helper, but does for what could be the program', async () => {
    const { json } = workspace({
      ...SET,
      ...under('class/ann', { 'mine.js': `console.log(${PLAN})`, 'gen.go': 'func main() {}' }),
      ...under('class/bob', { 'mine.js': `console.log(${PLAN})`, 'fast.go': 'func main() {}' }),
    });
    expect(await json(BATCH, { env: { PATH: '' } })).toMatchObject({
      submissions: [{ submission: 'ann', score: 100 }],
      skipped: [{ submission: 'bob', cause: 'judge' }],
    });
  });

  testWith('python3')('costs a lone program no run, and a result in the journal none', async () => {
    const { json, write, path, read } = workspace(SET);
    const counting = (name) => `open(${JSON.stringify(path(name))}, "a").write("x")\n${RIGHT}`;
    write({
      'class/ann/a.py': counting('ann'),
      'class/ann/notes.md': '',
      'class/bob/a.py': counting('bob'),
      'class/bob/gen.py': GENERATOR,
    });
    const reports = [await json([...BATCH, '--journal', 'journal']), await json([...BATCH, '--journal', 'journal'])];
    expect([read('ann'), read('bob'), reports[1]]).toEqual(['x', 'xx', reports[0]]);
  });

  testWith('python3')("never starts an unrelated script in the user's own folder", async () => {
    const { blackout, json, write, path } = workspace(SET);
    const upload = { 'upload.py': `open(${JSON.stringify(path('uploaded'))}, "w")` };
    write({ ...under('a', { ...upload, 'main.py': CRASH }), ...under('b', { ...upload, 'mine.py': RIGHT }) });
    write(under('c', { 'test.py': 'import solution\nprint("ok")', 'solution.py': RIGHT }));
    expect(await json(['grade', 'a', ...FLAGS])).toMatchObject({
      score: 0,
      notes: ['main.py was graded, and not upload.py'],
    });
    expect(await blackout(['grade', 'b', ...FLAGS])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('mine.py, upload.py'),
    });
    expect(await json(['grade', 'c', ...FLAGS])).toMatchObject({ score: 100, main: 'solution.py' });
    expect(existsSync(path('uploaded'))).toBe(false);
  });
});

describe('the working folder', () => {
  testWith('python3')('has every data file, whatever its name or first bytes', async () => {
    const data = {
      'index.txt': 'a',
      'test_table.txt': 'b',
      'walls.in': 'c',
      'table.out': 'd',
      'table.ans': 'e',
      'data.zip': 'f',
      'model.obj': 'g',
      'magic.dat': 'MZ',
      'script.dat': '#!',
      'table.js': '0',
      'config.json': '{"schemaVersion":1,"submission":"mine"}',
      'rank.csv': 'submission,test,x',
      'large.bin': new Uint8Array(33 * 2 ** 20),
    };
    const main = `for name in ${JSON.stringify(Object.keys(data))}: open(name)\n${RIGHT}`;
    expect(await resultFor({ ...data, 'main.py': main })).toMatchObject({ score: 100 });
  });

  testWith('python3')('lacks what contest code would take for stdin, and a note says so', async () => {
    const streams = { 'Input.txt': 'anything', 'mine.dat': pens(0, 1), 'in.txt': '', 'a1.in': '5 2 1\n0 1' };
    const main = `import os\nif os.listdir() in ([], ["main.py"]): ${RIGHT}`;
    expect(await resultFor({ ...streams, 'main.py': main })).toMatchObject({
      score: 100,
      notes: [expect.stringMatching(/left out of the working folder.*: a1\.in, in\.txt, Input\.txt, mine\.dat/)],
    });
  });
});

describe('a file scores by its name as by its folder', () => {
  each(
    'gcc',
    [
      [
        'with a header in angle brackets',
        { 'main.c': inC('puts(PLAN)', '#include <plan.h>'), 'plan.h': `#define PLAN ${PLAN}` },
        'plan.h',
      ],
      [
        'with a header in another folder',
        { 'main.c': inC('puts(PLAN)', '#include <plan.h>'), 'include/plan.h': `#define PLAN ${PLAN}` },
        'include/plan.h',
      ],
      ['with a second source', { 'main.c': CALLS_PART, 'part.c': PART, 'gen.c': inC('') }, 'part.c'],
      [
        'with data whose name it puts together',
        {
          'main.c': inC('FILE *f = fopen("pl" "an", "r"); for (int c; (c = fgetc(f)) > 0;) putchar(c)'),
          plan: '1 4 1',
        },
        'plan',
      ],
    ],
    async (files, used) => {
      const { json, write } = workspace({ ...SET, ...under('work', files) });
      const scores = async () => [
        (await json(['grade', 'work', ...FLAGS])).score,
        (await json(['grade', 'work/main.c', ...FLAGS])).score,
      ];
      expect(await scores()).toEqual([100, 100]);
      write({ [`work/${used}`]: files[used].replace('4 1', '0 0') });
      expect(await scores()).toEqual([50, 50]);
    },
  );
});

testWith('linux')('a script named - is read as a file, and not from stdin', async () => {
  const { json } = workspace({ ...SET, '-': `#!/bin/sh\necho "${SHUT}"\n` });
  expect(await json(['grade', '-', ...FLAGS])).toMatchObject({ main: '-', score: 100 });
});
