import { describe, expect, test } from 'vitest';
import { dropsNeeded, formatDropsNeeded } from '../../../src/problem/proof/certificate-view.js';
import { checkCertificate, checkProofNode, MAX_SPLIT_DEPTH } from '../../../src/problem/proof/certificate.js';
import { BlackoutError } from '../../../src/problem/error.js';
import { parsePark } from '../../../src/problem/parse-park.js';
import { Random } from '../../../src/problem/generate/random.js';
import { exhaustiveBest } from '../../support/naive.js';
import { bundled } from '../../support/workspace.js';

const MOVES = { U: [0, -1], D: [0, 1], L: [-1, 0], R: [1, 0] };

const openPark = (size, dropsPerHour, ...starts) => ({
  size,
  dropsPerHour,
  obstacles: new Uint8Array(size * size),
  rexes: starts.map(([column, row]) => ({ column, row })),
});
const example = openPark(5, 1, [2, 2]);
const bundleOf = (...steps) => ({ routes: steps.map((one) => ({ rex: 0, weight: 1, steps: one })) });
const heavy = bundleOf('UU', 'DD', 'LL');
const certificateOf = (upperBound, ...cases) => ({ formatVersion: 1, upperBound, cases });

function passes(check) {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof BlackoutError) return false;
    throw error;
  }
}

/** A random way out, with the cell entered in each hour; undefined if the walk gets stuck. */
function randomRoute(park, random) {
  const rex = random.below(park.rexes.length);
  let { column, row } = park.rexes[rex];
  const route = { rex, weight: random.between(1, 3), steps: '', cells: [row * park.size + column] };
  while (Math.min(column, row) > 0 && Math.max(column, row) < park.size - 1) {
    const step = random.pick(Object.keys(MOVES));
    [column, row] = [column + MOVES[step][0], row + MOVES[step][1]];
    const cell = row * park.size + column;
    if (route.cells.includes(cell) || park.obstacles[cell]) return undefined;
    route.cells.push(cell);
    route.steps += step;
  }
  return route;
}

const randomRoutes = (park, random, tries) =>
  Array.from({ length: tries }, () => randomRoute(park, random)).filter(Boolean);

function randomPark(random) {
  const size = random.between(4, 5);
  const inland = () => [random.between(1, size - 2), random.between(1, size - 2)];
  const park = openPark(size, random.between(1, 2), ...Array.from({ length: random.between(1, 2) }, inland));
  park.obstacles.forEach((_, cell) => (park.obstacles[cell] = Number(random.below(5) === 0)));
  for (const { column, row } of park.rexes) park.obstacles[row * size + column] = 0;
  return park;
}

/** The argument of docs/proofs.md, word for word. */
function holdsByTheBook(park, routes, assumptions) {
  const hours = Array.from({ length: park.size ** 2 }, (_, at) => at + 1);
  const cells = [...park.obstacles.keys()];
  const about = (cell) => assumptions.filter(({ column, row }) => row * park.size + column === cell);
  const isWet = (cell) => about(cell).some(({ wet }) => wet);
  const allows = (cell, hour) => about(cell).every((side) => side.wet === hour <= side.hour);
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const load = (cell, hour) =>
    sum(routes.filter((route) => route.cells.indexOf(cell) >= hour).map(({ weight }) => weight));
  const most = hours.map((hour) =>
    Math.max(0, ...cells.filter((cell) => !isWet(cell) && allows(cell, hour)).map((cell) => load(cell, hour))),
  );
  const gains = cells
    .filter(isWet)
    .map((cell) =>
      Math.max(...hours.filter((hour) => allows(cell, hour)).map((hour) => load(cell, hour) - most[hour - 1])),
    );
  return sum(routes.map(({ weight }) => weight)) > park.dropsPerHour * sum(most) + sum(gains);
}

describe('the checker', () => {
  test('passes three routes that two drops cannot cut, and says how many drops they need', () => {
    const [{ group, leaves }] = checkCertificate(example, certificateOf(0, heavy)).cases;
    expect([group, dropsNeeded(leaves[0]), formatDropsNeeded(example, leaves[0])]).toEqual([[0], 1.5, '1.5']);
    expect(leaves[0].routes[0].cells).toEqual([2, 1, 0].map((row) => row * example.size + 2));
  });

  test('needs no case for T-Rexes on the border, and allows added fields', () => {
    const park = openPark(5, 1, [2, 2], [0, 3]);
    expect(checkCertificate(park, { ...certificateOf(1), author: 'x' }).upperBound).toBe(1);
  });

  const route = (change) =>
    certificateOf(0, { routes: [...heavy.routes, { rex: 0, weight: 1, steps: 'RR', ...change }] });
  const split = (change) => certificateOf(0, { square: [1, 1], hour: 1, wet: heavy, dry: heavy, ...change });
  test.each([
    [null, 'expected "formatVersion": 1'],
    [certificateOf(-1, heavy), 'a whole "upperBound"'],
    [{ ...certificateOf(0, heavy), formatVersion: 2 }, 'upgrade'],
    [certificateOf(0), "contains no case's group"],
    [certificateOf(0, bundleOf('UU', 'DD')), 'weigh 2, and the drops may cut 2'],
    [certificateOf(0, bundleOf()), 'weigh 0'],
    [certificateOf(0, 7), 'case 1 needs either'],
    [route({ rex: 1 }), 'route 4 of case 1 needs a "rex" from 0 to 0'],
    [route({ weight: 0 }), 'a whole "weight"'],
    [route({ weight: 0.5 }), 'a whole "weight"'],
    [route({ weight: '1' }), 'a whole "weight"'],
    [route({ weight: 2 ** 53 - 1 }), 'its sums reach 2^53'],
    [route({ steps: ['R', 'R'] }), 'as text'],
    [route({ steps: 'Rr' }), 'not U, D, L or R'],
    [route({ steps: 'R' }), 'does not end on the border'],
    [route({ steps: '' }), 'does not end on the border'],
    [route({ steps: 'RRR' }), 'leaves the park'],
    [route({ steps: 'LRRR' }), 'on a square twice'],
    [split({ square: [5, 0] }), 'not in the park'],
    [split({ hour: 0 }), 'a whole "hour"'],
    [split({ dry: undefined }), 'case 1, dry needs either'],
    [split({ routes: heavy.routes }), 'needs either'],
  ])('refuses %j', (data, cause) => expect(() => checkCertificate(example, data)).toThrow(cause));

  test('refuses a route through an obstacle', () => {
    const park = { ...example, obstacles: example.obstacles.with(2, 1) };
    expect(() => checkCertificate(park, certificateOf(0, heavy))).toThrow('route 1 of case 1 enters an obstacle');
  });

  test('agrees with the argument as written, on any sides of any splits', () => {
    const random = new Random(1);
    let held = 0;
    for (let run = 0; run < 1500; run++) {
      const park = randomPark(random);
      const routes = randomRoutes(park, random, 12);
      const assumptions = Array.from({ length: random.below(5) }, () => ({
        column: random.below(park.size),
        row: random.between(1, 2),
        hour: random.between(1, 5),
        wet: random.below(2) === 0,
      }));
      const expected = holdsByTheBook(park, routes, assumptions);
      expect(passes(() => checkProofNode(park, { routes }, assumptions))).toBe(expected);
      held += Number(expected);
    }
    expect(held).toBeGreaterThan(100);
  });

  test('never passes routes that a plan cuts, on the sides where that plan lies', () => {
    const random = new Random(2);
    for (let run = 0; run < 3000; run++) {
      const park = randomPark(random);
      const plan = random.shuffled([...park.obstacles.keys()]).slice(0, 12);
      const isWet = (cell, hour) => plan.slice(0, hour * park.dropsPerHour).includes(cell);
      const routes = randomRoutes(park, random, 40).filter(({ cells }) => cells.some(isWet));
      const assumptions = Array.from({ length: random.below(30) }, () => {
        const [column, row, hour] = [random.below(park.size), random.below(park.size), random.between(1, 4)];
        return { column, row, hour, wet: isWet(row * park.size + column, hour) };
      });
      expect(passes(() => checkProofNode(park, { routes }, assumptions))).toBe(false);
    }
  });

  test('never proves less than an exhaustive search finds', () => {
    const random = new Random(3);
    const proven = { whole: 0, split: 0 };
    for (let run = 0; run < 150; run++) {
      const park = randomPark(random);
      const part = (depth) =>
        depth === 0
          ? { routes: randomRoutes(park, random, 30).filter(({ steps }) => steps.length <= 3) }
          : {
              square: [random.below(park.size), random.below(park.size)],
              hour: random.between(1, 3),
              wet: part(depth - 1),
              dry: part(depth - 1),
            };
      const claims = [0, 1, 2].flatMap((depth) => park.rexes.map((_, bound) => certificateOf(bound, part(depth))));
      const passed = claims.filter((claim) => passes(() => checkCertificate(park, claim)));
      if (passed.length > 0)
        expect(exhaustiveBest(park)).toBeLessThanOrEqual(Math.min(...passed.map(({ upperBound }) => upperBound)));
      for (const { cases } of passed) proven[cases[0].routes ? 'whole' : 'split']++;
    }
    expect(Math.min(proven.whole, proven.split)).toBeGreaterThan(10);
  });

  test('passes a bound just where every larger set contains a group', () => {
    const random = new Random(4);
    const park = openPark(5, 1, ...Array.from({ length: 7 }, () => [2, 2]));
    const members = (bits) => [...park.rexes.keys()].filter((rex) => (bits >> rex) & 1);
    const sets = Array.from({ length: 128 }, (_, bits) => bits);
    for (let run = 0; run < 200; run++) {
      const groups = Array.from({ length: random.below(12) }, () => random.below(128) & random.below(128)).filter(
        Boolean,
      );
      const cases = groups.map((bits) => ({
        routes: members(bits).flatMap((rex) => heavy.routes.map((one) => ({ ...one, rex }))),
      }));
      const free = sets.filter((bits) => groups.every((group) => (bits & group) !== group));
      const bound = Math.max(...free.map((bits) => members(bits).length));
      const passesAt = (claimed) => passes(() => checkCertificate(park, certificateOf(claimed, ...cases)));
      expect([passesAt(bound - 1), passesAt(bound)]).toEqual([false, true]);
    }
  });

  test.each(['s3-02', 's4-08', 's4-09'])(
    'no damage to the certificate of %s proves less than its plan captures',
    (name) => {
      const park = parsePark(bundled(`${name}.in`));
      const random = new Random(5);
      const text = bundled(`${name}.proof.json`);
      const { upperBound: best } = checkCertificate(park, JSON.parse(text));
      for (let run = 0; run < 300; run++) {
        const { cases } = JSON.parse(text);
        for (const { routes } of cases) {
          const kept = random.below(park.rexes.length);
          const damage = random.pick([
            (one) => (one.rex = kept),
            (one) => (one.weight *= random.pick([-1, 0, 2 ** 52, 1e300, NaN])),
            (one) => (one.steps = one.steps.slice(random.below(2), -1)),
            (one) => routes.splice(routes.indexOf(one), 1),
          ]);
          const victim = random.pick(routes).rex;
          routes.filter(({ rex }) => rex === victim).forEach(damage);
        }
        expect(passes(() => checkCertificate(park, certificateOf(best - 1, ...cases)))).toBe(false);
      }
    },
  );

  describe('has a bounded cost', () => {
    const nest = (depth, both) => {
      let part = heavy;
      for (let level = 0; level < depth; level++)
        part = { square: [0, 0], hour: 2 ** 52, wet: both ? part : heavy, dry: part };
      return certificateOf(0, part);
    };

    test('on deep splits', () => {
      expect(checkCertificate(example, nest(MAX_SPLIT_DEPTH)).cases[0].leaves).toHaveLength(MAX_SPLIT_DEPTH + 1);
      expect(() => checkCertificate(example, nest(100_000))).toThrow('more than 100 deep');
    });

    test('on 2^90 leaves', () => expect(() => checkCertificate(example, nest(90, true))).toThrow('too large to check'));

    test('on groups that are hard to go through', () => {
      const park = openPark(5, 1, ...Array.from({ length: 500 }, () => [2, 2]));
      const pair = (_, at) => ({ routes: heavy.routes.map((one, side) => ({ ...one, rex: 2 * at + (side % 2) })) });
      expect(() => checkCertificate(park, certificateOf(250, ...Array.from({ length: 250 }, pair)))).toThrow(
        'too large to check',
      );
    });
  });
});
