import { isBorder, type Park } from '../../problem/park.js';
import * as kernel from './flood-kernel.js';

// These constants are copied out of the module because the moves read them millions of times.
const { BOARD_WORDS, FREE, OVERRUN, BORDER, START, TRIAL_REGION, TRIAL_WALL, WALL } = kernel;

/** A spot is a square stored as `row * 32 + column`. Unlike a cell, it can be decoded without a division. */
export const SPOT_ROW_STRIDE = 32;
export const rowOf = (spot: number): number => spot >> 5;
export const columnOf = (spot: number): number => spot & 31;
const ANY_COST = 0x3fffffff;

/** A wall around some T-Rexes, as bitboards. The moves edit a trial copy, which `submit` accepts or rejects. */
export class Board {
  readonly size: number;
  /** The spots of the accepted wall, in the first `wallLength` entries. The border is not listed. */
  readonly wallSpots: Int32Array;
  readonly borderSpots: Int32Array;
  wallLength: number = 0;
  cost: number = 0;
  private readonly words: Int32Array;
  private readonly wordOfRow: Int32Array;
  private readonly flood: (limit: number) => number;

  constructor(park: Park) {
    const size = (this.size = park.size);
    const { run, words } = kernel.createFlood(size, park.dropsPerHour);
    this.flood = run;
    this.words = words;
    this.wallSpots = new Int32Array(size * size);
    this.wordOfRow = Int32Array.from({ length: size }, (_, row) => kernel.wordOfRow(size, row));
    const free = [...park.obstacles.keys()].filter((cell) => !park.obstacles[cell]);
    const border = free.filter((cell) => isBorder(size, cell));
    this.write(FREE, free);
    this.write(BORDER, border);
    this.borderSpots = Int32Array.from(border, (cell) => Math.floor(cell / size) * SPOT_ROW_STRIDE + (cell % size));
  }

  /** Whether every square of the accepted wall can be watered in time. */
  get buildable(): boolean {
    return this.words[OVERRUN] === 0;
  }

  /** Starts over with T-Rexes on `starts`, inside `wall`. */
  load(starts: readonly number[], wall: readonly number[]): void {
    this.write(START, starts);
    this.write(TRIAL_WALL, wall);
    for (let word = 0; word < BOARD_WORDS; word++) this.words[TRIAL_WALL + word] &= ~this.words[START + word];
    this.submit(ANY_COST);
  }

  /** Accepts the trial wall if it costs at most `limit`, and otherwise discards it. */
  submit(limit: number): void {
    const cost = this.flood(limit);
    if (cost < 0) return;
    this.cost = cost;
    let length = 0;
    for (let row = 1; row < this.size - 1; row++) {
      for (let bits = this.words[WALL + this.wordOfRow[row]]; bits !== 0; bits &= bits - 1) {
        this.wallSpots[length++] = row * SPOT_ROW_STRIDE + 31 - Math.clz32(bits & -bits);
      }
    }
    this.wallLength = length;
  }

  wallCells(): number[] {
    const cells: number[] = [];
    for (let at = 0; at < this.wallLength; at++) {
      cells.push(rowOf(this.wallSpots[at]) * this.size + columnOf(this.wallSpots[at]));
    }
    return cells;
  }

  isInland(spot: number): boolean {
    const row = rowOf(spot);
    const column = columnOf(spot);
    return row > 0 && row < this.size - 1 && column > 0 && column < this.size - 1;
  }

  isWall(spot: number): boolean {
    return this.isInland(spot) && ((this.words[TRIAL_WALL + this.wordOfRow[rowOf(spot)]] >> columnOf(spot)) & 1) === 1;
  }

  /** Walls off a spot, if it is dry, empty, and inside the wall (or anywhere inland with `outsideToo`). */
  add(spot: number, outsideToo: boolean): boolean {
    if (!this.isInland(spot)) return false;
    const { words } = this;
    const word = this.wordOfRow[rowOf(spot)];
    const allowed = outsideToo ? words[FREE + word] & ~words[TRIAL_WALL + word] : words[TRIAL_REGION + word];
    const bit = (1 << columnOf(spot)) & allowed & ~words[START + word];
    words[TRIAL_WALL + word] |= bit;
    words[TRIAL_REGION + word] &= ~bit;
    return bit !== 0;
  }

  remove(spot: number): void {
    this.words[TRIAL_WALL + this.wordOfRow[rowOf(spot)]] &= ~(1 << columnOf(spot));
  }

  /** Lets the flood onto a wall spot, and walls off whatever lies behind it. */
  push(spot: number): boolean {
    if (!this.isWall(spot)) return false;
    this.pushBits(rowOf(spot), 1 << columnOf(spot));
    return true;
  }

  /** Pushes every wall square in the given rows and the columns of `mask`. */
  pushBox(top: number, bottom: number, mask: number): void {
    const { words, wordOfRow } = this;
    for (let row = top; row <= bottom; row++)
      words[TRIAL_REGION + wordOfRow[row]] |= words[WALL + wordOfRow[row]] & mask;
    for (let row = top; row <= bottom; row++) this.pushBits(row, words[WALL + wordOfRow[row]] & mask);
  }

  /** Moves every wall square in the given rows and the columns of `mask` by one step. */
  shiftBox(top: number, bottom: number, mask: number, step: number): void {
    const { words, wordOfRow } = this;
    for (let row = top; row <= bottom; row++) words[TRIAL_WALL + wordOfRow[row]] &= ~mask;
    for (let row = top; row <= bottom; row++) {
      const bits = words[WALL + wordOfRow[row]] & mask;
      const moved = step === 1 ? bits << 1 : step === -1 ? bits >> 1 : bits;
      const word = wordOfRow[step === SPOT_ROW_STRIDE ? row + 1 : step === -SPOT_ROW_STRIDE ? row - 1 : row];
      words[TRIAL_WALL + word] |= moved & words[FREE + word] & ~words[START + word];
    }
  }

  private pushBits(row: number, bits: number): void {
    this.words[TRIAL_WALL + this.wordOfRow[row]] &= ~bits;
    this.words[TRIAL_REGION + this.wordOfRow[row]] |= bits;
    this.wallOutside(row, (bits << 1) | (bits >> 1));
    this.wallOutside(row - 1, bits);
    this.wallOutside(row + 1, bits);
  }

  private wallOutside(row: number, bits: number): void {
    const word = this.wordOfRow[row];
    this.words[TRIAL_WALL + word] |= bits & this.words[FREE + word] & ~this.words[TRIAL_REGION + word];
  }

  private write(board: number, cells: readonly number[]): void {
    this.words.fill(0, board, board + BOARD_WORDS);
    for (const cell of cells)
      this.words[board + this.wordOfRow[Math.floor(cell / this.size)]] |= 1 << (cell % this.size);
  }
}
