import type { ChalkInstance } from 'chalk';
import { describeFate, describeLateDrop } from '../../problem/simulate/explain.js';
import type { Square } from '../../problem/park.js';
import { focusOf, filterToRex, findKeyHour, type Timeline } from '../../problem/simulate/timeline.js';
import { digitsOf, formatHour, gridLines, legendLines, type Viewport } from './frames.js';

export interface ReplayTrack {
  readonly title: string;
  timeline(onlyRex: number | undefined): Timeline;
}

export interface ScreenSize {
  readonly columns: number;
  readonly rows: number;
}

const GAP = 4;
/** Room for a board's title. */
const NARROWEST_BOARD = 30;
/** Two boards stand side by side if each can show a whole park, or as much as the largest contest park. */
const MIN_SQUARES_BESIDE = 30;
/** The legend gives way on a terminal that would otherwise show fewer rows of the park. */
const MIN_ROWS = 10;
const SCROLL_STEP = 4;

const clamp = (value: number, most: number): number => Math.max(0, Math.min(value, most));

/** Where a span of `length` starts that shows as many of `wanted` as fit, first things first. It moves only if it must. */
function spanShowing(wanted: readonly number[], start: number, length: number): number {
  const margin = length > 4 ? 1 : 0;
  let [low, high] = [wanted[0], wanted[0]];
  for (const at of wanted) {
    if (Math.max(high, at) - Math.min(low, at) + 2 * margin < length)
      [low, high] = [Math.min(low, at), Math.max(high, at)];
  }
  return low - margin >= start && high + margin < start + length ? start : Math.ceil((low + high - length) / 2);
}

/** A replay that fills a terminal. The header and the explanation stay, and the park scrolls between them. */
export class ReplayScreen {
  private readonly paint: ChalkInstance;
  private readonly reels: readonly ReplayTrack[];
  /** Each is worked out when it is first shown. */
  private timelines: (Timeline | undefined)[] = [];
  private reel: number = 0;
  private onlyRex: number | undefined;
  private hour: number = 0;
  private corner: Square = { column: 0, row: 0 };
  /** False from when the user scrolls, until the next step. */
  private follows: boolean = true;

  constructor(paint: ChalkInstance, reels: readonly ReplayTrack[], onlyRex: number | undefined) {
    this.paint = paint;
    this.reels = reels;
    this.onlyRex = onlyRex;
  }

  /** Takes a key by the name that readline gives it. */
  press(name: string, shift: boolean = false): void {
    const scrolls: Record<string, [across: number, down: number]> = {
      up: [0, -1],
      down: [0, 1],
      ...(shift && { left: [-1, 0], right: [1, 0] }),
    };
    const steps: Record<string, () => unknown> = {
      left: () => this.hour--,
      right: () => this.hour++,
      space: () => this.hour++,
      home: () => (this.hour = 0),
      end: () => (this.hour = Infinity),
      e: () => (this.hour = findKeyHour(this.timeline(this.reel))),
      tab: () => this.nextRex(shift ? -1 : 1),
      r: () => (this.reel = (this.reel + 1) % this.reels.length),
    };
    if (name in scrolls) {
      const [across, down] = scrolls[name];
      this.corner = { column: this.corner.column + across * SCROLL_STEP, row: this.corner.row + down * SCROLL_STEP };
      this.follows = false;
    } else if (name in steps) {
      steps[name]();
      this.follows = true;
    }
  }

  /** At most `rows` lines, unless there is no room even for one row of the park. */
  lines({ columns, rows }: ScreenSize): string[] {
    const { paint, reels } = this;
    const timeline = this.timeline(this.reel);
    const { size } = timeline.park;
    const digits = digitsOf(size);
    const squaresIn = (room: number): number => clamp(Math.floor((room - digits) / 2), size) || 1;
    const half = Math.floor((columns - GAP) / 2);
    const beside = reels.length > 1 && half >= NARROWEST_BOARD && squaresIn(half) >= Math.min(size, MIN_SQUARES_BESIDE);
    const visible = beside ? [...reels.keys()] : [this.reel];
    const lastHour = Math.max(...visible.map((reel) => this.timeline(reel).lastHour));
    this.hour = clamp(this.hour, lastHour);

    const { rex, squares } = focusOf(timeline, this.hour);
    const width = squaresIn(beside ? half : columns);
    const explanation = this.explanation(timeline, rex);
    const legend = legendLines(paint);
    const room = rows - (beside ? 2 : 1) - digits - explanation.length - 1;
    const hasLegend = room - legend.length >= Math.min(size, MIN_ROWS);
    const height = clamp(room - (hasLegend ? legend.length : 0), size) || 1;
    const window = this.scrollTo(squares, size, width, height);

    const header = [
      formatHour(paint, timeline.park, this.hour, lastHour),
      !beside && this.titleOf(this.reel),
      this.onlyRex !== undefined && `T-Rex ${this.onlyRex + 1} only`,
    ];
    const keys = [
      '←/→ hour',
      'e explain',
      'Tab one T-Rex',
      reels.length > 1 && (beside ? 'r other side' : 'r reference'),
      width < size ? '↑/↓/Shift+←/→ scroll' : height < size && '↑/↓ scroll',
      'q quit',
    ];
    return [
      header.filter(Boolean).join('  '),
      ...(beside ? this.sideBySide(window, digits + 2 * width) : gridLines(paint, timeline, this.hour, window)),
      ...explanation,
      ...(hasLegend ? legend : []),
      paint.dim(keys.filter(Boolean).join('  ')),
    ];
  }

  private timeline(reel: number): Timeline {
    return (this.timelines[reel] ??= this.reels[reel].timeline(this.onlyRex));
  }

  /** Goes round all the T-Rexes together, and then each by itself. */
  private nextRex(by: number): void {
    const choices = this.timeline(this.reel).rexes.length + 1;
    const next = ((this.onlyRex ?? choices - 1) + by + choices) % choices;
    this.onlyRex = next === choices - 1 ? undefined : next;
    this.timelines = this.timelines.map((timeline) => timeline && filterToRex(timeline, this.onlyRex));
  }

  private titleOf(reel: number): string {
    const captured = this.timeline(reel).rexes.filter(({ escapeHour }) => escapeHour === null);
    return `${this.reels[reel].title} captures ${captured.length}`;
  }

  /** Always two lines, so that the park keeps its place. */
  private explanation({ rexes }: Timeline, rex: number | undefined): string[] {
    const { paint, onlyRex } = this;
    if (rex === undefined)
      return [paint.green(onlyRex === undefined ? 'Every T-Rex is captured' : `T-Rex ${onlyRex + 1} is captured`), ''];
    const { lateDrop } = rexes[rex];
    return [
      paint.red(`T-Rex ${rex + 1} ${describeFate(rexes[rex])}`),
      lateDrop ? paint.magenta(describeLateDrop(lateDrop)) : '',
    ];
  }

  private scrollTo(squares: readonly Square[], size: number, width: number, height: number): Viewport {
    const along = (axis: keyof Square, length: number): number => {
      const wanted = this.follows ? squares.map((square) => square[axis]) : [];
      const start = this.corner[axis];
      return clamp(wanted.length > 0 ? spanShowing(wanted, start, length) : start, size - length);
    };
    this.corner = { column: along('column', width), row: along('row', height) };
    return { left: this.corner.column, top: this.corner.row, width, height };
  }

  /** The title in bold is that of the board which is explained. */
  private sideBySide(window: Viewport, gridWidth: number): string[] {
    const pitch = Math.max(gridWidth, NARROWEST_BOARD) + GAP;
    const [left, right] = this.reels.map((_, reel) => {
      const title = `${reel === this.reel ? '>' : ' '} ${this.titleOf(reel)}`;
      const lines = gridLines(this.paint, this.timeline(reel), this.hour, window);
      return { width: title.length, lines: [(reel === this.reel ? this.paint.bold : this.paint.dim)(title), ...lines] };
    });
    const padding = (at: number): string => ' '.repeat(Math.max(1, pitch - (at === 0 ? left.width : gridWidth)));
    return left.lines.map((line, at) => `${line}${padding(at)}${right.lines[at]}`);
  }
}
