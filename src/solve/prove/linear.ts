/** A matrix in compressed sparse row form: row r has the entries from starts[r] up to starts[r + 1]. */
export interface SparseRows {
  readonly starts: number[];
  readonly indices: number[];
  readonly values: number[];
}

/** A simplex basis, which identifies a vertex: the basic columns, and the rows that are at their lower bound. */
export interface Basis {
  readonly basicColumns: readonly boolean[];
  readonly tightRows: readonly boolean[];
}

/** A linear program that minimises the cost. Every column's lower bound is 0. */
export interface LinearProgram extends SparseRows {
  readonly costs: readonly number[];
  readonly rowLowerBounds: readonly number[];
  readonly columnUpperBounds: readonly number[];
  /** The basis for a warm start. */
  readonly basis: Basis;
}

/** The conditions under which the solver stops before it reaches the optimum. */
export interface EarlyStop {
  readonly pivots: number;
  /** The solver stops once the minimum is known to be above this cost. */
  readonly cost: number;
}

export interface LinearSolution {
  /** False after an early stop. The dual values are then still feasible, but `values` may violate some rows. */
  readonly isFinished: boolean;
  readonly values: Float64Array;
  /** The dual values: for each row, how fast the minimum rises with the row's lower bound. */
  readonly duals: Float64Array;
  readonly basis: Basis;
  readonly pivots: number;
}

/** Solves a linear program. Returns undefined if the solver fails. */
export type LinearSolver = (program: LinearProgram, stop: EarlyStop) => LinearSolution | undefined;
