// A unit test may start no process, so that this tier stays quick.
import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, beforeEach, expect } from 'vitest';
import { resetMachine } from './fake-programs.js';

// A fake build must never be found by a test that runs real programs.
process.env.BLACKOUT_CACHE_DIR = join(process.env.BLACKOUT_TEST_FOLDER, 'unit-cache');

const attempts = [];

function refuse(command) {
  attempts.push(command.file ?? command);
  throw new Error('a unit test may not start a process: use fake-programs.ts, or move the test to test/system');
}

// Every way to start a process without waiting for it goes through this method.
childProcess.ChildProcess.prototype.spawn = refuse;
for (const name of ['spawnSync', 'execSync', 'execFileSync']) childProcess[name] = refuse;
syncBuiltinESMExports();

resetMachine();
beforeEach(resetMachine);
// The judge may catch the error, and report it as a fault of the machine.
afterEach(() => expect(attempts.splice(0), 'the processes that this unit test tried to start').toEqual([]));
