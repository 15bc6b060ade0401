import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testWith } from '../../support/tools.js';
import { BLACKOUT, bundled, PRINTS_SAMPLE_PLAN, setOf, until, workspace } from '../../support/workspace.js';

const NAMES = [1, 2, 3, 4, 5].flatMap((subtask) =>
  Array.from({ length: 10 }, (_, at) => `s${subtask}-${String(at + 1).padStart(2, '0')}`),
);
const place = workspace({
  ...Object.fromEntries(NAMES.map((name) => [`outs/${name}.out`, bundled(`${name}.ans`)])),
  'outs/s1-02.out': '0\n',
  'outs/s2-03.out': '2\n1 3\n1 x\n',
  'outs/s3-01.out': '1\n99 99\n',
  'main.js': PRINTS_SAMPLE_PLAN,
  'weak.js': 'console.log(0)',
});
rmSync(place.path('outs/s5-10.out'));

describe('grade in a terminal', () => {
  testWith('script', 'linux')('--watch redraws one screen, with what changed', async () => {
    const watched = workspace({ 'main.js': 'console.log(0)' });
    const line = `"${process.execPath}" "${BLACKOUT}" grade --tests one --watch`;
    const run = watched.startCommand(['script', '-qec', line, '/dev/null'], { input: null, env: { TERM: 'xterm' } });
    try {
      await until(() => /watching/i.test(run.stdout));
      watched.write({ 'main.js': PRINTS_SAMPLE_PLAN });
      await until(() => run.stdout.includes('Against the last run'));
    } finally {
      run.child.stdin.end('\x03');
      await run.ended;
    }
    const screens = run.stdout.split('\x1b[H\x1b[2J');
    expect(screens).toHaveLength(3);
    expect(screens[2]).toContain('Total: 0 → 100');
  });
});

describe('tab completion', () => {
  const sets = workspace(setOf('mine', ['s1-01', 's3-02']));

  test('the script for bash asks the command', async () => {
    const script = `blackout() { "${process.execPath}" "${BLACKOUT}" "$@"; }
      eval "$(blackout completion bash)"
      COMP_WORDS=(blackout replay s4-1) COMP_CWORD=2
      _blackout_yargs_completions; echo "\${COMPREPLY[@]}"`;
    expect((await sets.exec(['bash', '-c', script])).stdout).toBe('s4-10\n');
  });

  test('the script for zsh is its own', async () => {
    expect((await sets.blackout(['completion', 'zsh'], { env: {} })).stdout).toContain('compdef');
  });
});
