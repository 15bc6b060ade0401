// The linear program for a list of routes. It finds the fewest drops an hour that cut all the routes, if a drop may be
// divided among squares.
import type { Park } from '../../problem/park.js';
import type { LinearProgram, LinearSolution, SparseRows } from './linear.js';
import { cellOfCellHour, hourOfCellHour, cellHourOf, type Path, type Watering } from './routes.js';

/** One branch of a split: the cell is, or is not, wet by this hour. */
export interface CellAssumption {
  readonly cell: number;
  readonly hour: number;
  readonly wet: boolean;
}

/**
 * A variable of the program. A positive number is the water on that cell-hour, and -h is the drops left over after hour
 * h. `hourly` is the drops an hour, and `borrowed` is extra drops at the start. Only those two have a cost.
 */
type Column = number | 'hourly' | 'borrowed';
/** A constraint: it limits the drops of an hour, waters a cell that is assumed wet, or cuts a route. */
type RouteRow = number | CellAssumption | Path;

/** A solved program. The next program is warm-started from its basis. */
export interface RouteLpSolution {
  /** The drops needed in each hour after the fixed hours. Above the park's W, the routes cannot all be cut. */
  readonly dropsPerHour: number;
  /**
   * This many first hours get exactly the park's W drops. If those hours need all W, including them in the objective
   * would pin it at W, and hide how many drops the later hours need.
   */
  readonly fixedHours: number;
  readonly hours: number;
  readonly watering: Watering;
  /** The routes with a positive dual value, and those values. */
  readonly weights: ReadonlyMap<Path, number>;
  readonly isFinished: boolean;
  readonly pivots: number;
  readonly basicColumns: ReadonlySet<Column>;
  readonly tightRows: ReadonlySet<RouteRow>;
}

/** Differences below this are rounding errors. */
export const EPSILON = 1e-6;
const ZERO_TOLERANCE = 1e-9;
/**
 * Borrowing keeps a program feasible when the fixed hours need more drops. Its high cost makes any use of it obvious.
 */
const BORROWING_COST = 1000;

const isCellHour = (column: Column): column is number => typeof column === 'number' && column > 0;

function isRuledOut(assumptions: readonly CellAssumption[], cell: number, hour: number): boolean {
  return assumptions.some((assumption) => assumption.cell === cell && !assumption.wet && assumption.hour >= hour);
}

/**
 * Drops may be saved up for later hours. So a cell needs a column only for the hours in which a route enters it,
 * which keeps the program sparse.
 */
function buildProgram(
  park: Park,
  paths: readonly Path[],
  assumptions: readonly CellAssumption[],
  previous: RouteLpSolution | undefined,
): { program: LinearProgram; columns: Column[]; rows: RouteRow[]; hours: number } {
  const wetAssumptions = assumptions.filter(({ wet }) => wet);
  const cellHours = new Set([...(previous?.basicColumns ?? [])].filter(isCellHour));
  for (const { cell, hour } of wetAssumptions) cellHours.add(cellHourOf(park, cell, hour));
  for (const path of paths)
    for (let hour = 1; hour < path.length; hour++) cellHours.add(cellHourOf(park, path[hour], hour));
  const hours = paths.reduce((max, path) => Math.max(max, path.length - 1), previous?.hours ?? 0);
  const fixedHours = previous?.fixedHours ?? 0;
  const everyHour = Array.from({ length: hours }, (_, at) => at + 1);
  // In this order, column h is what is left over after hour h, from hour 0 on.
  const columns: Column[] = ['borrowed', ...everyHour.map((hour) => -hour), 'hourly', ...cellHours];
  const rows: RouteRow[] = [...everyHour, ...wetAssumptions, ...paths];

  const hourOfColumn = columns.map((column) => (isCellHour(column) ? hourOfCellHour(park, column) : 0));
  const columnsByHour = everyHour.map((): number[] => []);
  const columnsByCell = Array.from(park.obstacles, (): number[] | undefined => undefined);
  columns.forEach((column, at) => {
    if (!isCellHour(column)) return;
    columnsByHour[hourOfColumn[at] - 1].push(at);
    (columnsByCell[cellOfCellHour(park, column)] ??= []).push(at);
  });

  const matrix: SparseRows = { starts: [0], indices: [], values: [] };
  const add = (at: number, value: number): void => {
    matrix.indices.push(at);
    matrix.values.push(value);
  };
  const addWetness = (cell: number, hour: number): void => {
    for (const at of columnsByCell[cell] ?? []) if (hourOfColumn[at] <= hour) add(at, 1);
  };
  for (const row of rows) {
    if (typeof row === 'number') {
      if (row > fixedHours) add(columns.indexOf('hourly'), 1);
      add(row - 1, 1);
      for (const at of [row, ...columnsByHour[row - 1]]) add(at, -1);
    } else if ('cell' in row) addWetness(row.cell, row.hour);
    else for (let hour = 1; hour < row.length; hour++) addWetness(row[hour], hour);
    matrix.starts.push(matrix.indices.length);
  }

  const program: LinearProgram = {
    ...matrix,
    costs: columns.map((column) => (column === 'hourly' ? 1 : column === 'borrowed' ? BORROWING_COST : 0)),
    rowLowerBounds: rows.map((row) => (typeof row !== 'number' ? 1 : row > fixedHours ? 0 : -park.dropsPerHour)),
    columnUpperBounds: columns.map((column, at) =>
      isCellHour(column) && isRuledOut(assumptions, cellOfCellHour(park, column), hourOfColumn[at]) ? 0 : Infinity,
    ),
    basis: {
      basicColumns: columns.map((column) => previous?.basicColumns.has(column) ?? false),
      tightRows: rows.map((row) => previous?.tightRows.has(row) ?? false),
    },
  };
  return { program, columns, rows, hours };
}

/** Solves the program for some routes. Returns undefined if the solver fails. */
export function solveRoutes(
  park: Park,
  paths: readonly Path[],
  assumptions: readonly CellAssumption[],
  previous: RouteLpSolution | undefined,
  solver: (program: LinearProgram) => LinearSolution | undefined,
): RouteLpSolution | undefined {
  const uncuttable = paths.find((path) =>
    path.every((cell, hour) => hour === 0 || isRuledOut(assumptions, cell, hour)),
  );
  if (previous && uncuttable)
    return { ...previous, dropsPerHour: Infinity, weights: new Map([[uncuttable, 1]]), pivots: 0 };

  const { program, columns, rows, hours } = buildProgram(park, paths, assumptions, previous);
  const solution = solver(program);
  if (!solution) return undefined;
  const { values, duals, basis, pivots, isFinished } = solution;
  const watering = new Map<number, number>();
  columns.forEach(
    (column, at) => isCellHour(column) && values[at] > ZERO_TOLERANCE && watering.set(column, values[at]),
  );
  const pathPrices = duals.subarray(rows.length - paths.length);
  const weights = new Map<Path, number>();
  paths.forEach((path, at) => pathPrices[at] > ZERO_TOLERANCE && weights.set(path, pathPrices[at]));
  const lpSolution: RouteLpSolution = {
    dropsPerHour: program.costs.reduce((sum, cost, at) => sum + cost * values[at], 0),
    fixedHours: previous?.fixedHours ?? 0,
    hours,
    watering,
    weights,
    isFinished,
    pivots,
    basicColumns: new Set(columns.filter((_, at) => basis.basicColumns[at])),
    tightRows: new Set(rows.filter((_, at) => basis.tightRows[at])),
  };

  const fullHours = duals.subarray(0, hours).findLastIndex((price) => price > ZERO_TOLERANCE) + 1;
  const isPinned =
    Math.abs(lpSolution.dropsPerHour - park.dropsPerHour) <= EPSILON && fullHours > lpSolution.fixedHours;
  if (!isFinished || !isPinned) return lpSolution;
  const again = solveRoutes(park, paths, assumptions, { ...lpSolution, fixedHours: fullHours }, solver);
  return again && { ...again, pivots: pivots + again.pivots };
}
