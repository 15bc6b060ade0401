// The linear program of a list of routes: how few drops an hour could cut them all, if drops could be shared out?
import type { Park } from '../../problem/park.js';
import type { LinearProgram, LinearSolution, SparseRows } from './linear.js';
import { cellOfCellHour, hourOfCellHour, cellHourOf, type Path, type Watering } from './routes.js';

/** One side of a split: the cell is, or is not, wet by this hour. */
export interface Side {
  readonly cell: number;
  readonly hour: number;
  readonly wet: boolean;
}

/** The water on a slot, the drops saved up in hour h (named -h), or one of the two columns that have a cost. */
type Column = number | 'hourly' | 'borrowed';
/** It limits the drops of an hour, waters a cell that is assumed wet, or cuts a route. */
type RouteRow = number | Side | Path;

/** A solved program. The next one starts from its corner. */
export interface Relaxed {
  /** What the hours after the fixed ones need. Above the park's own, the routes cannot all be cut. */
  readonly dropsPerHour: number;
  /** These first hours get just the park's drops. If they need them all, counting them would hide how tight the rest is. */
  readonly fixedHours: number;
  readonly hours: number;
  readonly watering: Watering;
  /** The routes that hold `dropsPerHour` up, and how much each does. */
  readonly weights: ReadonlyMap<Path, number>;
  readonly isFinished: boolean;
  readonly pivots: number;
  readonly usedColumns: ReadonlySet<Column>;
  readonly tightRows: ReadonlySet<RouteRow>;
}

/** Differences below this are rounding errors. */
export const MARGIN = 1e-6;
const NOTHING = 1e-9;
/** Borrowing keeps a program solvable when the fixed hours need more. It is dear, so that it shows at once. */
const BORROWING_COST = 1000;

const isSlot = (column: Column): column is number => typeof column === 'number' && column > 0;

function isRuledOut(sides: readonly Side[], cell: number, hour: number): boolean {
  return sides.some((side) => side.cell === cell && !side.wet && side.hour >= hour);
}

/**
 * Drops may be saved up for later hours. So a cell needs a column only for the hours in which a route enters it,
 * which keeps the program sparse.
 */
function buildProgram(
  park: Park,
  paths: readonly Path[],
  sides: readonly Side[],
  last: Relaxed | undefined,
): { program: LinearProgram; columns: Column[]; rows: RouteRow[]; hours: number } {
  const wetSides = sides.filter(({ wet }) => wet);
  const slots = new Set([...(last?.usedColumns ?? [])].filter(isSlot));
  for (const { cell, hour } of wetSides) slots.add(cellHourOf(park, cell, hour));
  for (const path of paths)
    for (let hour = 1; hour < path.length; hour++) slots.add(cellHourOf(park, path[hour], hour));
  const hours = paths.reduce((most, path) => Math.max(most, path.length - 1), last?.hours ?? 0);
  const fixedHours = last?.fixedHours ?? 0;
  const everyHour = Array.from({ length: hours }, (_, at) => at + 1);
  // In this order, column h is what is left over after hour h, from hour 0 on.
  const columns: Column[] = ['borrowed', ...everyHour.map((hour) => -hour), 'hourly', ...slots];
  const rows: RouteRow[] = [...everyHour, ...wetSides, ...paths];

  const hourOfColumn = columns.map((column) => (isSlot(column) ? hourOfCellHour(park, column) : 0));
  const ofHour = everyHour.map((): number[] => []);
  const ofCell = Array.from(park.obstacles, (): number[] | undefined => undefined);
  columns.forEach((column, at) => {
    if (!isSlot(column)) return;
    ofHour[hourOfColumn[at] - 1].push(at);
    (ofCell[cellOfCellHour(park, column)] ??= []).push(at);
  });

  const matrix: SparseRows = { starts: [0], indices: [], values: [] };
  const add = (at: number, value: number): void => {
    matrix.indices.push(at);
    matrix.values.push(value);
  };
  const addWetness = (cell: number, hour: number): void => {
    for (const at of ofCell[cell] ?? []) if (hourOfColumn[at] <= hour) add(at, 1);
  };
  for (const row of rows) {
    if (typeof row === 'number') {
      if (row > fixedHours) add(columns.indexOf('hourly'), 1);
      add(row - 1, 1);
      for (const at of [row, ...ofHour[row - 1]]) add(at, -1);
    } else if ('cell' in row) addWetness(row.cell, row.hour);
    else for (let hour = 1; hour < row.length; hour++) addWetness(row[hour], hour);
    matrix.starts.push(matrix.indices.length);
  }

  const program: LinearProgram = {
    ...matrix,
    costs: columns.map((column) => (column === 'hourly' ? 1 : column === 'borrowed' ? BORROWING_COST : 0)),
    least: rows.map((row) => (typeof row !== 'number' ? 1 : row > fixedHours ? 0 : -park.dropsPerHour)),
    most: columns.map((column, at) =>
      isSlot(column) && isRuledOut(sides, cellOfCellHour(park, column), hourOfColumn[at]) ? 0 : Infinity,
    ),
    basis: {
      usedColumns: columns.map((column) => last?.usedColumns.has(column) ?? false),
      tightRows: rows.map((row) => last?.tightRows.has(row) ?? false),
    },
  };
  return { program, columns, rows, hours };
}

/** Gives undefined if the solver fails. */
export function solveRoutes(
  park: Park,
  paths: readonly Path[],
  sides: readonly Side[],
  last: Relaxed | undefined,
  solver: (program: LinearProgram) => LinearSolution | undefined,
): Relaxed | undefined {
  const uncuttable = paths.find((path) => path.every((cell, hour) => hour === 0 || isRuledOut(sides, cell, hour)));
  if (last && uncuttable) return { ...last, dropsPerHour: Infinity, weights: new Map([[uncuttable, 1]]), pivots: 0 };

  const { program, columns, rows, hours } = buildProgram(park, paths, sides, last);
  const solution = solver(program);
  if (!solution) return undefined;
  const { values, prices, basis, pivots, isFinished } = solution;
  const watering = new Map<number, number>();
  columns.forEach((column, at) => isSlot(column) && values[at] > NOTHING && watering.set(column, values[at]));
  const pathPrices = prices.subarray(rows.length - paths.length);
  const weights = new Map<Path, number>();
  paths.forEach((path, at) => pathPrices[at] > NOTHING && weights.set(path, pathPrices[at]));
  const relaxed: Relaxed = {
    dropsPerHour: program.costs.reduce((sum, cost, at) => sum + cost * values[at], 0),
    fixedHours: last?.fixedHours ?? 0,
    hours,
    watering,
    weights,
    isFinished,
    pivots,
    usedColumns: new Set(columns.filter((_, at) => basis.usedColumns[at])),
    tightRows: new Set(rows.filter((_, at) => basis.tightRows[at])),
  };

  const fullHours = prices.subarray(0, hours).findLastIndex((price) => price > NOTHING) + 1;
  const isPinned = Math.abs(relaxed.dropsPerHour - park.dropsPerHour) <= MARGIN && fullHours > relaxed.fixedHours;
  if (!isFinished || !isPinned) return relaxed;
  const again = solveRoutes(park, paths, sides, { ...relaxed, fixedHours: fullHours }, solver);
  return again && { ...again, pivots: pivots + again.pivots };
}
