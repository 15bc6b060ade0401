import { describe, expect, test } from 'vitest';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, PRINTS_SAMPLE_PLAN, SAMPLE, SAMPLE_PLAN, until, workspace } from '../../support/workspace.js';

const place = workspace({
  'late.out': '4\n1 3\n0 0\n2 2\n4 3\n',
  'main.js': PRINTS_SAMPLE_PLAN,
  'weak.js': 'console.log(0)',
});
const run = (line, options) => place.blackout(line.split(' ').filter(Boolean), options);

describe('check', () => {
  test('reads - from stdin', async () =>
    expect((await run('check one/a.in -', { input: SAMPLE_PLAN })).stdout).toContain('accepted 100%'));

  test('honours NO_COLOR', async () => {
    const coloured = async (env) => (await run('check one/a.in late.out', { env })).stdout.includes('\x1b[');
    expect([
      await coloured({ FORCE_COLOR: '1', NO_COLOR: '' }),
      await coloured({ FORCE_COLOR: '1', NO_COLOR: '1' }),
    ]).toEqual([true, false]);
  });
});

describe('solve', () => {
  test('prints only the plan on stdout', async () => {
    const { stdout } = await run('solve', { input: SAMPLE });
    expect((await run('check one/a.in - --strict', { input: stdout })).stdout).toContain('accepted');
  });
});

describe('replay', () => {
  testWith('script', 'linux')('steps with the arrow keys on a terminal', async () => {
    const command = `'${process.execPath}' '${BLACKOUT}' replay one/a.in late.out`;
    const session = place.startCommand(['script', '-qec', command, '/dev/null'], { input: null });
    for (const [awaited, key] of [
      ['Hour 0', '\x1b[C'],
      ['Hour 1', 'r'],
      ['the reference', 'q'],
    ]) {
      await until(() => session.stdout.includes(awaited));
      session.child.stdin.write(key);
    }
    expect(await session.ended).toMatchObject({ code: 0, stdout: expect.stringContaining('\x1b[?1049l') });
  });

  testWith('linux')('is offered by grade as a command that works', async () => {
    place.write({ "it's here/a.in": SAMPLE });
    const { stdout } = await place.blackout(['grade', 'weak.js', '--tests', "it's here"]);
    const pasted = stdout.trimEnd().split('\n').at(-1).replace('blackout', '"$0" "$1"');
    expect((await place.exec(['/bin/sh', '-c', pasted, process.execPath, BLACKOUT])).stdout).toContain(
      'T-Rex 1 gets out',
    );
  });
});

testWith('linux')('a closed stderr loses no report', async () => {
  const grading = place.start(['grade', 'main.js', '--tests', 'one', '--csv', 'unheard.csv']);
  grading.child.stderr.destroy();
  expect([(await grading.ended).code, place.read('unheard.csv')]).toEqual([0, expect.stringContaining('accepted')]);
});
