import { existsSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { editsOf, PROJECTS } from '../../support/projects.js';
import { testWith } from '../../support/tools.js';
import { sharedClass } from '../../support/shared-class.js';
import { zip } from '../../support/zip-builder.js';
import { SAMPLE, SAMPLE_PLAN, until, under, workspace } from '../../support/workspace.js';

const FLAGS = ['--tests', 'one', '--time-limit', '20'];
const brief = ({ score, hash, compileError, tests }) => ({
  score,
  hash,
  trouble: compileError ?? (score < 100 ? tests[0].stderr : ''),
});

const enrol = sharedClass(FLAGS.join(' '));

// The unit tests follow these projects by every route. Here the real compilers show that each file counts.
describe.each(Object.entries(PROJECTS))('%s', (_, { tool, files }) => {
  const inClass = enrol({ 'work.zip': zip(under('my work', files)) });

  testWith(tool, 'sandbox')(
    'has one score alone and in a class, and an edit to any file that it uses is seen',
    async () => {
      const { json, write } = workspace(under('ann', files));
      const grade = (...args) => json(['grade', 'ann', ...args, ...FLAGS]);
      const reports = [await grade(), await grade(), await grade('--sandbox'), await inClass()];
      expect(reports.map(brief)).toEqual(reports.map(() => ({ score: 100, hash: reports[0].hash, trouble: '' })));

      const verdicts = [];
      for (const [name, content] of editsOf(files)) {
        write(under('ann', { ...files, [name]: content }));
        verdicts.push((await grade()).tests[0].verdict);
      }
      expect(verdicts).toEqual(['partial', 'partial', 'partial']);
    },
  );
});

describe("the user's own file", () => {
  for (const [tool, main, files] of [
    [
      'gcc',
      'a/main.c',
      {
        'a/main.c': '#include <stdio.h>\n#define H "../lib/plan.h"\n#include H\nint main() { puts(PLAN); }',
        'lib/plan.h': '#define PLAN "3 1 3 2 2 4 3"',
      },
    ],
    [
      'python3',
      'a/main.py',
      {
        'a/main.py': 'import os, sys\nsys.path.append(os.path.dirname(__file__) + "/../lib")\nimport plan',
        'lib/plan.py': 'print("3 1 3 2 2 4 3")',
      },
    ],
    [
      'javac',
      'src/app/Main.java',
      {
        'src/app/Main.java':
          'package app; class Main { public static void main(String[] a) { System.out.println(park.Pen.PLAN); } }',
        'src/park/Pen.java': '\ufeffpackage park; public class Pen { public static String PLAN = "3 1 3 2 2 4 3"; }',
      },
    ],
    [
      'linux',
      'a/b/c/d/main.js',
      { 'a/b/c/d/main.js': 'require("plan")', 'node_modules/plan/index.js': 'console.log("3 1 3 2 2 4 3")' },
    ],
  ]) {
    testWith(tool)(`${main} may use files around it, and an edit to one is seen`, async () => {
      const { judged, write } = workspace(files);
      const verdicts = [];
      for (const change of [{}, {}, Object.fromEntries(editsOf(files))]) {
        write(change);
        verdicts.push((await judged([main, '--time-limit', '20'])).verdict);
      }
      expect(verdicts).toEqual(['accepted', 'accepted', 'partial']);
    });
  }

  testWith('python3')('is scored as it was, if it and its module are saved during the run', async () => {
    const { start, write, path } = workspace({
      'one/b.in': SAMPLE,
      'one/b.ans': SAMPLE_PLAN,
      'plan.py': 'print("3 1 3 2 2 4 3")',
    });
    const [started, saved] = ['started', 'saved'].map((name) => JSON.stringify(path(name)));
    write({
      'main.py': `import os, time\nopen(${started}, "w")\nwhile not os.path.exists(${saved}): time.sleep(0.01)\nimport plan`,
    });
    const run = start(['grade', 'main.py', ...FLAGS, '--jobs', '1', '--json']);
    await until(() => existsSync(path('started')));
    write({ 'main.py': 'print(', 'plan.py': 'print(', saved: '' });
    expect(JSON.parse((await run.ended).stdout).score).toBe(100);
  });

  test('has its own path in what it says, and keeps its hash when reports are written beside it', async () => {
    const { json, write } = workspace({ 'my work/main.ts': 'const a: number = 1;\n\nthrow new Error("no" + a);' });
    const first = await json(['grade', 'my work', '--tests', 'one', '--junit', 'my work/first.xml']);
    expect(first.tests[0].stderr).toMatch(/\(my work.main\.ts:3:/);
    write({ 'my work/baseline.json': JSON.stringify(first) });
    expect((await json(['grade', 'my work', '--tests', 'one'])).hash).toBe(first.hash);
  });
});

describe('a submission never gets', () => {
  const READS = (path) => `process.stdout.write(require("fs").readFileSync(__dirname + "/${path}"))`;
  const scores = async ({ json }, ...args) =>
    (await json(['batch', 'class', '--no-sandbox', ...args])).submissions.map(({ submission, score }) => [
      submission,
      score,
    ]);

  testWith('python3')("a classmate's module", async () => {
    const place = workspace({
      'class/ann.py': 'import queue\nqueue.Queue()\nprint("3 1 3 2 2 4 3")',
      'class/queue.py': 'print(0)',
    });
    expect(await scores(place, ...FLAGS)).toEqual([
      ['ann.py', 100],
      ['queue.py', 0],
    ]);
  });

  testWith('linux')('the test set inside it, or what a link leads out to', async () => {
    const place = workspace({
      'class/ann/main.js': READS('tests/a.copy'),
      'class/ann/tests/a.in': SAMPLE,
      'class/ann/tests/a.copy': SAMPLE_PLAN,
      'class/bob/main.js': READS('plan'),
      'class/cat/main.js': READS('plan'),
      'class/cat/real': SAMPLE_PLAN,
    });
    symlinkSync(place.path('one/a.ans'), place.path('class/bob/plan'));
    symlinkSync('real', place.path('class/cat/plan'));
    expect(await scores(place, '--tests', 'class/ann/tests')).toEqual([
      ['cat', 100],
      ['ann', 0],
      ['bob', 0],
    ]);
  });

  testWith('gcc', 'sandbox')('an answer file to import', async () => {
    const source = '#include <stdio.h>\nint main() { puts(\n#include "plan.ans"\n); }';
    const { judged } = workspace({
      'ann/main.c': source,
      'ann/plan.in': SAMPLE,
      'ann/plan.ans': JSON.stringify(SAMPLE_PLAN),
    });
    for (const args of [['ann'], ['ann', '--sandbox'], ['ann/main.c', '--sandbox']])
      expect((await judged(args)).verdict).toBe('compile-error');
  });
});
