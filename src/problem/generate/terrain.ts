import type { Random } from './random.js';

export const TERRAINS = ['open', 'sparse', 'scattered', 'lakes', 'walls', 'rooms', 'maze'] as const;
export type Terrain = (typeof TERRAINS)[number];

interface Canvas {
  readonly size: number;
  readonly random: Random;
  /** Ignores squares off the grid. */
  set(column: number, row: number, value: 0 | 1): void;
}

function scatter({ size, random, set }: Canvas, minPercent: number, maxPercent: number): void {
  const percent = random.between(minPercent, maxPercent);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) if (random.below(100) < percent) set(column, row, 1);
  }
}

function lakes({ size, random, set }: Canvas): void {
  for (let left = random.between(2, 4); left > 0; left--) {
    const column = random.below(size);
    const row = random.below(size);
    const wide = random.between(1, Math.ceil(size / 7));
    const tall = random.between(1, Math.ceil(size / 7));
    for (let down = -tall; down <= tall; down++) {
      for (let across = -wide; across <= wide; across++) {
        const inEllipse = across * across * tall * tall + down * down * wide * wide <= wide * wide * tall * tall;
        if (inEllipse) set(column + across, row + down, 1);
      }
    }
  }
}

function walls({ size, random, set }: Canvas): void {
  for (let left = random.between(2, 2 + Math.floor(size / 8)); left > 0; left--) {
    const column = random.below(size);
    const row = random.below(size);
    const across = random.below(2);
    const length = random.between(Math.ceil(size / 6), Math.ceil(size / 2));
    for (let step = 0; step < length; step++) {
      const offset = step - (length >> 1);
      set(column + offset * across, row + offset * (1 - across), 1);
    }
  }
}

/** A lattice of walls with a wide door in every side of every room. */
function rooms({ size, random, set }: Canvas): void {
  const pitch = random.between(Math.max(3, Math.ceil(size / 4)), Math.max(3, Math.ceil(size / 2)));
  const first = random.between(1, pitch - 1);
  for (let line = first; line < size; line += pitch) {
    for (let corner = first - pitch; corner < size; corner += pitch) {
      for (const upright of [true, false]) {
        const doorWidth = random.between(Math.floor(pitch / 2), pitch - 1);
        const door = random.between(1, pitch - doorWidth);
        for (let step = 0; step < pitch; step++) {
          if (step >= door && step < door + doorWidth) continue;
          if (upright) set(line, corner + step, 1);
          else set(corner + step, line, 1);
        }
      }
    }
  }
}

/** Posts on a lattice, most with one wall leading off: a maze with loops and many ways out. */
function maze({ size, random, set }: Canvas): void {
  const pitch = size < 15 ? 2 : 3;
  for (let row = 1; row < size; row += pitch) {
    for (let column = 1; column < size; column += pitch) {
      set(column, row, 1);
      const [across, down] = random.pick([
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
        [0, 0],
      ]);
      for (let step = 1; step < pitch; step++) set(column + step * across, row + step * down, 1);
    }
  }
}

const PAINTERS: Record<Terrain, (canvas: Canvas) => void> = {
  open: () => undefined,
  sparse: (canvas) => scatter(canvas, 2, 6),
  scattered: (canvas) => scatter(canvas, 8, 25),
  lakes,
  walls,
  rooms,
  maze,
};

export function paintTerrain(terrain: Terrain, size: number, random: Random): Uint8Array {
  const obstacles = new Uint8Array(size * size);
  const set: Canvas['set'] = (column, row, value) => {
    if (column >= 0 && column < size && row >= 0 && row < size) obstacles[row * size + column] = value;
  };
  PAINTERS[terrain]({ size, random, set });
  return obstacles;
}
