import { describe, expect, test } from 'vitest';
import { findFailure } from '../../src/run/execute/outcome.js';

const CLEAN = { ending: 'itself', exitCode: 0, signal: null, timeMs: 1, memoryKb: 1, stderr: new Uint8Array() };
const verdictOf = (run) => findFailure({ ...CLEAN, ...run }, { cpuSeconds: 1, memoryMb: 128 })?.verdict;

describe('a program that ends by itself', () => {
  test('may use all of its memory, at 1024 KB to the MB, and no more', () =>
    expect([131_072, 131_073].map((memoryKb) => verdictOf({ memoryKb }))).toEqual([undefined, 'memory-limit']));

  test('may use all of its time, and no more', () =>
    expect([1000, 1001].map((timeMs) => verdictOf({ timeMs }))).toEqual([undefined, 'time-limit']));

  test('fails by an exit code other than 0', () => expect(verdictOf({ exitCode: 3 })).toBe('runtime-error'));
});
