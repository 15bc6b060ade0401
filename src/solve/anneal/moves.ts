import type { Random } from '../../problem/generate/random.js';
import { columnOf, rowOf, SPOT_ROW_STRIDE, type Board } from './board.js';

/** Edits the trial wall at or near a wall spot. Returns false if nothing changed. */
type Move = (board: Board, random: Random, spot: number) => boolean;

/** The four straight steps, then the four diagonal ones. */
const STEPS = Int32Array.of(
  1,
  SPOT_ROW_STRIDE,
  -1,
  -SPOT_ROW_STRIDE,
  SPOT_ROW_STRIDE + 1,
  1 - SPOT_ROW_STRIDE,
  SPOT_ROW_STRIDE - 1,
  -SPOT_ROW_STRIDE - 1,
);
const STRAIGHT_STEPS = 4;
const ALL_STEPS = 8;
const NUDGE_TRIES = 8;
/** How many nudges in 256 push the wall out. The others pull it in. */
const PUSHES_IN_256 = 96;
const MAX_CHAIN_LENGTH = 2;
/** How far a box reaches from its spot, on each side. */
const BOX_REACH = 4;
const SHORT_RAY_LENGTH = 6;

/** Pushes the wall out or pulls it in, at one or two squares. */
const nudge: Move = (board, random, first) => {
  let spot = first;
  let changes = 0;
  const wanted = 1 + random.below(MAX_CHAIN_LENGTH);
  for (let attempt = 0; attempt < NUDGE_TRIES; attempt++) {
    // One random number makes three choices: its two lowest bits choose the side to pull from, the next three the
    // direction along the wall, and its second byte whether to push.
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

const addRandomSquare: Move = (board, random) =>
  board.add(random.below(board.size) * SPOT_ROW_STRIDE + random.below(board.size), false);

const removeSquare: Move = (board, _, spot) => {
  board.remove(spot);
  return true;
};

const slide: Move = (board, random, spot) =>
  board.add(spot + STEPS[random.below(ALL_STEPS)], true) && removeSquare(board, random, spot);

/** Moves a section of the wall at once, because the states in between would cost too much to be accepted. */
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

const pushSection: Move = (board, random, spot) => moveBox(board, random, spot, 0);
const shiftSection: Move = (board, random, spot) => moveBox(board, random, spot, STEPS[random.below(STRAIGHT_STEPS)]);

/** Draws a straight or diagonal wall through the flooded region: it cuts off a corner, or delays the flood. */
function drawRay(board: Board, random: Random, from: number, maxLength: number): boolean {
  const step = STEPS[random.below(ALL_STEPS)];
  const length = 1 + random.below(maxLength);
  let drawn = 0;
  while (drawn < length && board.add(from + (drawn + 1) * step, false)) drawn++;
  return drawn > 0;
}

const rayFromWall: Move = (board, random, spot) => drawRay(board, random, spot, SHORT_RAY_LENGTH);

const rayFromBorder: Move = (board, random) => {
  const from = board.borderSpots[random.below(board.borderSpots.length)];
  return drawRay(board, random, from, random.below(2) ? SHORT_RAY_LENGTH : board.size);
};

/** How often each move is tried, relative to the others. */
const MOVE_WEIGHTS: readonly (readonly [Move, number])[] = [
  [nudge, 50],
  [addRandomSquare, 4],
  [removeSquare, 12],
  [slide, 12],
  [pushSection, 5],
  [shiftSection, 20],
  [rayFromWall, 5],
  [rayFromBorder, 25],
];
const MOVES: readonly Move[] = MOVE_WEIGHTS.flatMap(([move, weight]) => Array.from({ length: weight }, () => move));

/** Tries one random edit of the trial wall. Returns false if nothing changed. */
export function tryMove(board: Board, random: Random): boolean {
  if (board.wallLength === 0) return (random.below(2) ? addRandomSquare : rayFromBorder)(board, random, 0);
  return MOVES[random.below(MOVES.length)](board, random, board.wallSpots[random.below(board.wallLength)]);
}
