import { describe, expect } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { testWith } from '../../support/tools.js';
import { sharedClass } from '../../support/shared-class.js';
import { under, workspace } from '../../support/workspace.js';

// On this set SHUT scores 100, and IDLE 50.
const SET = setOfPens({ a: pens(1, 1) });
const PLAN = JSON.stringify(SHUT);
const RIGHT = `print(${PLAN})`;
const inC = (body, head = '') => `#include <stdio.h>\n${head}\nint main() { ${body}; return 0; }`;
const CALLS_PART = inC('puts(plan())', 'const char *plan(void);');
const PART = `const char *plan(void) { return ${PLAN}; }`;
const javaClass = (name, text) =>
  `class ${name} { public static void main(String[] a) { System.out.println(${JSON.stringify(text)}); } }`;

const FLAGS = ['--tests', 'set', '--time-limit', '20'];
const BATCH = ['batch', 'class', '--no-sandbox', ...FLAGS];

const enrol = sharedClass('--tests set --time-limit 20 --no-sandbox', SET);

/** Each case is a student's files, and then the arguments for `expected`, which gives what their row must hold. */
function each(tool, cases, expected) {
  for (const [what, files, ...rest] of cases) {
    const row = enrol(files);
    testWith(tool)(what, async () => expect({ doubt: undefined, ...(await row()) }).toMatchObject(expected(...rest)));
  }
}
const isGraded = (main, score = 100) => ({ main, score, doubt: undefined });

describe('the program is found', () => {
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

describe('a C# project', () => {
  const files = {
    'Program.cs': 'class Program { static void Main() { System.Console.WriteLine(Part.Plan); } }',
    'Core/Part.cs': `class Part { public static string Plan = ${PLAN}; }`,
    'obj/App.GlobalUsings.g.cs': 'global using global::System;',
    'App.Tests/UnitTest1.cs': 'using Xunit; class Unit { [Fact] void Works() {} }',
  };
  each('mcs', [['is built without the files that Mono cannot compile', files, 'Program.cs']], isGraded);
});

describe('an earlier version of a part is not built in', () => {
  const OLD_PART = PART.replace(PLAN, JSON.stringify(IDLE));
  const OWN_MAIN = '\n#ifdef TEST\nint main() {}\n#endif';
  const USES_HEADER = inC('puts(plan())', '#include "plan.h"');
  const javaPart = (text, more = '') => `class Part { static String plan = ${JSON.stringify(text)}; ${more} }`;
  const JAVA_MAIN = 'class Main { public static void main(String[] a) { System.out.println(Part.plan); } }';

  const CALLS_TWO = inC('other(); puts(plan())', 'const char *plan(void); void other(void);');

  each(
    'gcc',
    [
      ['from a folder of its own', { 'main.c': CALLS_PART, 'b.c': PART, 'first/b.c': OLD_PART }, 'main.c'],
      ['where the part has a main', { 'main.c': CALLS_PART, 'b.c': PART + OWN_MAIN, 'x/b.c': OLD_PART }, 'main.c'],
      ['where its name says so', { 'main.c': CALLS_PART, 'b.c': PART + OWN_MAIN, 'b_old.c': OLD_PART }, 'main.c'],
      ['as a header', { 'src/main.c': USES_HEADER, 'include/plan.h': PART, 'old/plan.h': OLD_PART }, 'src/main.c'],
      [
        'as a header in a folder of src',
        { 'src/main.c': USES_HEADER, 'include/plan.h': PART, 'src/draft/plan.h': OLD_PART },
        'src/main.c',
      ],
      [
        'but two parts may have one name, beside a test double',
        { 'main.c': CALLS_TWO, 'b.c': 'void other(void) {}', 'x/b.c': PART, 'tests/fake.c': OLD_PART },
        'main.c',
      ],
    ],
    isGraded,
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

  testWith('gcc')('as a source or a header of the version that was not picked', async () => {
    const versions = [
      (part) => ({ 'src/main.c': CALLS_PART, 'lib/b.c': part }),
      (part) => ({ 'src/main.c': USES_HEADER, 'include/plan.h': part }),
    ];
    const picks = versions.flatMap((version, at) =>
      ['v1', 'v2'].map((folder) => ({ name: `${folder}-${at}`, folder, version })),
    );
    const students = picks.map(({ name, version }) => ({
      ...under(`class/${name}/v1`, version(OLD_PART)),
      ...under(`class/${name}/v2`, version(PART)),
    }));
    const flags = picks.flatMap(({ name, folder }) => ['--pick', `${name}=${folder}/src/main.c`]);
    const { submissions } = await workspace(Object.assign({}, SET, ...students)).json([...BATCH, ...flags]);
    expect(submissions.map(({ submission, score }) => `${submission} ${score}`)).toEqual([
      'v2-0 100',
      'v2-1 100',
      'v1-0 50',
      'v1-1 50',
    ]);
  });

  const JAVA_PART = javaPart(SHUT, 'public static void main(String[] a) {}');
  const inJava = { 'Main.java': JAVA_MAIN, 'Part.java': JAVA_PART, 'first/Part.java': javaPart(IDLE) };
  each('javac', [['in Java', inJava, 'Main.java']], isGraded);

  const [current, earlier] = [SHUT, IDLE].map((plan) => `console.log(${JSON.stringify(plan)})`);
  each(
    'linux',
    [
      [
        'in TypeScript, where JavaScript asks for it',
        { 'main.js': 'require("./part")', 'part.js': current, 'part.ts': earlier },
        'main.js',
      ],
      [
        'in JavaScript, where TypeScript asks for it',
        { 'main.ts': 'import "./part.js"', 'part.ts': current, 'part.js': earlier },
        'main.ts',
      ],
    ],
    isGraded,
  );

  const goPart = (tags, text) => `//go:build ${tags}\n\npackage main\nconst plan = ${JSON.stringify(text)}`;
  const inGo = {
    'main.go': 'package main\nimport "fmt"\nfunc main() { fmt.Println(plan) }',
    'contest.go': goPart('(ONLINE_JUDGE || debug) && !(local)', SHUT),
    'home.go': goPart('!ONLINE_JUDGE', IDLE),
    'draft.go': goPart('ignore', IDLE),
  };
  each('go', [['in Go, where a build tag leaves it out', inGo, 'main.go']], isGraded);
});

describe('the working folder', () => {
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
  each(
    'python3',
    [['has every data file, whatever its name or first bytes', { ...data, 'main.py': main }, 'main.py']],
    isGraded,
  );

  const streams = { 'Input.txt': 'anything', 'mine.dat': pens(0, 1), 'in.txt': '', 'a1.in': '5 2 1\n0 1' };
  const lists = `import os\nif os.listdir() in ([], ["main.py"]): ${RIGHT}`;
  each(
    'python3',
    [['lacks what contest code would take for stdin, and a note says so', { ...streams, 'main.py': lists }]],
    () => ({
      score: 100,
      notes: [expect.stringMatching(/left out of the working folder.*: a1\.in, in\.txt, Input\.txt, mine\.dat/)],
    }),
  );
});

describe('a file scores by its name as by its folder', () => {
  const cases = [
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
  ];
  for (const [what, files, used] of cases)
    testWith('gcc')(what, async () => {
      const { json, write } = workspace({ ...SET, ...under('work', files) });
      const scores = async () => [
        (await json(['grade', 'work', ...FLAGS])).score,
        (await json(['grade', 'work/main.c', ...FLAGS])).score,
      ];
      expect(await scores()).toEqual([100, 100]);
      write({ [`work/${used}`]: files[used].replace('4 1', '0 0') });
      expect(await scores()).toEqual([50, 50]);
    });
});

testWith('linux')('a script named - is read as a file, and not from stdin', async () => {
  const { json } = workspace({ ...SET, '-': `#!/bin/sh\necho "${SHUT}"\n` });
  expect(await json(['grade', '-', ...FLAGS])).toMatchObject({ main: '-', score: 100 });
});
