import { describe, expect, test } from 'vitest';
import { bundled, SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';

const NAMES = ['s1-01', 's1-02', 's3-02', 's4-01', 'sample'];
const outputs = (folder, right) =>
  Object.fromEntries(
    NAMES.map((name) => [`${folder}/${name}.out`, right.includes(name) ? bundled(`${name}.ans`) : '0']),
  );
const classroom = () =>
  workspace({
    ...setOf('set', NAMES),
    ...outputs('class/ann', ['s1-01', 's3-02']),
    ...outputs('class/bob', ['s1-02', 's3-02']),
    ...outputs('class/cat', NAMES),
    'class/notes.pdf': '',
  });

async function saveShards({ blackout, write }, command, count) {
  for (let index = 1; index <= count; index++) {
    write({
      [`${index}.json`]: (await blackout([...command, '--tests', 'set', '--json', '--shard', `${index}/${count}`]))
        .stdout,
    });
  }
  return Array.from({ length: count }, (_, at) => `${at + 1}.json`);
}

let prepared;
function withBaselines() {
  const runs = {
    ann: 'grade class/ann',
    cat: 'grade class/cat',
    first: 'grade class/ann --subtask 1',
    class: 'batch class',
  };
  return (prepared ??= (async () => {
    const place = classroom();
    for (const [name, line] of Object.entries(runs))
      place.write({ [`${name}.json`]: JSON.stringify(await place.json([...line.split(' '), '--tests', 'set'])) });
    return place;
  })());
}

describe('shards', () => {
  test.each([
    ['grade', 'class/ann', 2],
    ['grade', 'class/ann', 6],
    ['batch', 'class', 2],
    ['batch', 'class', 4],
  ])('%s %s in %i merges into the unsharded report', async (command, source, count) => {
    const place = classroom();
    const shards = await saveShards(place, [command, source], count);
    expect(await place.json(['merge', ...shards.toReversed()])).toEqual(
      await place.json([command, source, '--tests', 'set']),
    );
  });

  test('missing, repeated and mismatched ones are named', async () => {
    const place = classroom();
    await saveShards(place, ['grade', 'class/ann'], 3);
    const other = async (...args) => (await place.blackout(['grade', '--json', '--shard', '3/3', ...args])).stdout;
    place.write({
      'bob.json': await other('class/bob', '--tests', 'set'),
      'set.json': await other('class/ann'),
      'strict.json': await other('class/ann', '--tests', 'set', '--strict'),
      'junk.json': '[]',
    });
    const causes = {
      '1.json': 'shard 3/3 is missing',
      '2.json': 'shard 2/3 is repeated',
      'bob.json': 'bob.json does not match 1.json in its submissions',
      'set.json': 'in its test set',
      'strict.json': 'in its settings',
      'junk.json': 'junk.json is not a JSON report',
    };
    for (const [third, cause] of Object.entries(causes)) {
      expect(await place.blackout(['merge', '1.json', '2.json', third])).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(cause),
      });
    }
  });
});

describe('--baseline', () => {
  test('lists better and worse tests, and fails only on a worse one', async () => {
    const { blackout, write } = classroom();
    // As PowerShell's > would save it.
    write({
      'base.json': Buffer.from(
        `\ufeff${(await blackout(['grade', 'class/ann', '--tests', 'set', '--json'])).stdout}`,
        'utf16le',
      ),
    });
    const against = (who) => blackout(['grade', who, '--tests', 'set', '--baseline', 'base.json']);
    const { code, stdout } = await against('class/bob');
    expect(code).toBe(1);
    expect(stdout).toContain(
      '1 better, 1 worse, 3 the same\n  better  s1-02: 0 captured → 1 captured\n  worse   s1-01: 1 captured → 0 captured',
    );
    expect((await against('class/cat')).code).toBe(0);
    expect(await blackout(['grade', 'class/cat', '--baseline', 'base.json'])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('another test set'),
    });
  });
});

describe('exit codes', () => {
  test.each([
    [0, 'grade class/bob --baseline ann.json --tolerance 0', '--tolerance 0 passed'],
    [1, 'grade class/ann --baseline cat.json --tolerance 5', 'more than --tolerance 5'],
    [1, 'grade class/bob --baseline ann.json --tolerance 0 --min-score 99', 'passed\nblackout: class/bob scores'],
    [1, 'batch class --min-score 0', 'class/notes.pdf was not graded'],
    [1, 'batch class/ann class/notes.pdf --baseline class.json', 'is in the baseline, but not in this run'],
    [2, 'grade class/ann --subtask 3 --baseline first.json', 'no result in common'],
    [2, 'grade class/ann --tolerance 1', '--tolerance goes with --baseline'],
    [2, 'grade class/ann --decimal-comma', '--decimal-comma goes with --csv'],
  ])('%i for %s', async (code, line, cause) => {
    const { blackout } = await withBaselines();
    expect(await blackout([...line.split(' '), '--tests', 'set'])).toMatchObject({
      code,
      stderr: expect.stringContaining(cause),
    });
  });
});

describe('under GitHub Actions', () => {
  test('failures become annotations, and the Markdown is added to the job summary', async () => {
    const { blackout, path, read } = workspace({ 'a,b/a.out': '100%', summary: 'before\n' });
    const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: path('summary') };
    const { stdout, stderr } = await blackout(['grade', 'a,b', '--tests', 'one', '--json', '--min-score', '50'], {
      env,
    });
    expect(JSON.parse(stdout).score).toBe(0);
    expect(stderr).toContain('::error title=Score too low::');
    expect(stderr).toContain(
      '::error file=a%2Cb,title=a%2Cb%2C a%3A invalid::a.out:1: expected the number of drops (0 to 25), found "100%25"',
    );
    expect(read('summary')).toMatch(/^before\n## a,b: 0 \/ 100/);
  });

  test("an annotation's file counts from the workspace, and one outside it has none", async () => {
    const { blackout, path } = workspace({ 'out/a.out': 'x' });
    const annotate = async (root) => {
      const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: root };
      return (await blackout(['grade', './out', '--tests', 'one'], { env })).stdout;
    };
    expect(await annotate(path('..'))).toMatch(/^::error file=case-\w+\/out,/m);
    expect(await annotate(path('one'))).toMatch(/^::error title=/m);
  });

  test("users' text is never a workflow command", async () => {
    const { stdout } = await workspace({ '::error::x ##[error]y/a.out': SAMPLE_PLAN }).blackout(
      ['grade', '::error::x ##[error]y', '--tests', 'one'],
      { env: { GITHUB_ACTIONS: 'true' } },
    );
    expect(stdout).toContain('accepted');
    expect(stdout).not.toMatch(/^\s*::|##\[/m);
  });
});
