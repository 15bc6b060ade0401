import { describe, expect, test } from 'vitest';
import { judge, parsePark } from '../../../src/index.js';
import { IDLE, pens, SHUT } from '../../support/pens.js';

describe('a plan', () => {
  const park = parsePark(pens(0, 1));

  test('may not name the row just below the park', () =>
    expect(judge(park, '1\n4 5\n', 1)).toMatchObject({ verdict: 'invalid', code: 'square-out-of-range' }));

  test('may not be followed by debug text', () =>
    expect(judge(park, `${SHUT}done\n`, 1)).toMatchObject({ verdict: 'invalid', code: 'not-a-number' }));

  test('has the code fewer-captured only if it falls short', () =>
    expect([IDLE, SHUT].map((plan) => judge(park, plan, 1).code)).toEqual(['fewer-captured', null]));

  test('gets no hint once it is accepted, even if swapping its coordinates would capture more', () =>
    expect([1, 0].map((best) => judge(park, '1\n1 4\n', best).hints.length)).toEqual([1, 0]));
});

test.each([30, 32, 33])('a corridor across a park of size %i leads out, until its far end is watered', (size) => {
  const wall = `${'1 '.repeat(size)}\n`;
  const park = parsePark(`${size} 1 1\n${wall}1 ${'0 '.repeat(size - 1)}\n${wall.repeat(size - 2)}1 1\n`);
  expect([IDLE, `1\n${size - 2} 1\n`].map((plan) => judge(park, plan, 1).captured)).toEqual([0, 1]);
});
