// Solvers of many strengths, and the usual mistakes to build into them. The tests use them too.
import { countCaptured } from '../src/problem/simulate/capture.js';
import { CLUES } from '../src/problem/hints/clues.js';
import { diagnose, type Diagnosis } from '../src/problem/hints/diagnose.js';
import { assess } from '../src/problem/judge.js';
import { swapped } from '../src/problem/hints/misreadings.js';
import {
  cellOf,
  formatPlan,
  hourOfDrop,
  isBorder,
  squareOf,
  startCells,
  type Park,
  type Plan,
  type Square,
} from '../src/problem/park.js';
import { Random } from '../src/problem/generate/random.js';
import { arrivalHours, dropHours, NEVER } from '../src/problem/simulate/replay.js';
import { greedy } from '../src/solve/greedy.js';
import { minCut } from '../src/solve/min-cut.js';
import { solve } from '../src/solve/solve.js';

type Solver = (park: Park) => Plan;
type Printer = (park: Park) => string;

const freeCells = (park: Park): number[] =>
  [...park.obstacles.keys()].filter((cell) => !park.obstacles[cell] && !startCells(park).includes(cell));
const squaresOf = (park: Park, cells: Iterable<number>): Square[] =>
  [...new Set(cells)].map((cell) => squareOf(park.size, cell));
const distances = (park: Park, starts: readonly number[]): Int32Array =>
  arrivalHours(park, dropHours(park, []), starts);

/** The free cells `steps` away from a start, after the border cells that are nearer. */
function ring(park: Park, start: number, steps: number): number[] {
  const away = distances(park, [start]);
  const onRing = (cell: number): boolean => away[cell] === steps || (away[cell] < steps && isBorder(park.size, cell));
  return freeCells(park)
    .filter(onRing)
    .toSorted((a, b) => away[a] - away[b]);
}

/** Adds the smallest ring for each T-Rex that holds it, in the belief that the drops have `headStart` hours more. */
function rings(park: Park, headStart: number = 0): Plan {
  return startCells(park).reduce((plan: Plan, start) => {
    const tries = [1, 2, 3, 4, 5, 6].map((steps) =>
      squaresOf(park, [...plan.map((drop) => cellOf(park.size, drop)), ...ring(park, start, steps)]),
    );
    return (
      tries.find((longer) => countCaptured(park, longer, headStart) > countCaptured(park, plan, headStart)) ?? plan
    );
  }, []);
}

/** Keeps random swaps of a nearest-first order that capture no fewer. */
function climb(park: Park, headStart: number = 0): Plan {
  const random = new Random(1);
  const away = distances(park, startCells(park));
  const cells = freeCells(park).filter((cell) => away[cell] !== NEVER);
  let best = rings(park, headStart);
  for (let step = 0; step < 300 && cells.length > 0; step++) {
    const tried = best
      .map((drop) => cellOf(park.size, drop))
      .toSpliced(random.below(best.length + 1), random.below(2), random.pick(cells));
    const plan = squaresOf(park, tried).slice(0, best.length + 1);
    if (countCaptured(park, plan, headStart) > countCaptured(park, best, headStart)) best = plan;
  }
  return best;
}

/** Takes the smallest ring for each T-Rex whose drops are in time by its own arithmetic, with no replay. */
function timedRings(park: Park, headStart: number = 0): Plan {
  const plan: number[] = [];
  for (const start of startCells(park)) {
    const wet = dropHours(park, squaresOf(park, plan)).map((hour) => (hour === NEVER ? NEVER : 1));
    const away = arrivalHours(park, wet, [start]);
    const walls = Array.from({ length: park.size }, (_, at) =>
      freeCells(park)
        .filter((cell) => away[cell] === at + 1 || (away[cell] <= at && isBorder(park.size, cell)))
        .toSorted((a, b) => away[a] - away[b]),
    );
    plan.push(
      ...(walls.find((wall) =>
        wall.every((cell, at) => hourOfDrop(park, plan.length + at) <= away[cell] + headStart),
      ) ?? []),
    );
  }
  return squaresOf(park, plan);
}

const fixedRings =
  (steps: number): Solver =>
  (park) =>
    squaresOf(
      park,
      startCells(park).flatMap((start) => ring(park, start, steps)),
    );

function nearestFirst(park: Park, cells: readonly number[]): Plan {
  const away = distances(park, startCells(park));
  return squaresOf(
    park,
    cells.toSorted((a, b) => away[a] - away[b]),
  );
}

const borderOf = (park: Park): number[] => freeCells(park).filter((cell) => isBorder(park.size, cell));

/** Solvers that aim at the T-Rexes, so that a mistake in them can be seen. */
export const AIMING: Record<string, Solver> = {
  starter: fixedRings(1),
  'nearest border first': (park) => nearestFirst(park, borderOf(park)),
  rings,
  'timed rings': timedRings,
  greedy,
  'min-cut': minCut,
  anneal: (park) => solve(park, { effort: 0.003 }).drops,
};

/** Solvers that make none of the mistakes, but score little. */
export const WEAK: Record<string, Solver> = {
  'rings of 2': fixedRings(2),
  'rings of 3': fixedRings(3),
  'rings of 4': fixedRings(4),
  climb,
  'first T-Rex only': (park) => squaresOf(park, ring(park, startCells(park)[0], 1)),
  'nearest squares first': (park) => nearestFirst(park, freeCells(park)),
  'the border in order': (park) => squaresOf(park, borderOf(park)),
  'row by row': (park) => squaresOf(park, freeCells(park)),
  'every square, column by column': (park) => swapped(squaresOf(park, park.obstacles.keys())),
  'greedy, backwards': (park) => greedy(park).toReversed(),
  'greedy, half done': (park) => greedy(park).filter((_, at) => at % 2 === 0),
  ...Object.fromEntries(
    Array.from({ length: 20 }, (_, seed): [string, Solver] => [
      `at random, seed ${seed}`,
      (park) =>
        squaresOf(park, new Random(seed, ...startCells(park)).shuffled(seed % 2 ? freeCells(park) : borderOf(park))),
    ]),
  ),
};

/** Returns the park as it looks to a program that misreads the T-Rexes' positions. */
function misread(park: Park, rexes: readonly Square[]): Park {
  const obstacles = park.obstacles.slice();
  for (const rex of rexes) obstacles[cellOf(park.size, rex)] = 0;
  return { ...park, obstacles, rexes };
}

const moved = (squares: Plan, by: number): Square[] =>
  squares.map(({ column, row }) => ({ column: Math.max(0, column + by), row: Math.max(0, row + by) }));

/** Spends the first hour on squares that the plan does not use. */
function delayed(park: Park, plan: Plan): Plan {
  const used = new Set(plan.map((drop) => cellOf(park.size, drop)));
  const spare = freeCells(park).filter((cell) => !used.has(cell));
  return plan.length === 0 ? plan : [...squaresOf(park, spare.slice(0, park.dropsPerHour)), ...plan];
}

interface Mistake {
  readonly code: Diagnosis['code'];
  /** What the message must say, where one code has several. */
  readonly says?: RegExp;
  readonly programs: Record<string, Printer>;
}

const into = (print: (solver: Solver, park: Park) => string): Record<string, Printer> =>
  Object.fromEntries(Object.entries(AIMING).map(([name, solver]) => [name, (park: Park) => print(solver, park)]));

export const MISTAKES: Record<string, Mistake> = {
  'prints row first': {
    code: 'row-first',
    says: /^The drops/,
    programs: into((solver, park) => formatPlan(swapped(solver(park)))),
  },
  'reads row first': {
    code: 'row-first',
    says: /read row first\./,
    programs: into((solver, park) => formatPlan(solver(misread(park, swapped(park.rexes))))),
  },
  'both row first': {
    code: 'row-first',
    says: /both/,
    programs: into((solver, park) => formatPlan(swapped(solver(misread(park, swapped(park.rexes)))))),
  },
  'prints from 1': { code: 'counts-from-one', programs: into((solver, park) => formatPlan(moved(solver(park), 1))) },
  'reads and prints from 1': {
    code: 'counts-from-one',
    programs: into((solver, park) => formatPlan(moved(solver(misread(park, moved(park.rexes, -1))), 1))),
  },
  'wastes the first hour': {
    code: 'hour-late',
    programs: into((solver, park) => formatPlan(delayed(park, solver(park)))),
  },
  'counts on one more hour': {
    code: 'hour-late',
    programs: {
      'timed rings': (park) => formatPlan(timedRings(park, 1)),
      rings: (park) => formatPlan(rings(park, 1)),
      climb: (park) => formatPlan(climb(park, 1)),
    },
  },
  'prints a prompt': { code: 'extra-text', programs: into((solver, park) => `Size? ${formatPlan(solver(park))}`) },
  'prints numbers to debug': {
    code: 'extra-text',
    programs: into((solver, park) => `${park.size} ${park.dropsPerHour}\n${formatPlan(solver(park))}`),
  },
  'prints no count': {
    code: 'no-count',
    programs: into((solver, park) => formatPlan(solver(park)).replace(/.*\n/, '')),
  },
  'does not read the park': {
    code: 'same-output',
    programs: {
      'no drops': () => '0\n',
      "the sample's plan": () => '3\n1 3\n2 2\n4 3\n',
    },
  },
  'prints nothing': { code: 'no-output', programs: { any: () => '' } },
};

/** What `grade` would say of these outputs. */
export function diagnosesOf(tests: readonly { park: Park; best: number; output: string }[]): Diagnosis[] {
  const judged = tests.map(({ park, best, output }) => {
    const { assessment, plan } = assess(park, output, best);
    return { ...assessment, park, output, plan };
  });
  return diagnose(judged, (test, mistake) => CLUES[mistake](test));
}
