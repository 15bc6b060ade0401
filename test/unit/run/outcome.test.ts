import { expect, test } from 'vitest';
import { program } from '../../support/fake-programs.js';
import { SAMPLE_PLAN, workspace } from '../../support/workspace.js';

const THREAD = 'Exception in thread A:';

test.each([
  [{ memoryKb: 131_072, timeMs: 1000 }, 'accepted', null],
  [{ memoryKb: 131_073 }, 'memory-limit', 'memory'],
  [{ timeMs: 1001 }, 'time-limit', 'cpu-time'],
  [{ ending: 'memory' }, 'memory-limit', 'memory'],
  [{ ending: 'cpu' }, 'time-limit', 'cpu-time'],
  [{ ending: 'wall' }, 'time-limit', 'asleep'],
  [{ ending: 'wall', runnable: true }, 'time-limit', 'wall-time'],
  [{ ending: 'output' }, 'output-limit', 'output-size'],
  [{ ending: 'files' }, 'output-limit', 'output-size'],
  [{ ending: 'processes' }, 'runtime-error', 'too-many-processes'],
  [{ exitCode: 3 }, 'runtime-error', 'exit-code'],
  [{ signal: 'SIGSEGV' }, 'runtime-error', 'signal'],
  [{ memoryKb: 131_073, timeMs: 1001, exitCode: 1 }, 'memory-limit', 'memory'],
  [{ timeMs: 1001, exitCode: 1 }, 'time-limit', 'cpu-time'],
  [{ exitCode: 1, stderr: 'MemoryError' }, 'memory-limit', 'memory'],
  [{ ending: 'cpu', signal: 'SIGKILL', stderr: 'MemoryError' }, 'time-limit', 'cpu-time'],
  [{ stderr: 'MemoryError' }, 'accepted', null],
  [{ stderr: THREAD }, 'accepted', null],
  [{ stderr: THREAD, stdout: '' }, 'runtime-error', 'thread-crash'],
])('a right plan from a run with %j is %s', async (run, verdict, code) =>
  expect(await workspace({ 'a.py': program({ stdout: SAMPLE_PLAN, ...run }) }).judged(['a.py'])).toMatchObject({
    verdict,
    code,
    score: verdict === 'accepted' ? 100 : 0,
  }),
);
