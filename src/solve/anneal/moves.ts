import type { Random } from '../../problem/random.js';
import { SPOT_ROW, type Board } from './board.js';

/** Edits the trial wall at or near a wall spot. False means that nothing changed. */
type Move = (board: Board, random: Random, spot: number) => boolean;

/** The four straight steps, then the four diagonal ones. */
const STEPS = Int32Array.of(1, SPOT_ROW, -1, -SPOT_ROW, SPOT_ROW + 1, 1 - SPOT_ROW, SPOT_ROW - 1, -SPOT_ROW - 1);
const LONGEST_CHAIN = 2;
const BOX_REACH = 4;
const SHORT_RAY = 6;

/** Pushes the wall out or pulls it in, at one square or at a few in a row. */
const nudge: Move = (board, random, first) => {
  let spot = first;
  let changes = 0;
  const wanted = 1 + random.below(LONGEST_CHAIN);
  for (let attempt = 0; attempt < 8; attempt++) {
    const bits = random.bits();
    if (!((bits & 0xff00) < 0x6000 ? board.push(spot) : board.add(spot + STEPS[bits & 3], false))) continue;
    if (++changes === wanted) break;
    for (let turn = 0; turn < 8; turn++) {
      const next = spot + STEPS[((bits >> 2) + turn) & 7];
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
  board.add(spot + STEPS[random.below(8)], true) && breach(board, random, spot);

/** Moves a whole stretch at once: square by square, the way there is too steeply uphill. */
function moveBox(board: Board, random: Random, spot: number, step: number): boolean {
  const top = Math.max(1, (spot >> 5) - random.below(BOX_REACH + 1));
  const bottom = Math.min(board.size - 2, (spot >> 5) + random.below(BOX_REACH + 1));
  const left = Math.max(1, (spot & 31) - random.below(BOX_REACH + 1));
  const right = Math.min(board.size - 2, (spot & 31) + random.below(BOX_REACH + 1));
  const mask = (2 << right) - (1 << left);
  if (step === 0) board.pushBox(top, bottom, mask);
  else board.shiftBox(top, bottom, mask, step);
  return true;
}

const pushStretch: Move = (board, random, spot) => moveBox(board, random, spot, 0);
const shiftStretch: Move = (board, random, spot) => moveBox(board, random, spot, STEPS[random.below(4)]);

/** Draws a straight or diagonal wall through the flooded region: it cuts off a corner, or delays the flood. */
function drawRay(board: Board, random: Random, from: number, longest: number): boolean {
  const step = STEPS[random.below(8)];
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
