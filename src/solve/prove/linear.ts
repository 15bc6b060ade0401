/** A matrix of rows: row r is entries starts[r] to starts[r + 1]. */
export interface SparseRows {
  readonly starts: number[];
  readonly indices: number[];
  readonly values: number[];
}

/** A corner of a linear program: the columns that may be above 0, and the rows that are exactly met. */
export interface Basis {
  readonly usedColumns: readonly boolean[];
  readonly tightRows: readonly boolean[];
}

/** Minimise the cost, where each row adds up to at least its `least`, and each column is from 0 to its `most`. */
export interface LinearProgram extends SparseRows {
  readonly costs: readonly number[];
  readonly least: readonly number[];
  readonly most: readonly number[];
  /** Where to start. */
  readonly basis: Basis;
}

/** When to give a program back unfinished. */
export interface EarlyStop {
  readonly pivots: number;
  /** The minimum is known to be above this. */
  readonly cost: number;
}

export interface LinearSolution {
  /** If it stopped early, the prices still hold, but the values do not meet every row. */
  readonly isFinished: boolean;
  readonly values: Float64Array;
  /** For each row, by how much the minimum would rise with its `least`. */
  readonly prices: Float64Array;
  readonly basis: Basis;
  readonly pivots: number;
}

/** Gives undefined if it fails. */
export type LinearSolver = (program: LinearProgram, stop: EarlyStop) => LinearSolution | undefined;
