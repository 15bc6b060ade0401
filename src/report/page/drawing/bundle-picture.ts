import type { Leaf } from '../../../problem/proof/certificate.js';
import { squareOf, type Park, type Square } from '../../../problem/park.js';
import type { Picture } from './board-view.js';
import { label, line, marks, SHAPES, stepOff } from './svg.js';

const THINNEST = 0.04;
const THICKEST = 0.62;

/** A certificate's routes. Where they share a step, their weights add up, like streams into a river. */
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
    step.setAttribute('stroke-width', (THINNEST + ((THICKEST - THINNEST) * weight) / heaviest).toFixed(3));
    return step;
  });
  const asked = leaf.assumptions.flatMap((square) => {
    const look = square.wet ? 'in-time' : 'wasted';
    return [marks(look, SHAPES.tile, [square]), detailed && label(look, square, square.hour)];
  });
  return {
    marks: [...lines, ...asked],
    rexes: park.rexes.map((_, at) => (group.includes(at) ? 'escaped' : 'escaped faded')),
  };
}
