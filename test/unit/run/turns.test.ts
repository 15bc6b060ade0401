import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Slots } from '../../../src/run/execute/slots.js';
import { runAll } from '../../../src/run/execute/run-all.js';

const limits = { cpuSeconds: 1, memoryMb: 128, outputBytes: 2 ** 20 };
const FINE = {
  ending: 'itself',
  exitCode: 0,
  signal: null,
  runnable: false,
  timeMs: 900,
  memoryKb: 1000,
  stdout: Buffer.alloc(0),
  stderr: Buffer.alloc(0),
};

/** A runner with real slots. A program's `behave(index, alone)` says how each of its runs ends. */
function runnerWith(jobs) {
  const slots = new Slots(jobs);
  const runner = {
    running: 0,
    mostRunning: 0,
    runs: 0,
    withExecutor: (program, use, { alone = false } = {}) =>
      slots.use(alone, async (slot) => {
        runner.mostRunning = Math.max(runner.mostRunning, ++runner.running);
        let queue = Promise.resolve();
        const execute = ([index]) =>
          (queue = queue.then(async () => {
            await nextTurn();
            runner.runs++;
            return { ...FINE, ...program.behave(index, alone && runner.running === 1) };
          }));
        await use(execute, slot).finally(() => runner.running--);
      }),
  };
  return runner;
}

async function runsOf(runner, jobs, count, behave, words) {
  const runs = [];
  const inputs = Array.from({ length: count }, (_, index) => [index]);
  await runAll({ argv: ['program'], limits, behave, ...words }, inputs, jobs, runner, (index, run) => {
    expect(runs[index]).toBeUndefined();
    runs[index] = run;
  });
  return runs;
}
const verdictsOf = async (...args) => (await runsOf(...args)).map(({ failure }) => failure?.verdict);
const timeOuts = (verdicts) => verdicts.filter((verdict) => verdict === 'time-limit').length;

test('a run that ends by itself just past a limit fails', async () => {
  const runs = [{ timeMs: 1000 }, { timeMs: 1000.1 }, { memoryKb: 131072 }, { memoryKb: 131073 }];
  const verdicts = await verdictsOf(runnerWith(1), 1, 4, (index) => runs[index]);
  expect(verdicts).toEqual([undefined, 'time-limit', undefined, 'memory-limit']);
});

describe('a time-out', () => {
  test('is run again, alone, only if load may explain it', async () => {
    const underLoad = [
      { timeMs: 1100 },
      { ending: 'wall', runnable: true },
      { ending: 'wall' },
      { ending: 'cpu', timeMs: 1500 },
      {},
    ];
    const verdicts = await verdictsOf(runnerWith(2), 2, 5, (index, alone) => (alone ? {} : underLoad[index]));
    expect(verdicts).toEqual([undefined, undefined, 'time-limit', 'time-limit', undefined]);
  });

  test('is final if nothing else was running', async () => {
    const runner = runnerWith(1);
    expect([timeOuts(await verdictsOf(runner, 1, 5, () => ({ timeMs: 1050 }))), runner.runs]).toEqual([5, 5]);
  });

  test.each([
    ['an endless loop', { ending: 'cpu', timeMs: 1500 }, 50],
    ['an endless loop on the wall clock', { ending: 'cpu', timeMs: 1500, memoryKb: null }, 53],
    ['a program that always takes 1.3 s', { timeMs: 1300 }, 53],
    ['a program that is only just over', { timeMs: 1020 }, 100],
  ])('of %s costs a known number of runs', async (_, execution, runs) => {
    const runner = runnerWith(2);
    const verdicts = await verdictsOf(runner, 2, 50, () => execution);
    // On one core, two jobs make the wall clock worthless.
    const expected = execution.memoryKb === null && availableParallelism() === 1 ? 100 : runs;
    expect([timeOuts(verdicts), runner.runs]).toEqual([50, expected]);
  });

  test('is always run again once load has been seen to matter', async () => {
    const behave = (index, alone) => ({ timeMs: alone && index >= 10 ? 900 : 1300 });
    expect(timeOuts(await verdictsOf(runnerWith(2), 2, 50, behave))).toBe(10);
  });
});

test("several programs share the runner's slots, and a second run has them all", async () => {
  const runner = runnerWith(3);
  const behave = (_, alone) => ({ timeMs: alone ? 900 : 1200 });
  const verdicts = await Promise.all([1, 7, 100, 2].map((count) => verdictsOf(runner, 3, count, behave)));
  expect([verdicts.map(timeOuts), runner.mostRunning]).toEqual([[0, 0, 0, 0], 3]);
});

test('words on stderr after a normal end are a suspicion, and no failure', async () => {
  const said = ['', 'debug', 'Exception in thread "a"', 'Exception in thread "a" OutOfMemoryError'];
  const words = { outOfMemory: /OutOfMemoryError/, threadCrash: /^Exception in thread/m };
  const runs = await runsOf(runnerWith(1), 1, 4, (index) => ({ stderr: Buffer.from(said[index]) }), words);
  expect(runs.map(({ failure, suspectedFailure }) => [failure, suspectedFailure?.code])).toEqual(
    [undefined, undefined, 'thread-crash', 'memory'].map((code) => [undefined, code]),
  );
});
