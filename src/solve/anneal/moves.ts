import type { Random } from '../../problem/generate/random.js';
import { columnOf, rowOf, SPOT_ROW, type Board } from './board.js';

/** Edits the trial wall at or near a wall spot. False means that nothing changed. */
type Move = (board: Board, random: Random, spot: number) => boolean;

/** The four straight steps, then the four diagonal ones. */
const STEPS = Int32Array.of(1, SPOT_ROW, -1, -SPOT_ROW, SPOT_ROW + 1, 1 - SPOT_ROW, SPOT_ROW - 1, -SPOT_ROW - 1);
const STRAIGHT_STEPS = 4;
const ALL_STEPS = 8;
const NUDGE_TRIES = 8;
/** How many nudges in 256 push the wall out. The others pull it in. */
const PUSHES_IN_256 = 96;
const MAX_CHAIN_LENGTH = 2;
/** How far a box reaches from its spot, on each side. */
const BOX_REACH = 4;
const SHORT_RAY = 6;

/** Pushes the wall out or pulls it in, at one square or at a few in a row. */
const nudge: Move = (board, random, first) => {
  let spot = first;
  let changes = 0;
  const wanted = 1 + random.below(MAX_CHAIN_LENGTH);
  for (let attempt = 0; attempt < NUDGE_TRIES; attempt++) {
    // One draw makes three choices: its two lowest bits the side to pull from, the next three the way along the
    // wall, and its second byte whether to push.
    const bits = random.bits();
    const pushes = ((bits >> 8) & 0xff) < PUSHES_IN_256;
    if (!(pushes ? board.push(spot) : board.add(spot + STEPS[bits & (STRAIGHT_STEPS - 1)], false))) continue;
    if (++changes === wanted) break;
    for (let turn = 0; turn < ALL_STEPS; turn++) {
      const next = spot + STEPS[((bits >> 2) + turn) & (ALL_STEPS - 1)];
      if (!board.isWall(next)) continue;
      spot = next;
      break;
    }
  }
  return changes > 0;
};

const addLone: Move = (board, random) =>
  board.add(random.below(board.size) * SPOT_ROW + random.below(board.size), false);

const breach: Move = (board, _, spot) => {
  board.remove(spot);
  return true;
};

const slide: Move = (board, random, spot) =>
  board.add(spot + STEPS[random.below(ALL_STEPS)], true) && breach(board, random, spot);

/** Moves a whole stretch at once: square by square, the way there is too steeply uphill. */
function moveBox(board: Board, random: Random, spot: number, step: number): boolean {
  const top = Math.max(1, rowOf(spot) - random.below(BOX_REACH + 1));
  const bottom = Math.min(board.size - 2, rowOf(spot) + random.below(BOX_REACH + 1));
  const left = Math.max(1, columnOf(spot) - random.below(BOX_REACH + 1));
  const right = Math.min(board.size - 2, columnOf(spot) + random.below(BOX_REACH + 1));
  // The bits from `left` to `right`.
  const mask = (2 << right) - (1 << left);
  if (step === 0) board.pushBox(top, bottom, mask);
  else board.shiftBox(top, bottom, mask, step);
  return true;
}

const pushStretch: Move = (board, random, spot) => moveBox(board, random, spot, 0);
const shiftStretch: Move = (board, random, spot) => moveBox(board, random, spot, STEPS[random.below(STRAIGHT_STEPS)]);

/** Draws a straight or diagonal wall through the flooded region: it cuts off a corner, or delays the flood. */
function drawRay(board: Board, random: Random, from: number, longest: number): boolean {
  const step = STEPS[random.below(ALL_STEPS)];
  const length = 1 + random.below(longest);
  let drawn = 0;
  while (drawn < length && board.add(from + (drawn + 1) * step, false)) drawn++;
  return drawn > 0;
}

const rayFromWall: Move = (board, random, spot) => drawRay(board, random, spot, SHORT_RAY);

const rayFromBorder: Move = (board, random) => {
  const from = board.rimSpots[random.below(board.rimSpots.length)];
  return drawRay(board, random, from, random.below(2) ? SHORT_RAY : board.size);
};

/** How often each move is tried, relative to the others. */
const SHARES: readonly (readonly [Move, number])[] = [
  [nudge, 50],
  [addLone, 4],
  [breach, 12],
  [slide, 12],
  [pushStretch, 5],
  [shiftStretch, 20],
  [rayFromWall, 5],
  [rayFromBorder, 25],
];
const MOVES: readonly Move[] = SHARES.flatMap(([move, share]) => Array.from({ length: share }, () => move));

/** Tries one random edit of the trial wall. False means that nothing changed. */
export function tryMove(board: Board, random: Random): boolean {
  if (board.wallLength === 0) return (random.below(2) ? addLone : rayFromBorder)(board, random, 0);
  return MOVES[random.below(MOVES.length)](board, random, board.wallSpots[random.below(board.wallLength)]);
}
