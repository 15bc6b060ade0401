import { describe, expect, test, vi } from 'vitest';
import { grade } from '../../../src/index.js';
import { crashes, machine, program } from '../../support/fake-programs.js';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { workspace } from '../../support/workspace.js';

const PARKS = { a: pens(1, 1), b: pens(1, 2), c: pens(0, 1), d: pens(0, 2), e: pens(0, 3) };
const SET = ['--tests', 'set'];
const withProgram = (text) => workspace({ ...setOfPens(PARKS), 'main.py': text });
const failsOnB = () => program((input) => (input === PARKS.b ? { exitCode: 1 } : IDLE));

describe('--bail', () => {
  test.each(['1', '3'])('stops at the first test with no valid plan, with %s jobs', async (jobs) => {
    const report = await withProgram(failsOnB()).json(['grade', 'main.py', ...SET, '--bail', '--jobs', jobs]);
    expect(report).toMatchObject({ incomplete: true, bailed: true, tests: [{ name: 'a' }, { name: 'b' }] });
    expect(machine.runs.length).toBeLessThanOrEqual(3);
  });

  test('fails a gate, as a fault of the program', async () => {
    const args = ['grade', 'main.py', ...SET, '--bail', '--min-score', '0'];
    expect(await withProgram(failsOnB()).blackout(args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--bail stopped the run'),
    });
  });

  test('changes nothing for a program whose plans are valid', async () => {
    const { json } = withProgram(program(IDLE));
    expect(await json(['grade', 'main.py', ...SET, '--bail'])).toEqual(await json(['grade', 'main.py', ...SET]));
  });

  test('still blames a broken toolchain on the machine', async () => {
    const { blackout } = withProgram(program(IDLE));
    machine.everyRun = { exitCode: 1 };
    expect((await blackout(['grade', 'main.py', ...SET, '--bail'])).code).toBe(2);
  });
});

test('replay with no test shows the one that grade suggests', async () => {
  const { blackout } = withProgram(program((input) => (input === PARKS.d ? IDLE : SHUT)));
  const [, suggested] = /blackout replay (\w+) main.py/.exec((await blackout(['grade', 'main.py', ...SET])).stdout);
  const named = await blackout(['replay', suggested, 'main.py', ...SET]);
  expect((await blackout(['replay', 'main.py', ...SET])).stdout).toBe(
    `Showing test ${suggested}, the one that "blackout grade" suggests.\n${named.stdout}`,
  );
});

test('a program that opens a file is told so once, also after a merge', async () => {
  const { blackout, json, write } = withProgram(crashes('FileNotFoundError: blackout.in'));
  expect((await blackout(['grade', 'main.py', ...SET])).stdout.match(/standard input/g)).toHaveLength(1);
  write({ shard: JSON.stringify(await json(['grade', 'main.py', ...SET, '--shard', '1/1'])) });
  expect((await json(['merge', 'shard'])).diagnoses).toMatchObject([{ code: 'opens-file' }]);
});

test('a saved report has one test to a line', async () => {
  const { stdout } = await withProgram(program(IDLE)).blackout(['grade', 'main.py', ...SET, '--json']);
  const lines = stdout.trimEnd().split('\n').slice(1);
  expect(lines.map((line) => JSON.parse(line.replace(/(,|\]\})$/, '')))).toEqual(JSON.parse(stdout).tests);
  expect(lines).toHaveLength(5);
});

test('the library warns of a misspelt option, and goes on', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const { path } = withProgram(program(IDLE));
  expect((await grade(path('main.py'), { tests: path('set'), subtask: [1] })).tests).toHaveLength(5);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/options.subtask .* subtasks$/), 'BlackoutWarning']]);
  warn.mockRestore();
});
