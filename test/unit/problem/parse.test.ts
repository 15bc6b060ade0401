import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BlackoutError, formatPark, formatPlan, judge, parsePark, parsePlan } from '../../../src/index.js';
import { readCleanPlan } from '../../../src/problem/parse/clean-plan.js';
import { printable } from '../../../src/problem/text.js';
import { QUIET_FORMS, WARNED_FORMS } from '../../support/forms.js';
import { games, SEEDED } from '../../support/naive.js';
import { SAMPLE, SAMPLE_PLAN } from '../../support/workspace.js';

const park = parsePark(SAMPLE);
const { plan } = parsePlan(park, SAMPLE_PLAN);

describe('files as people save them', () => {
  test.each(Object.entries(QUIET_FORMS))('%s is the same as clean', (_, save) => {
    expect(parsePlan(park, save(SAMPLE_PLAN), { strict: true })).toEqual({ valid: true, plan, warnings: [] });
    expect(formatPark(parsePark(save(SAMPLE)))).toBe(SAMPLE);
  });

  test.each(Object.entries(WARNED_FORMS))('%s is the same, with one warning that --strict refuses', (_, save) => {
    expect(parsePlan(park, save(SAMPLE_PLAN))).toEqual({ valid: true, plan, warnings: [expect.anything()] });
    expect(parsePlan(park, save(SAMPLE_PLAN), { strict: true }).valid).toBe(false);
    expect(formatPark(parsePark(save(SAMPLE)))).toBe(SAMPLE);
  });
});

describe('an invalid plan', () => {
  const column = 'expected the column of drop 1 of 1 (0 to 4), found';
  test.each([
    ['', '1: expected the number of drops (0 to 25), found the end of the file'],
    ['26\n', '1: expected the number of drops (0 to 25), found "26"'],
    ['-1\n', '1: expected the number of drops (0 to 25), found "-1"'],
    ['debug: start\n0\n', '1: expected the number of drops (0 to 25), found "debug:"'],
    ['2\n1 3\n', '2: expected the column of drop 2 of 2 (0 to 4), found the end of the file'],
    ['1\n1\n', '2: expected the row of drop 1 of 1 (0 to 4), found the end of the file'],
    ['1\r\n1 3\r\n2 2', '3: expected the end of the file after the 1 drop that line 1 gives, found "2"'],
    ['1\r\r3.0 1', `3: ${column} "3.0"`],
    ['1\n1e1 1', `2: ${column} "1e1"`],
    ['1\n0x3 1', `2: ${column} "0x3"`],
    ['1\n1,3', `2: ${column} "1,3"`],
    ['1\n(1, 3)', `2: ${column} "(1,"`],
    ['1\n1\0 3', `2: ${column} "1\\x00"`],
    ['1\nvoilà 3', `2: ${column} "voilà"`],
    ['1\n\x1b[2J 3', `2: ${column} "\\x1b[2J"`],
    ['1\n4294967297 3', `2: ${column} "4294967297"`],
    [`1\n${'9'.repeat(500)} 3`, `2: ${column} "${'9'.repeat(24)}…"`],
    ['1\n5 3', `2: ${column} "5"; columns and rows count from 0`],
    ['3\n1 3\n2 2\n1 3\n', '4: expected a new square, found column 1, row 3 again, first named on line 2'],
  ])('%j names the line, what was expected and what was found', (text, message) => {
    expect(judge(park, text, 1, { file: 'a.out' })).toMatchObject({
      verdict: 'invalid',
      score: 0,
      message: `a.out:${message}`,
    });
  });

  test('a file of 8 MiB is read, and a longer one is not', () => {
    expect(judge(park, SAMPLE_PLAN.padEnd(2 ** 23), 1).verdict).toBe('accepted');
    expect(judge(park, SAMPLE_PLAN.padEnd(2 ** 23 + 1), 1).message).toContain('8 MiB');
  });

  test('any bytes give a verdict with a printable message', () => {
    const likely = fc
      .array(fc.constantFrom(0, 10, 13, 32, 43, 48, 49, 50, 0xa0, 0xc2, 0xe2, 0x80, 0xfe, 0xff))
      .map((bytes) => Uint8Array.from(bytes));
    const isSound = (bytes) => {
      const { verdict, message } = judge(park, bytes, 1);
      return ['invalid', 'partial'].includes(verdict) && printable(message) === message;
    };
    fc.assert(fc.property(fc.oneof(fc.uint8Array(), likely), isSound), { ...SEEDED, numRuns: 3000 });
  });
});

describe('a broken park', () => {
  test.each([
    ['', 'p.in:1: expected the size S (1 to 500), found the end of the file'],
    ['501 1 1', 'p.in:1: expected the size S (1 to 500), found "501"'],
    ['2 0 1', 'expected the drops per hour W (1 to 4), found "0"'],
    ['2 5 1', 'expected the drops per hour W (1 to 4), found "5"'],
    ['2 1 501', 'expected the number of T-Rexes T (0 to 500), found "501"'],
    ['2 1 1\n0 0\n0 2\n0 0', 'p.in:3: expected a square of row 1 (0 to 1), found "2"'],
    ['2 1 1\n0 1\n0 0\n1 0', 'p.in:4: expected T-Rex 1 on an empty square, found an obstacle at column 1, row 0'],
    ['2 1 1\n0 0\n0 0\n2 0', 'p.in:4: expected the column of T-Rex 1 of 1 (0 to 1), found "2"'],
    ['2 1 1\n0\n0 0\n1 1', '(line 2 is the first with too few or too many values)'],
    [`${SAMPLE}7`, 'p.in:8: expected the end of the file after 1 T-Rex, found "7"'],
    [SAMPLE.padEnd(2 ** 23 + 1), '8 MiB'],
  ])('case %# is an error with an exact message', (text, message) => {
    expect(() => parsePark(text, 'p.in')).toThrow(BlackoutError);
    expect(() => parsePark(text, 'p.in')).toThrow(message);
  });
});

test('formatting and then parsing changes nothing', () => {
  const roundTrip = (game) => {
    expect(parsePark(formatPark(game.park))).toEqual(game.park);
    expect(parsePlan(game.park, formatPlan(game.plan)).plan).toEqual(game.plan);
  };
  fc.assert(fc.property(games, roundTrip), SEEDED);
});

describe('the quick way of reading a clean plan', () => {
  test('takes the clean form', () => {
    expect(readCleanPlan(park, Buffer.from(SAMPLE_PLAN))).toEqual(plan);
    expect(readCleanPlan(park, Buffer.from('0\n'))).toEqual([]);
  });

  test('takes nothing that the scanner would refuse, warn of, or read otherwise', () => {
    const pieces = fc.constantFrom('', '', '0', '1', '7', '00', '12', '\n', ' ', '\r', '1 1\n', '+', '/', ':');
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), pieces), { maxLength: 2 });
    let taken = 0;
    const agrees = (game, length, changes) => {
      let text = formatPlan(game.plan.slice(0, length));
      for (const [place, removed, added] of changes) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + added + text.slice(at + removed);
      }
      const quick = readCleanPlan(game.park, Buffer.from(text));
      if (!quick) return;
      taken++;
      // Only bytes go the quick way.
      expect(parsePlan(game.park, text)).toEqual({ valid: true, plan: quick, warnings: [] });
    };
    fc.assert(fc.property(games, fc.nat(5), edits, agrees), { ...SEEDED, numRuns: 5000 });
    expect(taken).toBeGreaterThan(300);
  });
});
