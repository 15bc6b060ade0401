import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadTestSet } from '../../../src/jury/sets/test-set.js';
import { countCaptured } from '../../../src/problem/simulate/capture.js';
import { inlandStarts } from '../../../src/problem/park.js';
import { packagePath } from '../../../src/system/package.js';
import { exhaustiveBest } from '../../support/naive.js';

const { tests } = loadTestSet();
const named = (name) => tests.find((one) => one.name === name);
const ofSubtask = (subtask) => tests.filter((one) => one.subtask === subtask);

describe('the bundled set', () => {
  test('has the sample and ten tests for each subtask', () => {
    expect([null, 1, 2, 3, 4, 5].map((subtask) => ofSubtask(subtask).length)).toEqual([1, 10, 10, 10, 10, 10]);
  });

  test('has a certificate wherever a T-Rex is given up, under 1 MB in all', () => {
    const needing = tests.filter(({ park, answer }) => answer.captured < inlandStarts(park).length);
    const sizes = needing.map(({ name }) => statSync(packagePath('testdata', `${name}.proof.json`)).size);
    expect(sizes).toHaveLength(15);
    expect(sizes.reduce((a, b) => a + b)).toBeLessThan(1_000_000);
  });

  test('never gives full marks to the empty plan, or to swapped coordinates', () => {
    for (const { name, park, answer } of tests) {
      expect(countCaptured(park, []), name).toBeLessThan(answer.captured);
      expect(
        countCaptured(
          park,
          answer.drops.map(({ column, row }) => ({ column: row, row: column })),
        ),
        name,
      ).toBeLessThan(answer.captured);
    }
  });

  test.each([4, 5])('subtask %i has at least four tests where an inland T-Rex is given up', (subtask) => {
    expect(
      ofSubtask(subtask).filter(({ park, answer }) => answer.captured < inlandStarts(park).length).length,
    ).toBeGreaterThanOrEqual(4);
  });

  test('s1-02 needs a border drop, and has no hour to spare', () => {
    const { park } = named('s1-02');
    expect([{}, { border: false }, { skippedDrops: 1 }].map((limits) => exhaustiveBest(park, limits))).toEqual([
      1, 0, 0,
    ]);
  });

  test('s2-08 is a pen on open ground with W = 2', () => {
    const { park, answer } = named('s2-08');
    expect([park.obstacles.includes(1), park.dropsPerHour, answer.captured]).toEqual([false, 2, 1]);
  });
});
