import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { failsToCompile, program } from '../../support/fake-programs.js';
import { SAMPLE, SAMPLE_PLAN, workspace } from '../../support/workspace.js';

describe('--keep', () => {
  const keeping = (files) => {
    const place = workspace({ 'main.js': program(SAMPLE_PLAN), 'one/b.in': SAMPLE, ...files });
    return {
      ...place,
      keep: async (...args) =>
        (await place.blackout(['grade', 'main.js', '--tests', 'one', '--keep', 'kept', ...args])).code,
    };
  };

  test('replaces what it wrote, and nothing that was added or changed since', async () => {
    const { keep, write, read } = keeping();
    const codes = [await keep('--test', 'a'), await keep('--test', 'a')];
    write({ 'kept/b.out': 'added' });
    codes.push(await keep('--test', 'b'));
    write({ 'kept/a.out': 'changed' });
    codes.push(await keep('--test', 'a'));
    expect([codes, read('kept/a.out'), read('kept/b.out')]).toEqual([[0, 0, 2, 2], 'changed', 'added']);
    expect([await keep('--force'), read('kept/a.out')]).toEqual([0, SAMPLE_PLAN]);
  });

  test("leaves no earlier program's outputs after a compile error", async () => {
    const { keep, write, path } = keeping();
    await keep();
    write({ 'main.js': failsToCompile() });
    expect([await keep(), readdirSync(path('kept'))]).toEqual([1, ['.blackout-keep']]);
  });

  test('takes over a folder that the first release wrote', async () => {
    const old = { 'kept/.blackout-keep': 'blackout grade --keep replaces the .out and .err files here.\n' };
    const { keep } = keeping({ ...old, 'kept/a.out': '0', 'kept/a.err': '', 'kept/b.out': '0', 'kept/b.err': '' });
    expect([await keep('--test', 'a'), await keep('--test', 'b')]).toEqual([0, 0]);
  });
});

describe('--journal', () => {
  const CLASS = {
    'class/ann.js': program(SAMPLE_PLAN),
    'class/bob/main.js': program('x'),
    'class/cat/a.out': '0',
    'class/dan.js': program('0'),
  };
  const ARGS = ['batch', 'class', '--tests', 'one', '--no-sandbox', '--journal', 'class/journal', '--time-limit', '20'];
  const reusedIn = ({ stderr }) => Number(/reused (\d+)/.exec(stderr)?.[1] ?? 0);

  test('reuses what is unchanged, and gives the same report and page', async () => {
    const { blackout, read, write } = workspace(CLASS);
    const run = async () => ({
      ...(await blackout([...ARGS, '--json', '--html', 'page.html'])),
      page: read('page.html'),
    });
    const [first, second] = [await run(), await run()];
    expect([reusedIn(first), reusedIn(second), second.stdout, second.page]).toEqual([0, 4, first.stdout, first.page]);

    write({ 'class/bob/main.js': program(SAMPLE_PLAN), 'class/cat/a.out': SAMPLE_PLAN });
    const third = await run();
    expect([reusedIn(third), JSON.parse(third.stdout).submissions.map(({ score }) => score)]).toEqual([
      2,
      [100, 100, 100, 0],
    ]);
  });

  test('reuses nothing after a change of settings, tests or toolchain', async () => {
    const { blackout, write } = workspace({
      'class/ann.js': program(SAMPLE_PLAN),
      'other.json': '{"languages":{"javascript":{"memoryAllowanceMb":70}}}',
    });
    const counts = [];
    for (const args of [[], ['--strict'], ['--memory-limit', '200'], ['--languages', 'other.json'], []])
      counts.push(reusedIn(await blackout([...ARGS, ...args])));
    write({ 'one/a.ans': '0' });
    expect([...counts, reusedIn(await blackout(ARGS))]).toEqual([0, 0, 0, 0, 1, 0]);
  });

  test('passes over a damaged or torn line, and refuses a file that is not a journal', async () => {
    const { blackout, read, write } = workspace(CLASS);
    await blackout([...ARGS, '--jobs', '1']);
    write({ 'class/journal': read('class/journal').replace('"score":100', '"score":50').slice(0, -20) });
    expect([reusedIn(await blackout(ARGS)), reusedIn(await blackout(ARGS))]).toEqual([2, 4]);
    write({ 'class/journal': 'Dear diary' });
    expect([(await blackout(ARGS)).code, read('class/journal')]).toEqual([2, 'Dear diary']);
  });
});
