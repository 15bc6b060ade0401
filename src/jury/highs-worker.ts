// Runs HiGHS on a thread of its own: a solve blocks, and the main thread must stay free to end it.
import { parentPort } from 'node:worker_threads';
import loadHighs, { type Highs } from 'highs';
import type { BinaryProgram } from '../solve/prove/proof-model.js';
import type { OracleReply } from '../solve/prove/proof.js';

export interface Question {
  readonly program: BinaryProgram;
  readonly seconds: number;
}

// The package's types describe its CommonJS entry, whose default export is one level deeper.
const highs: Highs = await (loadHighs as unknown as () => Promise<Highs>)();

function answer({ program, seconds }: Question): OracleReply {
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
      // The answer wanted is "infeasible", which no search for solutions brings nearer.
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

parentPort?.on('message', (question: Question) => parentPort?.postMessage(answer(question), []));
