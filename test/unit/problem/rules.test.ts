import { describe, expect, test } from 'vitest';
import { judge, parsePark } from '../../../src/index.js';
import { formatScore, totalScores } from '../../../src/problem/score.js';
import { buildTimeline } from '../../../src/problem/simulate/timeline.js';
import { SAMPLE, SAMPLE_PLAN } from '../../support/workspace.js';

const sample = parsePark(SAMPLE);
const squares = (pairs) => pairs.map(([column, row]) => ({ column, row }));
const drawn = (dropsPerHour, rows, ...rexes) => ({
  size: rows.length,
  dropsPerHour,
  obstacles: Uint8Array.from(rows.join(''), (square) => Number(square === '#')),
  rexes: squares(rexes),
});
const planText = (...drops) => `${drops.length}\n${drops.map((drop) => drop.join(' ')).join('\n')}`;
const escapes = (park, ...drops) => judge(park, planText(...drops), 0).rexes.map(({ escapeHour }) => escapeHour);
const CORRIDOR = ['#####', '#####', '#....', '#####', '#####'];

describe('the sample', () => {
  test('its plan captures the T-Rex', () => {
    expect(judge(sample, SAMPLE_PLAN, 1)).toMatchObject({ verdict: 'accepted', score: 100, captured: 1, warnings: [] });
  });

  test('without its last drop the T-Rex gets out', () => {
    const { verdict, rexes } = judge(sample, '2\n1 3\n2 2\n', 1);
    expect(verdict).toBe('partial');
    expect(rexes).toMatchObject([
      {
        escapeHour: 3,
        route: squares([
          [2, 3],
          [3, 3],
          [4, 3],
        ]),
      },
    ]);
  });
});

describe('movement', () => {
  test('a T-Rex that starts on the border leaves in hour 1, even if watered', () => {
    expect(escapes(drawn(1, CORRIDOR, [4, 2]), [4, 2])).toEqual([1]);
  });

  test('drops land before T-Rexes move, so the last possible hour is in time', () => {
    const park = drawn(1, CORRIDOR, [2, 2]);
    expect(escapes(park, [0, 0], [4, 2])).toEqual([null]);
    expect(escapes(park, [0, 0], [1, 0], [4, 2])).toEqual([3]);
  });

  test('movement goes on after the last drop', () => {
    expect(escapes(drawn(1, CORRIDOR, [1, 2]))).toEqual([4]);
  });

  test('two T-Rexes on one square count as two', () => {
    expect(judge(drawn(1, CORRIDOR, [1, 2], [1, 2]), planText([2, 2]), 2).captured).toBe(2);
  });

  test('a drop on a T-Rex lets it leave, and keeps another out', () => {
    expect(escapes(drawn(1, CORRIDOR, [3, 2], [1, 2]), [3, 2])).toEqual([2, null]);
  });

  test.each([
    ['an obstacle', [0, 0]],
    ["a T-Rex's start", [3, 2]],
  ])('a drop on %s is legal, uses up its turn and gets a warning', (what, drop) => {
    const park = drawn(1, CORRIDOR, [3, 2]);
    expect(judge(park, planText(drop, [4, 2]), 1)).toMatchObject({
      verdict: 'partial',
      warnings: [expect.stringContaining(what)],
    });
    expect(judge(park, planText(drop), 1, { strict: true }).verdict).toBe('invalid');
  });

  test('every square may be watered', () => {
    expect(judge(drawn(3, ['..', '..'], [0, 0]), planText([0, 0], [0, 1], [1, 0], [1, 1]), 0).verdict).toBe('accepted');
  });
});

describe('scoring', () => {
  test('with a best of 0, every valid plan scores 100 and an invalid one 0', () => {
    expect([judge(sample, '0', 0).score, judge(sample, 'x', 0).score]).toEqual([100, 0]);
  });

  test('beating the reference scores 100, and says so', () => {
    expect(judge(sample, SAMPLE_PLAN, 0)).toMatchObject({
      score: 100,
      message: expect.stringContaining('beating the reference'),
    });
  });

  test('scores are not rounded, except to print', () => {
    expect(judge(sample, SAMPLE_PLAN, 3).score).toBe(100 / 3);
    expect([formatScore(47.8095, 47.81), formatScore(47.804, 47.805), formatScore(0, 0.001)]).toEqual([
      '47.8',
      '47.8',
      '0',
    ]);
    expect([100 / 3, 99.999, 100 - 1e-13].map((score) => formatScore(score))).toEqual(['33.33', '99.99', '100']);
  });

  test("a subtask's tests share its 20 points, and other tests get none", () => {
    const tests = [
      [1, 100],
      [1, 0],
      [5, 100],
      [null, 0],
    ].map(([subtask, score]) => ({ subtask, score }));
    const subtasks = [
      { subtask: 1, points: 10, maxPoints: 20 },
      { subtask: 5, points: 20, maxPoints: 20 },
    ];
    expect(totalScores(tests)).toEqual({ score: 75, points: 30, maxPoints: 40, subtasks });
  });

  test('if no test fits a subtask, all weigh the same', () => {
    expect(totalScores([100, 50].map((score) => ({ subtask: null, score }))).score).toBe(75);
  });
});

describe('the usual mistakes', () => {
  test('swapped coordinates', () => {
    expect(judge(sample, '3\n3 1\n2 2\n3 4\n', 1).hints).toEqual([expect.stringContaining('swapped')]);
  });

  test('counting from 1', () => {
    expect(judge(drawn(1, CORRIDOR, [1, 2]), planText([3, 3]), 1).hints).toEqual([
      expect.stringContaining('counted from 0'),
    ]);
  });

  test('no hint without evidence', () => {
    expect(judge(sample, '1\n1 1\n', 1).hints).toEqual([]);
  });

  test('a late drop, and by how many hours', () => {
    const { rexes } = judge(drawn(1, CORRIDOR, [3, 2]), planText([1, 2], [2, 2], [4, 2]), 1);
    expect(rexes[0].lateDrop).toEqual({ column: 4, row: 2, hour: 3, hoursLate: 2 });
  });

  test('a drop that holds one T-Rex is still marked if it was too late for another', () => {
    const { uses } = buildTimeline(
      drawn(1, CORRIDOR, [3, 2], [1, 2]),
      squares([
        [0, 0],
        [4, 2],
      ]),
    );
    expect([...uses.values()]).toEqual(['wasted', 'late']);
  });

  test('drops are in time, late or wasted', () => {
    const { uses } = buildTimeline(
      drawn(1, CORRIDOR, [3, 2]),
      squares([
        [2, 2],
        [1, 2],
        [4, 2],
        [0, 0],
      ]),
    );
    expect([...uses.values()]).toEqual(['in-time', 'wasted', 'late', 'wasted']);
  });
});
