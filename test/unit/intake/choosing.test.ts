import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { crashes, failsToCompile, machine, program } from '../../support/fake-programs.js';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { formatPlan } from '../../../src/index.js';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { solution, under, workspace } from '../../support/workspace.js';
import { zip } from '../../support/zip-builder.js';

// On this set SHUT scores 100, and IDLE 50.
const SET = setOfPens({ a: pens(1, 1) });
const [RIGHT, WEAK, GENERATOR, CRASH] = [program(SHUT), program(IDLE), program('5 1 1'), crashes()];
const inC = (text) => `int main() { ${text} }`;
const STARTER = readFileSync(solution('starter.py'), 'utf8');
const FLAGS = ['--tests', 'set'];
const BATCH = ['batch', 'class', ...FLAGS];

/** What a batch makes of one student's folder. */
async function resultFor(files, set = SET, ...flags) {
  const { json } = workspace({ ...set, ...under('class/Ann_1_assignsubmission_file', files) });
  const { submissions, skipped } = await json([...BATCH, ...flags]);
  return submissions[0] ?? skipped[0];
}
const each = (cases, check) => cases.forEach(([what, ...rest]) => test(what, () => check(...rest)));
const isGraded = async (files, main, score = 100) => {
  const result = await resultFor(files);
  expect(result).toMatchObject({ main, score });
  expect(result.doubt).toBeUndefined();
};

describe('the program is found', () => {
  each(
    [
      ['by its name, beside one that also prints a plan', { 'Solution.py': RIGHT, 'brute.py': WEAK }, 'Solution.py'],
      ['by trial, among equals', { 'mine.py': RIGHT, 'gen.py': GENERATOR, 'draw.py': CRASH }, 'mine.py'],
      ['behind a test that imports it', { 'solution.py': RIGHT, 'test.py': 'import solution' }, 'solution.py'],
      ['before what it imports', { 'run.py': `import solution\n${RIGHT}`, 'solution.py': 'def go(): pass' }, 'run.py'],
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
      ['as a script, beside a generator', { solve: `#!/bin/sh\n${RIGHT}`, 'gen.py': GENERATOR }, 'solve'],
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
});

describe('the best program counts, and nobody is asked', () => {
  const LITTER = [
    'Rex.ilk',
    'Rex.exe.recipe',
    'vc143.idb',
    'CL.read.1.tlog',
    'Rex.sln',
    'build.gradle.kts',
    'run.bat',
    'run.sh',
    'go.mod',
    'README.md',
    'a.cpp.bak',
    'a.d',
    'gradle-wrapper.jar',
    'Makefile',
  ];
  each(
    [
      ['among equals', { 'v1.py': WEAK, 'v2.py': RIGHT }, 'v2.py'],
      ['among versions of main', { 'main.py': WEAK, 'main_final.py': RIGHT }, 'main_final.py'],
      ['beside a version that fails', { 'main.py': WEAK, 'main2.py': CRASH }, 'main.py', 50],
      ['beside one as good', { 'main.py': WEAK, 'other.py': WEAK }, 'main.py', 50],
      ['as outputs, beside a worse program', { 'a.py': WEAK, 'a.out': SHUT }, null],
      ['of those that a failing script imports', { 'go.py': 'import a, b', 'a.py': WEAK, 'b.py': RIGHT }, 'b.py'],
      ['with full marks, beside unusable work', { 'a.py': RIGHT, 'Main.kt': '', 'old.7z': '' }, 'a.py'],
      ['beside our starter under the name main', { 'main.py': STARTER, 'dino.py': WEAK }, 'dino.py', 50],
      ['as 0, where equals all fail', { 'a.py': CRASH, 'b.py': CRASH }, 'a.py', 0],
      ['amid litter', { 'a.cpp': inC(WEAK), ...Object.fromEntries(LITTER.map((name) => [name, 'x'])) }, 'a.cpp', 50],
      [
        'with the parts, headers and unit tests of a project',
        { 'src/main.c': `#include "pen.h"\n${inC(WEAK)}`, 'src/pen.c': '', 'include/pen.h': '', 'tests/pen.c': '' },
        'src/main.c',
        50,
      ],
      [
        "without .NET's build folders",
        {
          'App.csproj': '',
          'Program.cs': `void Main() { ${WEAK} }`,
          'obj/A.g.cs': failsToCompile(),
          'bin/a.py': RIGHT,
        },
        'Program.cs',
        50,
      ],
    ],
    isGraded,
  );

  test('and a note gives the other scores', async () =>
    expect((await resultFor({ 'main.py': WEAK, 'b.py': WEAK, 'gen.py': GENERATOR })).notes).toEqual([
      'main.py was graded, and not b.py (50%), gen.py (no plan)',
    ]));
});

describe('a mark is given, and the coach is asked', () => {
  const needsOnly = (part) =>
    inC(program(IDLE, (sources) => (sources.join() === `main.c,${part}` ? [] : 'cannot link')));
  each(
    [
      ...['final.py', 'test_final.py', 'deep/er/x.py'].map((name) => [
        `where ${name} scores more`,
        { 'main.py': WEAK, [name]: RIGHT },
        `${name} (100%) scored more than main.py (50%)`,
      ]),
      ['where what it imports scores more', { 'try.py': `import mine\n${WEAK}`, 'mine.py': RIGHT }, 'mine.py (100%)'],
      ['where outputs score more', { 'main.py': WEAK, 'out/a.out': SHUT }, 'the outputs in out/ (100%)'],
      ['where generated code scores more', { 'mine.ts': WEAK, 'dist/mine.js': RIGHT }, 'dist/mine.js (100%)'],
      ['where our starter scores more', { 'mine.py': WEAK, 'starter.py': `${STARTER}# ${RIGHT}` }, 'starter.py (100%)'],
      ...['Rex.kt', 'dinos.d', 'a.ipynb', 'old.zip', 'a.7z', 'b.py.txt', 'b.cpp.docx', 'solution.txt'].map((name) => [
        `about ${name}`,
        { 'main.py': WEAK, [name]: '' },
        `${name} was not used`,
      ]),
      [
        'about a source that was left out',
        { 'main.c': needsOnly('naive.c'), 'naive.c': '', 'lib/solver.c': '' },
        'lib/solver.c was not used',
      ],
      ['about a header that no source names', { 'main.c': inC(WEAK), 'fast.h': '' }, 'fast.h was not used'],
      [
        'about a second header of one name',
        { 'src/main.c': `#include "p.h"\n${inC(WEAK)}`, 'include/p.h': '', 'old/p.h': '' },
        'old/p.h was not used',
      ],
      ['where the folder looks like a class', { 'ann/main.py': WEAK, 'bob/mine.py': WEAK }, 'side by side'],
      [
        'past 100 programs',
        { 'main.py': WEAK, ...Object.fromEntries(Array.from({ length: 100 }, (_, at) => [`p${at}.py`, ''])) },
        'p99.py was not used',
      ],
    ],
    async (files, doubt) =>
      expect(await resultFor(files)).toMatchObject({ score: 50, doubt: expect.stringContaining(doubt) }),
  );

  test('about a source that was left out of a build from the cache too', async () => {
    const files = { 'main.c': needsOnly('naive.c'), 'naive.c': '', 'lib/solver.c': '' };
    const first = await resultFor(files);
    machine.compiles = [];
    expect([(await resultFor(files)).doubt, machine.compiles]).toEqual([first.doubt, []]);
  });

  test('where a small class may have been read as one student', async () => {
    const { json, write } = workspace({ ...SET, ...under('class/year', { 'main.py': WEAK, 'ann.py': WEAK }) });
    const doubts = async () => (await json(BATCH)).submissions.map(({ doubt }) => doubt);
    expect(await doubts()).toEqual([expect.stringMatching(/only submission.*ann\.py/)]);
    write({ 'class/bob/main.py': WEAK });
    expect(await doubts()).toEqual([undefined, undefined]);
  });
});

describe('no mark is given', () => {
  each(
    [
      [
        'for a main.py that fails, beside one that works',
        { 'main.py': CRASH, 'brute.py': WEAK },
        /main\.py, but one is by brute\.py/,
        ['main.py', 'brute.py'],
      ],
      [
        'for a source that fails, beside an older build',
        { 'mine.ts': failsToCompile(), 'dist/mine.js': RIGHT },
        /by dist.mine\.js/,
        ['mine.ts', 'dist/mine.js'],
      ],
      ['for a language that we lack', { 'Main.kt': '', 'gen.py': GENERATOR }, /Main\.kt was not used/, ['gen.py']],
      ['for a language that we lack, beside our starter', { 'Main.kt': '', 'starter.py': STARTER }, /Main\.kt/, []],
      [
        'for a source with no main',
        { 'main.c': 'int plan;', 'gen.c': inC(GENERATOR) },
        /main\.c was not used/,
        ['gen.c'],
      ],
      [
        'for a zip beside a generator',
        { 'work.zip': zip({ 'a.py': RIGHT }), 'gen.py': GENERATOR },
        /work\.zip/,
        ['gen.py', 'work.zip'],
      ],
      ['for a notebook', { 'work.ipynb': '{}', 'my.out': '0' }, /work\.ipynb/, []],
      ['for a text', { 'main.py.txt': RIGHT, 'a.in': pens(1, 1), 'a.ans': SHUT }, /main\.py\.txt/, ['main.py.txt']],
      ['for a foreign build', { 'main.exe': process.platform === 'win32' ? '\x7fELF' : 'MZ' }, /main\.exe/, []],
      [
        'for a folder that is too large',
        { 'main.py': '', 'table.dat': new Uint8Array(64 * 2 ** 20 + 1) },
        /more than 64 MiB/,
        [],
      ],
    ],
    async (files, reason, picks) => {
      const { programs = [], ...skipped } = await resultFor(files);
      expect(skipped).toMatchObject({ cause: 'submission', reason: expect.stringMatching(reason) });
      expect(programs.flatMap(({ pick }) => pick ?? [])).toEqual(picks);
    },
  );
});

describe('a few outputs, on a larger set', () => {
  const THREE = setOfPens({ a: pens(1, 1), b: pens(1, 1), c: pens(1, 1) });

  test('are left from trying a program, and never replace it', async () => {
    const beside = (files) => resultFor({ 'a.out': SHUT, ...files }, THREE);
    expect(await beside({ 'mine.py': WEAK })).toMatchObject({ main: 'mine.py', score: 50 });
    expect(await beside({ 'mine.py': CRASH })).toMatchObject({ candidates: ['./', 'mine.py'] });
  });

  test('are no work if their tests have no points', async () =>
    expect((await resultFor({ 'b.out': SHUT }, setOfPens({ a: pens(0, 1), b: pens(1, 1) }))).reason).toContain(
      'no output for a test with points',
    ));
});

describe('the choice', () => {
  const TWO = setOfPens({ a: pens(1, 1), b: pens(1, 3) });
  const onlyOnB = program((input) => (input.startsWith('5 1 4') ? SHUT : ''));

  test('is the same whatever tests are asked for', async () => {
    const files = { 'one.py': WEAK, 'two.py': onlyOnB };
    expect(await resultFor(files, TWO)).toMatchObject({ main: 'two.py', score: 50 });
    expect(await resultFor(files, TWO, '--test', 'a')).toMatchObject({ main: 'two.py', score: 0 });
  });

  test('needs a toolchain only for a first-ranked program', async () => {
    machine.missing = ['go'];
    const { json } = workspace({
      ...SET,
      ...under('class/ann', { 'mine.js': RIGHT, 'gen.go': 'func main() {}' }),
      ...under('class/bob', { 'mine.js': WEAK, 'fast.go': 'func main() {}' }),
      ...under('class/cat', { 'main.js': WEAK, 'fast.go': 'func main() {}' }),
    });
    expect(await json(BATCH)).toMatchObject({
      submissions: [
        { submission: 'ann', score: 100 },
        { submission: 'cat', doubt: 'fast.go was not used' },
      ],
      skipped: [{ submission: 'bob', cause: 'judge' }],
    });
  });

  test.each([
    ['a lone program', { 'a.py': WEAK, 'notes.md': '' }, 2],
    ['a first-ranked program with full marks', { 'mine.py': RIGHT, 'gen.py': GENERATOR, 'tests/b.py': WEAK }, 2],
    ['a weak program and a generator', { 'a.py': WEAK, 'gen.py': GENERATOR }, 4],
  ])('runs each program of %s once on each test, or not at all', async (_, files, runs) => {
    await resultFor(files, TWO);
    expect(machine.runs).toHaveLength(runs);
  });

  test('gives up on a program with no plan once it cannot score more', async () => {
    const answers = new Map(
      loadTestSet().tests.map(({ input, answer, subtask }) => [input, subtask < 4 ? formatPlan(answer.drops) : '']),
    );
    const generate = vi.fn(() => '');
    await workspace({ 'ann/main.py': program((input) => answers.get(input)), 'ann/gen.py': program(generate) }).json([
      'grade',
      'ann',
      '--sandbox',
    ]);
    expect(generate).toHaveBeenCalledTimes(20);
  });

  test("never starts an unrelated script in the user's own folder", async () => {
    const { blackout, json, write } = workspace(SET);
    const uploads = vi.fn(() => '');
    const upload = { 'upload.py': program(uploads) };
    write({ ...under('a', { ...upload, 'main.py': CRASH }), ...under('b', { ...upload, 'mine.py': RIGHT }) });
    write(under('c', { ...upload, 'main.py': STARTER }));
    expect(await json(['grade', 'a', ...FLAGS])).toMatchObject({
      score: 0,
      notes: ['main.py was graded, and not upload.py'],
    });
    expect(await blackout(['grade', 'b', ...FLAGS])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('mine.py, upload.py'),
    });
    expect((await json(['grade', 'c', ...FLAGS])).main).toBe('main.py');
    expect(uploads).not.toHaveBeenCalled();
  });
});

test.each([
  [0, 'the better of two versions', { 'v1.py': WEAK, 'v2.py': RIGHT }],
  [0, 'a program behind its test', { 'mine.py': RIGHT, 'check.py': 'import mine' }],
  [0, 'a program that is named like a test', { 'test_final.py': RIGHT, 'gen.py': GENERATOR }],
  [1, 'a weak main.py beside a better one', { 'main.py': WEAK, 'other.py': RIGHT }],
  [1, 'a test helper, where the program fails', { 'mine.py': CRASH, 'tests/oracle.py': RIGHT }],
  [1, 'a test helper that scores more', { 'mine.py': WEAK, 'stress.py': RIGHT }],
  [1, 'a copy of our solver', { 'mine.py': WEAK, 'main.py': `${STARTER}# ${RIGHT}` }],
  [1, 'a copy of our solver, with no sandbox', { 'mine.py': WEAK, 'main.py': `${STARTER}# ${RIGHT}` }, '--no-sandbox'],
])('each gate ends with %i for %s', async (code, _, files, sandbox = '--sandbox') => {
  const { blackout, write } = workspace({ ...SET, ...under('repo', files), 'best/a.out': SHUT });
  write({ 'baseline.json': (await blackout(['grade', 'best', ...FLAGS, '--json'])).stdout });
  for (const gate of ['--min-score=100', '--baseline=baseline.json'])
    expect((await blackout(['grade', 'repo', ...FLAGS, sandbox, gate])).code).toBe(code);
});

test('a C# project is one student, however it is given', async () => {
  const project = { 'App.csproj': '', 'Program.cs': `void Main() { ${RIGHT} }`, 'Pen.cs': '', 'obj/Debug/A.g.cs': '' };
  const { json } = workspace({ ...SET, ...under('class/ann', project), ...under('class/bob', project) });
  const names = async (...sources) =>
    (await json(['batch', ...sources, ...FLAGS])).submissions.map(({ submission }) => submission);
  expect([await names('class'), await names('class/ann', 'class/bob'), await names('class/ann')]).toEqual([
    ['ann', 'bob'],
    ['ann', 'bob'],
    ['ann'],
  ]);
});
