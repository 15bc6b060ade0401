import type { Leaf } from '../../../problem/proof/certificate.js';
import { squareOf, type Park, type Square } from '../../../problem/park.js';
import type { Picture } from './board-view.js';
import { label, line, marks, SHAPES, stepOff } from './svg.js';

const MIN_STROKE_WIDTH = 0.04;
const MAX_STROKE_WIDTH = 0.62;

/** Draws a bundle's routes. A step's line is thicker the more total weight the routes through that step have. */
export function bundlePicture(park: Park, group: readonly number[], leaf: Leaf, detailed: boolean): Picture {
  const { size } = park;
  const steps = new Map<string, { ends: Square[]; weight: number }>();
  for (const { cells, weight } of leaf.routes) {
    cells.forEach((cell, at) => {
      const next: number | undefined = cells[at + 1];
      const from = squareOf(size, cell);
      const key = next === undefined ? `${cell}` : `${Math.min(cell, next)} ${Math.max(cell, next)}`;
      const ends = [from, next === undefined ? stepOff(size, from, 0.5) : squareOf(size, next)];
      steps.set(key, { ends, weight: (steps.get(key)?.weight ?? 0) + weight });
    });
  }
  const lightestFirst = [...steps.values()].toSorted((a, b) => a.weight - b.weight);
  const heaviest = lightestFirst.at(-1)?.weight ?? 1;
  const lines = lightestFirst.map(({ ends, weight }) => {
    const step = line('bundle', ends);
    step.setAttribute(
      'stroke-width',
      (MIN_STROKE_WIDTH + ((MAX_STROKE_WIDTH - MIN_STROKE_WIDTH) * weight) / heaviest).toFixed(3),
    );
    return step;
  });
  const assumptionMarks = leaf.assumptions.flatMap((square) => {
    const className = square.wet ? 'in-time' : 'wasted';
    return [marks(className, SHAPES.tile, [square]), detailed && label(className, square, square.hour)];
  });
  return {
    marks: [...lines, ...assumptionMarks],
    rexes: park.rexes.map((_, at) => (group.includes(at) ? 'escaped' : 'escaped faded')),
  };
}
