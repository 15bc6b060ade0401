// The linear program of a list of routes: how few drops an hour could cut them all, if drops could be shared out?
import type { Park } from '../../problem/park.js';
import type { LinearSolver, SparseRows } from './linear.js';
import { cellOfSlot, hourOfSlot, slotOf, type Path, type Watering } from './routes.js';

/** One side of a split: the cell is, or is not, wet by this hour. */
export interface Side {
  readonly cell: number;
  readonly hour: number;
  readonly wet: boolean;
}

/** A solved program. The next one starts from its corner. */
export interface Relaxed {
  readonly dropsPerHour: number;
  readonly watering: Watering;
  /** The routes that hold `dropsPerHour` up, and how much each does. */
  readonly weights: ReadonlyMap<Path, number>;
  readonly pivots: number;
  readonly hours: number;
  /** Columns are named by slot. Column 0 is the drops an hour, and column -h the drops saved up in hour h. */
  readonly usedColumns: ReadonlySet<number>;
  /** A row limits the drops of an hour, cuts a route, or waters a cell that is assumed wet. */
  readonly tightRows: ReadonlySet<number | Path | Side>;
}

const NOTHING = 1e-9;

/**
 * Drops may be saved up for later hours. So a cell needs a column only for the hours in which a route enters it,
 * which keeps the program sparse.
 */
export function solveRoutes(
  park: Park,
  paths: readonly Path[],
  sides: readonly Side[],
  last: Relaxed | undefined,
  solver: LinearSolver,
): Relaxed | undefined {
  const wetSides = sides.filter(({ wet }) => wet);
  const isRuledOut = (cell: number, hour: number): boolean =>
    sides.some((side) => !side.wet && side.cell === cell && side.hour >= hour);
  const hopeless = paths.find((path) => path.every((cell, hour) => hour === 0 || isRuledOut(cell, hour)));
  if (last && hopeless) return { ...last, dropsPerHour: Infinity, weights: new Map([[hopeless, 1]]), pivots: 0 };

  const slots = new Set([...(last?.usedColumns ?? [])].filter((column) => column > 0));
  for (const { cell, hour } of wetSides) slots.add(slotOf(park, cell, hour));
  for (const path of paths) for (let hour = 1; hour < path.length; hour++) slots.add(slotOf(park, path[hour], hour));
  const hours = paths.reduce((most, path) => Math.max(most, path.length - 1), last?.hours ?? 0);
  const everyHour = Array.from({ length: hours }, (_, at) => at + 1);
  const columns = [0, ...everyHour.map((hour) => -hour), ...slots];
  const ofHour = everyHour.map((): number[] => []);
  const ofCell = new Map<number, number[]>();
  const hourOfColumn = columns.map((slot) => hourOfSlot(park, slot));
  for (let column = hours + 1; column < columns.length; column++) {
    const cell = cellOfSlot(park, columns[column]);
    ofHour[hourOfColumn[column] - 1].push(column);
    if (ofCell.get(cell)?.push(column) === undefined) ofCell.set(cell, [column]);
  }

  const matrix: SparseRows = { starts: [0], indices: [], values: [] };
  const add = (column: number, value: number): void => {
    matrix.indices.push(column);
    matrix.values.push(value);
  };
  const addWetness = (cell: number, hour: number): void => {
    for (const column of ofCell.get(cell) ?? []) if (hourOfColumn[column] <= hour) add(column, 1);
  };
  const rows = [...everyHour, ...wetSides, ...paths];
  for (const row of rows) {
    if (typeof row === 'number') {
      add(0, 1);
      if (row > 1) add(row - 1, 1);
      for (const column of [row, ...ofHour[row - 1]]) add(column, -1);
    } else if ('cell' in row) addWetness(row.cell, row.hour);
    else for (let hour = 1; hour < row.length; hour++) addWetness(row[hour], hour);
    matrix.starts.push(matrix.indices.length);
  }

  const solution = solver({
    ...matrix,
    least: rows.map((row) => (typeof row === 'number' ? 0 : 1)),
    most: columns.map((slot, at) => (slot > 0 && isRuledOut(cellOfSlot(park, slot), hourOfColumn[at]) ? 0 : Infinity)),
    basis: {
      usedColumns: columns.map((column) => last?.usedColumns.has(column) ?? false),
      tightRows: rows.map((row) => last?.tightRows.has(row) ?? false),
    },
  });
  if (!solution) return undefined;
  const { values, prices, basis, pivots } = solution;
  const watering = new Map<number, number>();
  for (let at = hours + 1; at < columns.length; at++) if (values[at] > NOTHING) watering.set(columns[at], values[at]);
  const weights = new Map<Path, number>();
  paths.forEach((path, at) => {
    const price = prices[rows.length - paths.length + at];
    if (price > NOTHING) weights.set(path, price);
  });
  return {
    dropsPerHour: values[0],
    watering,
    weights,
    pivots,
    hours,
    usedColumns: new Set(columns.filter((_, at) => basis.usedColumns[at])),
    tightRows: new Set(rows.filter((_, at) => basis.tightRows[at])),
  };
}
