import { inlandStarts, neighboursOf, type Park } from '../../problem/park.js';
import { distancesToBorder } from '../distances.js';
import type { SparseRows } from './linear.js';

/** Is there a 0/1 vector for which each row adds up to at most its limit? */
export interface BinaryProgram extends SparseRows {
  readonly variables: number;
  readonly limits: number[];
}

interface IntegerModel {
  readonly program: BinaryProgram;
  /** Returns the starts of the T-Rexes that a solution holds, and the solution's drops, earliest first. */
  decode(solution: ArrayLike<number>): { starts: number[]; drops: number[] };
}

type Term = readonly [variable: number, coefficient: number];

/** Beyond this the solver would run out of memory long before it ran out of time. */
const MAX_VARIABLES = 300_000;

/**
 * Builds the integer program for "can some plan keep `count` T-Rexes off the border for the first `hours` hours?", or
 * returns undefined if it is too large. Every plan that captures `count` T-Rexes is a solution, so an infeasible
 * program proves that there is no such plan. See docs/proofs.md.
 */
export function buildIntegerModel(park: Park, count: number, hours: number): IntegerModel | undefined {
  const toBorder = distancesToBorder(park);
  const rows = { starts: [0], indices: [] as number[], values: [] as number[], limits: [] as number[] };
  const atMost = (limit: number, terms: readonly Term[]): void => {
    for (const [variable, coefficient] of terms) {
      rows.indices.push(variable);
      rows.values.push(coefficient);
    }
    rows.starts.push(rows.indices.length);
    rows.limits.push(limit);
  };
  let variables = 0;

  // Hour 0 chooses the T-Rexes to hold. A T-Rex that cannot reach the border in time is held without a variable.
  const starts = inlandStarts(park);
  const near = starts.filter((cell) => toBorder[cell] <= hours);
  const chosen = new Map([...new Set(near)].map((cell) => [cell, variables++]));
  const headcount = [...chosen].map(([cell, variable]): Term => [
    variable,
    -near.filter((start) => start === cell).length,
  ]);
  atMost(starts.length - near.length - count, headcount);

  /** Variables by cell. `standing`: a held T-Rex can step here in the previous hour. `wet`: the cell is wet by now. */
  let standing = chosen;
  const wet = new Map<number, number>();
  const wetByHour: [cell: number, variable: number][] = [];
  for (let hour = 1; hour <= hours && standing.size > 0; hour++) {
    const entered = new Map<number, number>();
    const wetNow = new Map<number, number>();
    for (const [from, wasThere] of standing) {
      for (const cell of neighboursOf(park, from)) {
        // A step from which the border is out of reach in time cannot matter.
        if (hour + toBorder[cell] > hours) continue;
        let isWet = wetNow.get(cell);
        if (isWet === undefined) {
          wetNow.set(cell, (isWet = variables++));
          const wasWet = wet.get(cell);
          if (wasWet !== undefined)
            atMost(0, [
              [wasWet, 1],
              [isWet, -1],
            ]);
          wet.set(cell, isWet);
          wetByHour.push([cell, isWet]);
          if (toBorder[cell] > 0) entered.set(cell, variables++);
        }
        const isThere = entered.get(cell);
        const terms: Term[] = [
          [wasThere, 1],
          [isWet, -1],
        ];
        atMost(0, isThere === undefined ? terms : [...terms, [isThere, -1]]);
      }
    }
    atMost(
      park.dropsPerHour * hour,
      [...wet.values()].map((variable) => [variable, 1]),
    );
    standing = entered;
    if (variables > MAX_VARIABLES) return undefined;
  }

  return {
    program: { variables, ...rows },
    decode: (solution) => ({
      starts: starts.filter((cell) => !chosen.has(cell) || solution[chosen.get(cell) ?? 0] > 0.5),
      drops: [...new Set(wetByHour.filter(([, variable]) => solution[variable] > 0.5).map(([cell]) => cell))],
    }),
  };
}
