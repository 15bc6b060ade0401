import { describe, expect, test, vi } from 'vitest';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { crashes, failsToCompile, machine, program } from '../../support/fake-programs.js';
import { zip } from '../../support/zip-builder.js';
import { under, workspace } from '../../support/workspace.js';

// On this set SHUT scores 100, and IDLE 50.
const SET = setOfPens({ a: pens(1, 1) });
const [RIGHT, WEAK, GENERATOR, CRASH] = [program(SHUT), program(IDLE), program('5 1 1'), crashes()];
const javaClass = (name) => `class ${name} { public static void main(String[] a) {} }`;

const FLAGS = ['--tests', 'set', '--time-limit', '20'];
const BATCH = ['batch', 'class', '--no-sandbox', ...FLAGS];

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

test("a helper's 0 is not the mark of a program that has no main", async () => {
  const result = await resultFor({ 'main.c': 'int plan;', 'gen.py': GENERATOR });
  expect(result).toMatchObject({ cause: 'submission', candidates: ['gen.py', 'main.c'] });
});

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

describe('the coach is asked', () => {
  each(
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
    expect((await resultFor({ 'mine.ts': failsToCompile(), 'dist/mine.js': RIGHT })).reason).toContain(
      'one is by dist/mine.js',
    ));
});

describe('a mark is given, and doubted', () => {
  each(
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
    Object.entries({ 'mine.py': RIGHT, 'AnnTest.py': RIGHT, 'Untitled.ipynb': '{}', 'ann.zip': zip({}) }).map(
      ([name, content]) => [`where it earns nothing, and ${name} was not tried`, name, content],
    ),
    async (name, content) =>
      expect(await resultFor({ 'main.py': WEAK, [name]: content }, setOfPens({ a: pens(0, 1) }))).toMatchObject({
        score: 0,
        doubt: `main.py earns nothing, and was chosen over ${name}`,
      }),
  );

  test('where it earns nothing, and its file has another class that starts', async () => {
    const files = { 'Main.java': javaClass('Main') + javaClass('Real') + WEAK };
    expect((await resultFor(files, setOfPens({ a: pens(0, 1) }))).doubt).toContain('its other classes');
  });

  test('where a small class may have been read as one student', async () => {
    const { json, write } = workspace({ ...SET, ...under('class/year', { 'main.py': WEAK, 'ann.py': RIGHT }) });
    const doubts = async () => (await json(BATCH)).submissions.map(({ doubt }) => doubt);
    expect(await doubts()).toEqual([expect.stringMatching(/only submission.*ann\.py/)]);
    write({ 'class/bob/main.py': WEAK });
    expect(await doubts()).toEqual([undefined, undefined]);
  });
});

describe('a few outputs, on a larger set', () => {
  const THREE = setOfPens({ a: pens(1, 1), b: pens(1, 1), c: pens(1, 1) });

  test('are left from trying a program, and are the work only beside a helper', async () => {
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
  const rightOnB = program((input) => (input.startsWith('5 1 3') ? SHUT : ''));

  test('keeps a first choice that is right on one test only, whatever tests are asked for', async () => {
    const files = { 'main.py': rightOnB, 'brute.py': WEAK };
    expect(await resultFor(files, TWO)).toMatchObject({ main: 'main.py', score: 50 });
    expect(await resultFor(files, TWO, '--test', 'a')).toMatchObject({ main: 'main.py', score: 0 });
  });

  test('needs no toolchain for a helper, but does for what could be the program', async () => {
    machine.missing = ['go'];
    const { json } = workspace({
      ...SET,
      ...under('class/ann', { 'mine.js': RIGHT, 'gen.go': 'func main() {}' }),
      ...under('class/bob', { 'mine.js': RIGHT, 'fast.go': 'func main() {}' }),
    });
    expect(await json(BATCH)).toMatchObject({
      submissions: [{ submission: 'ann', score: 100 }],
      skipped: [{ submission: 'bob', cause: 'judge' }],
    });
  });

  test('costs a lone program no run, and a result in the journal none', async () => {
    const { json, write } = workspace(SET);
    const runs = { ann: 0, bob: 0 };
    const counting = (name) => program(() => (runs[name]++, SHUT));
    write({
      'class/ann/a.py': counting('ann'),
      'class/ann/notes.md': '',
      'class/bob/a.py': counting('bob'),
      'class/bob/gen.py': GENERATOR,
    });
    const reports = [await json([...BATCH, '--journal', 'journal']), await json([...BATCH, '--journal', 'journal'])];
    expect([runs, reports[1]]).toEqual([{ ann: 1, bob: 2 }, reports[0]]);
  });

  test("never starts an unrelated script in the user's own folder", async () => {
    const { blackout, json, write } = workspace(SET);
    const uploads = vi.fn(() => '');
    const upload = { 'upload.py': program(uploads) };
    write({ ...under('a', { ...upload, 'main.py': CRASH }), ...under('b', { ...upload, 'mine.py': RIGHT }) });
    write(under('c', { 'test.py': 'import solution', 'solution.py': `print(${RIGHT})` }));
    expect(await json(['grade', 'a', ...FLAGS])).toMatchObject({
      score: 0,
      notes: ['main.py was graded, and not upload.py'],
    });
    expect(await blackout(['grade', 'b', ...FLAGS])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('mine.py, upload.py'),
    });
    expect(await json(['grade', 'c', ...FLAGS])).toMatchObject({ score: 100, main: 'solution.py' });
    expect(uploads).not.toHaveBeenCalled();
  });
});
