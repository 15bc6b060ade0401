/** A position in a park. The column and the row count from 0 at the top left. */
export interface Square {
  readonly column: number;
  readonly row: number;
}

export interface Park {
  /** S: the length of a side. */
  readonly size: number;
  /** W: how many drops land each hour. */
  readonly dropsPerHour: number;
  /** 1 for an obstacle and 0 for an empty square, at index `row * size + column`. */
  readonly obstacles: Uint8Array;
  /** Where each T-Rex starts. */
  readonly rexes: readonly Square[];
}

/** The squares to water, in order. */
export type Plan = readonly Square[];

/** A cell is a square as one number: its index in `obstacles` and in every other per-square array. */
export function cellOf(size: number, square: Square): number {
  return square.row * size + square.column;
}

export function squareOf(size: number, cell: number): Square {
  return { column: cell % size, row: Math.floor(cell / size) };
}

export function isBorder(size: number, cell: number): boolean {
  const column = cell % size;
  return column === 0 || column === size - 1 || cell < size || cell >= size * (size - 1);
}

/** The cells one step away that are not obstacles. */
export function neighboursOf({ size, obstacles }: Park, cell: number): number[] {
  const column = cell % size;
  const cells: number[] = [];
  if (cell >= size) cells.push(cell - size);
  if (column > 0) cells.push(cell - 1);
  if (column < size - 1) cells.push(cell + 1);
  if (cell < size * (size - 1)) cells.push(cell + size);
  return cells.filter((next) => !obstacles[next]);
}

export function startCells(park: Park): number[] {
  return park.rexes.map((rex) => cellOf(park.size, rex));
}

/** The starting cells off the border, one for each T-Rex. Nothing can hold the other T-Rexes. */
export function inlandStarts(park: Park): number[] {
  return startCells(park).filter((cell) => !isBorder(park.size, cell));
}

/** The hour in which the drop at this 0-based position of a plan lands. */
export function hourOfDrop(park: Park, position: number): number {
  return Math.floor(position / park.dropsPerHour) + 1;
}

export function describeSquare({ column, row }: Square): string {
  return `column ${column}, row ${row}`;
}

function formatSquares(squares: readonly Square[]): string {
  return squares.map(({ column, row }) => `${column} ${row}\n`).join('');
}

/** Formats a park in its canonical form, which is the input that programs receive. */
export function formatPark({ size, dropsPerHour, obstacles, rexes }: Park): string {
  let text = `${size} ${dropsPerHour} ${rexes.length}\n`;
  for (let row = 0; row < size; row++) text += `${obstacles.subarray(row * size, (row + 1) * size).join(' ')}\n`;
  return text + formatSquares(rexes);
}

/** Formats a plan in its canonical form. */
export function formatPlan(plan: Plan): string {
  return `${plan.length}\n${formatSquares(plan)}`;
}
