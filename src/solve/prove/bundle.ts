import { checkProofNode, type Bundle, type Case } from '../../problem/proof/certificate.js';
import { BlackoutError } from '../../problem/error.js';
import { squareOf, startCells, type Park } from '../../problem/park.js';
import type { Group } from '../anneal/groups.js';
import type { CellAssumption } from './route-program.js';
import type { Path } from './routes.js';

const MAX_WEIGHT = 2 ** 24;

function stepsOf(path: Path): string {
  const letter = (move: number): string => (move === 1 ? 'R' : move === -1 ? 'L' : move > 0 ? 'D' : 'U');
  return path
    .slice(1)
    .map((cell, at) => letter(cell - path[at]))
    .join('');
}

/** Whether the checker accepts one node of a case, under the assumptions of the splits above it. */
export function passesChecker(park: Park, node: Case, assumptions: readonly CellAssumption[]): boolean {
  try {
    checkProofNode(
      park,
      node,
      assumptions.map(({ cell, hour, wet }) => ({ ...squareOf(park.size, cell), hour, wet })),
    );
    return true;
  } catch (error) {
    if (error instanceof BlackoutError) return false;
    throw error;
  }
}

/** Rounds weights to the smallest whole numbers that the checker accepts. Routes that round to 0 are omitted. */
export function roundToBundle(
  park: Park,
  group: Group,
  weights: ReadonlyMap<Path, number>,
  assumptions: readonly CellAssumption[],
): Bundle | undefined {
  const starts = startCells(park);
  const rexOn = new Map(group.map((rex) => [starts[rex], rex]));
  const heaviest = Math.max(...weights.values());
  const exact = [...weights].map(([path, weight]) => ({ rex: rexOn.get(path[0]) ?? 0, weight, steps: stepsOf(path) }));
  for (let scale = 1; scale <= MAX_WEIGHT; scale *= 2) {
    const routes = exact
      .map((route) => ({ ...route, weight: Math.round((route.weight / heaviest) * scale) }))
      .filter(({ weight }) => weight > 0);
    if (passesChecker(park, { routes }, assumptions)) return { routes };
  }
  return undefined;
}
