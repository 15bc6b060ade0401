// Proofs without a certificate, for parks with too many T-Rexes to give each group a case. They trust the solver. The
// "horizon" is the number of hours that an integer program models.
import { squareOf, type Park, type Plan } from '../../problem/park.js';
import { arrivalHours, dropHours, NEVER } from '../../problem/simulate/replay.js';
import { buildIntegerModel, type BinaryProgram } from './integer-model.js';
import { solutionOf, type ProvenSolution } from '../solution.js';
import { planOfWall } from '../wall.js';

/** `unknown` stands for a time-out, an interruption and any error of the solver. */
export type OracleReply =
  { readonly status: 'infeasible' | 'unknown' } | { readonly status: 'feasible'; readonly solution: ArrayLike<number> };

/** An integer-programming solver with a deadline. */
export interface Oracle {
  ask(program: BinaryProgram, seconds: number): Promise<OracleReply>;
  secondsLeft(): number;
}

export interface ProofProgress {
  readonly captured: number;
  readonly upperBound: number;
  /** The question being asked: can `count` T-Rexes be held for `hours` hours? */
  readonly count: number;
  readonly hours: number;
}

const FIRST_SLICE_SECONDS = 4;
const SLICE_GROWTH = 3;
/** A longer horizon is sometimes far quicker to solve than a shorter one, so one time-out does not end a pass. */
const TIME_OUTS_PER_PASS = 3;

type HorizonReply =
  { readonly status: 'infeasible' | 'unknown' } | { readonly status: 'feasible'; readonly plan: Plan };

/** Asks whether `count` T-Rexes can be held for `hours` hours. If so, returns a plan, which may capture them too. */
export async function askHorizon(
  park: Park,
  count: number,
  hours: number,
  oracle: Oracle,
  seconds: number,
): Promise<HorizonReply> {
  const model = buildIntegerModel(park, count, hours);
  if (!model) return { status: 'unknown' };
  const { variables, limits } = model.program;
  const trivial: OracleReply = limits.every((limit) => limit >= 0)
    ? { status: 'feasible', solution: [] }
    : { status: 'infeasible' };
  const reply = variables === 0 ? trivial : await oracle.ask(model.program, Math.min(seconds, oracle.secondsLeft()));
  if (reply.status !== 'feasible') return reply;
  const { starts, drops } = model.decode(reply.solution);
  const squares = drops.map((cell) => squareOf(park.size, cell));
  const arrival = arrivalHours(park, dropHours(park, squares), starts);
  const inTime = drops.filter((cell) => arrival[cell] === NEVER);
  return { status: 'feasible', plan: planOfWall(park, starts, inTime) };
}

/** Narrows the gap between a plan and the upper bound, from both sides, until it closes or time runs out. */
export async function closeGap(
  park: Park,
  start: ProvenSolution,
  oracle: Oracle,
  onProgress?: (progress: ProofProgress) => void,
): Promise<ProvenSolution> {
  let best = start;
  /** For each number of T-Rexes, the longest horizon for which that many are known to be holdable. */
  const holdable = new Map<number, number>();
  // No shortest escape route is longer than this, so at this horizon the model is exact.
  const longest = park.size * park.size;

  /** Tries ever longer horizons, and returns whether the plan or the bound improved. */
  const pass = async (count: number, seconds: number): Promise<boolean> => {
    let hours = holdable.get(count) ?? 0;
    for (let timeOuts = 0; timeOuts < TIME_OUTS_PER_PASS && hours < longest && oracle.secondsLeft() > 0;) {
      hours = Math.min(longest, hours + Math.max(2, Math.floor(hours / 6)));
      onProgress?.({ captured: best.captured, upperBound: best.upperBound, count, hours });
      const reply = await askHorizon(park, count, hours, oracle, seconds);
      if (reply.status === 'infeasible') {
        best = { ...solutionOf(park, best.drops, count - 1), proofHours: hours };
        return true;
      }
      if (reply.status === 'feasible') {
        const found = solutionOf(park, reply.plan, best.upperBound);
        if (found.captured > best.captured) {
          best = { ...best, ...found };
          return true;
        }
        holdable.set(count, hours);
        timeOuts = 0;
      } else timeOuts++;
    }
    return false;
  };

  // Once a time slice is longer than all the time left, another round would only repeat the last.
  for (let seconds = FIRST_SLICE_SECONDS, last = false; !best.optimal && !last;) {
    if (await pass(best.captured + 1, seconds)) continue;
    // Looser bounds are easier to prove, and are still useful if the tightest bound is never proven.
    let tightening = seconds === FIRST_SLICE_SECONDS;
    while (tightening && best.upperBound > best.captured + 1) tightening = await pass(best.upperBound, seconds / 2);
    last = seconds >= oracle.secondsLeft();
    seconds *= SLICE_GROWTH;
  }
  if (best.captured > best.upperBound) throw new Error('a plan beats the upper bound that was proven');
  return best;
}
