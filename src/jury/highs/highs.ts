import type { Highs, Model } from 'highs';
import type { BinaryProgram } from '../../solve/prove/integer-model.js';
import type { OracleReply } from '../../solve/prove/integer-proof.js';
import type { EarlyStop, LinearProgram, LinearSolution, LinearSolver } from '../../solve/prove/linear.js';

/** No linear program here needs nearly this many pivots. The limit ends a search that has no time limit. */
const MAX_PIVOTS = 100_000;
/** HiGHS's ways to choose a pivot. Devex takes more pivots, but has no set-up cost, so it suits a short trial. */
const EDGE_WEIGHTS = { automatic: -1, devex: 1 };

function solveLinear(highs: Highs, model: Model, program: LinearProgram, stop: EarlyStop): LinearSolution | undefined {
  const { basisStatus, modelStatus } = highs.constants;
  const { starts, indices, values, costs, rowLowerBounds, columnUpperBounds, basis } = program;
  const [numRows, numCols] = [rowLowerBounds.length, columnUpperBounds.length];
  model.passModel({
    numCols,
    numRows,
    colCost: new Float64Array(costs),
    colLower: new Float64Array(numCols),
    colUpper: new Float64Array(columnUpperBounds),
    rowLower: new Float64Array(rowLowerBounds),
    rowUpper: new Float64Array(numRows).fill(highs.infinity),
    matrix: {
      format: 'csr',
      numRows,
      numCols,
      starts: new Int32Array(starts),
      indices: new Int32Array(indices),
      values: new Float64Array(values),
    },
  });
  model.setBasis({
    colStatus: new Int32Array(basis.basicColumns.map((used) => (used ? basisStatus.basic : basisStatus.lower))),
    rowStatus: new Int32Array(basis.tightRows.map((tight) => (tight ? basisStatus.lower : basisStatus.basic))),
  });
  const isTrial = stop.pivots < MAX_PIVOTS;
  model.options.set({
    objective_bound: Math.min(stop.cost, Number.MAX_VALUE),
    simplex_iteration_limit: Math.min(stop.pivots, MAX_PIVOTS),
    simplex_dual_edge_weight_strategy: isTrial ? EDGE_WEIGHTS.devex : EDGE_WEIGHTS.automatic,
  });
  const outcome = model.run().modelStatus;
  const isFinished = outcome === modelStatus.optimal;
  const isStopped = outcome === modelStatus.objectiveBound || (isTrial && outcome === modelStatus.iterationLimit);
  if (!isFinished && !isStopped) return undefined;
  const { colValue, rowDual } = model.getSolution();
  const { colStatus, rowStatus } = model.getBasis();
  return {
    isFinished,
    values: colValue,
    duals: rowDual,
    basis: {
      basicColumns: [...colStatus].map((status) => status === basisStatus.basic),
      tightRows: [...rowStatus].map((status) => status !== basisStatus.basic),
    },
    pivots: Number(model.info.get('simplex_iteration_count')),
  };
}

/** Returns a solver that reuses one HiGHS model. A program's solution does not depend on the programs before it. */
export function createLinearSolver(highs: Highs): LinearSolver {
  const model = highs.createModel();
  model.options.set({ output_flag: false, presolve: 'off' });
  return (program, stop) => solveLinear(highs, model, program, stop);
}

export function solveBinary(highs: Highs, program: BinaryProgram, seconds: number): OracleReply {
  const { variables: numCols, starts, indices, values, limits } = program;
  const numRows = limits.length;
  const data = {
    numCols,
    numRows,
    colCost: new Float64Array(numCols),
    colLower: new Float64Array(numCols),
    colUpper: new Float64Array(numCols).fill(1),
    integrality: new Int32Array(numCols).fill(highs.constants.variableType.integer),
    rowLower: new Float64Array(numRows).fill(-highs.infinity),
    rowUpper: limits,
    matrix: { format: 'csr' as const, numRows, numCols, starts, indices, values },
  };
  return highs.withModel(data, (model): OracleReply => {
    model.options.set({
      output_flag: false,
      time_limit: seconds,
      // The hoped-for answer is "infeasible", so the heuristics that look for solutions would only waste time.
      mip_heuristic_effort: 0,
      mip_heuristic_run_feasibility_jump: false,
      mip_heuristic_run_rins: false,
      mip_heuristic_run_rens: false,
      mip_heuristic_run_root_reduced_cost: false,
    });
    model.run();
    const status = model.getModelStatus();
    if (status === highs.constants.modelStatus.infeasible) return { status: 'infeasible' };
    if (status === highs.constants.modelStatus.optimal)
      return { status: 'feasible', solution: model.getSolution().colValue };
    return { status: 'unknown' };
  });
}
