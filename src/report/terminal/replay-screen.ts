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

const GAP_COLUMNS = 4;
/** A board is at least this wide, so that its title fits. */
const MIN_BOARD_COLUMNS = 30;
/** Two boards stand side by side if each can show a whole park, or as much as the largest contest park. */
const MIN_SQUARES_BESIDE = 30;
/** The legend is hidden if it would leave fewer rows than this for the park. */
const MIN_ROWS = 10;
const SCROLL_STEP = 4;

const clamp = (value: number, max: number): number => Math.max(0, Math.min(value, max));

/**
 * Returns the start of a span of `length` that contains as many of `wanted` as fit, with priority to the earlier
 * entries. The span stays at `start` if it already contains them.
 */
function scrollStartFor(wanted: readonly number[], start: number, length: number): number {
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
  private readonly tracks: readonly ReplayTrack[];
  /** The timeline of each track, computed when the track is first shown. */
  private timelines: (Timeline | undefined)[] = [];
  private track: number = 0;
  private onlyRex: number | undefined;
  private hour: number = 0;
  private corner: Square = { column: 0, row: 0 };
  /** False from when the user scrolls, until the next step. */
  private followsFocus: boolean = true;

  constructor(paint: ChalkInstance, tracks: readonly ReplayTrack[], onlyRex: number | undefined) {
    this.paint = paint;
    this.tracks = tracks;
    this.onlyRex = onlyRex;
  }

  /** Handles a key, by the name that readline gives it. */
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
      e: () => (this.hour = findKeyHour(this.timeline(this.track))),
      tab: () => this.nextRex(shift ? -1 : 1),
      r: () => (this.track = (this.track + 1) % this.tracks.length),
    };
    if (name in scrolls) {
      const [across, down] = scrolls[name];
      this.corner = { column: this.corner.column + across * SCROLL_STEP, row: this.corner.row + down * SCROLL_STEP };
      this.followsFocus = false;
    } else if (name in steps) {
      steps[name]();
      this.followsFocus = true;
    }
  }

  /** Returns at most `rows` lines, unless there is no room even for one row of the park. */
  lines({ columns, rows }: ScreenSize): string[] {
    const { paint, tracks } = this;
    const timeline = this.timeline(this.track);
    const { size } = timeline.park;
    const digits = digitsOf(size);
    const squaresIn = (room: number): number => clamp(Math.floor((room - digits) / 2), size) || 1;
    const half = Math.floor((columns - GAP_COLUMNS) / 2);
    const beside =
      tracks.length > 1 && half >= MIN_BOARD_COLUMNS && squaresIn(half) >= Math.min(size, MIN_SQUARES_BESIDE);
    const visible = beside ? [...tracks.keys()] : [this.track];
    const lastHour = Math.max(...visible.map((track) => this.timeline(track).lastHour));
    this.hour = clamp(this.hour, lastHour);

    const { rex, squares } = focusOf(timeline, this.hour);
    const width = squaresIn(beside ? half : columns);
    const explanation = this.explanation(timeline, rex);
    const legend = legendLines(paint);
    const room = rows - (beside ? 2 : 1) - digits - explanation.length - 1;
    const hasLegend = room - legend.length >= Math.min(size, MIN_ROWS);
    const height = clamp(room - (hasLegend ? legend.length : 0), size) || 1;
    const viewport = this.scrollTo(squares, size, width, height);

    const header = [
      formatHour(paint, timeline.park, this.hour, lastHour),
      !beside && this.titleOf(this.track),
      this.onlyRex !== undefined && `T-Rex ${this.onlyRex + 1} only`,
    ];
    const keys = [
      '←/→ hour',
      'e explain',
      'Tab one T-Rex',
      tracks.length > 1 && (beside ? 'r other side' : 'r reference'),
      width < size ? '↑/↓/Shift+←/→ scroll' : height < size && '↑/↓ scroll',
      'q quit',
    ];
    return [
      header.filter(Boolean).join('  '),
      ...(beside ? this.sideBySide(viewport, digits + 2 * width) : gridLines(paint, timeline, this.hour, viewport)),
      ...explanation,
      ...(hasLegend ? legend : []),
      paint.dim(keys.filter(Boolean).join('  ')),
    ];
  }

  private timeline(track: number): Timeline {
    return (this.timelines[track] ??= this.tracks[track].timeline(this.onlyRex));
  }

  /** Cycles through showing all the T-Rexes together, and then each T-Rex alone. */
  private nextRex(by: number): void {
    const choices = this.timeline(this.track).rexes.length + 1;
    const next = ((this.onlyRex ?? choices - 1) + by + choices) % choices;
    this.onlyRex = next === choices - 1 ? undefined : next;
    this.timelines = this.timelines.map((timeline) => timeline && filterToRex(timeline, this.onlyRex));
  }

  private titleOf(track: number): string {
    const captured = this.timeline(track).rexes.filter(({ escapeHour }) => escapeHour === null);
    return `${this.tracks[track].title} captures ${captured.length}`;
  }

  /** Always returns two lines, so that the layout does not jump. */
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
      const wanted = this.followsFocus ? squares.map((square) => square[axis]) : [];
      const start = this.corner[axis];
      return clamp(wanted.length > 0 ? scrollStartFor(wanted, start, length) : start, size - length);
    };
    this.corner = { column: along('column', width), row: along('row', height) };
    return { left: this.corner.column, top: this.corner.row, width, height };
  }

  /** Draws both boards. The board that the explanation is about has a bold title. */
  private sideBySide(viewport: Viewport, gridWidth: number): string[] {
    const pitch = Math.max(gridWidth, MIN_BOARD_COLUMNS) + GAP_COLUMNS;
    const [left, right] = this.tracks.map((_, track) => {
      const title = `${track === this.track ? '>' : ' '} ${this.titleOf(track)}`;
      const lines = gridLines(this.paint, this.timeline(track), this.hour, viewport);
      return {
        width: title.length,
        lines: [(track === this.track ? this.paint.bold : this.paint.dim)(title), ...lines],
      };
    });
    const padding = (at: number): string => ' '.repeat(Math.max(1, pitch - (at === 0 ? left.width : gridWidth)));
    return left.lines.map((line, at) => `${line}${padding(at)}${right.lines[at]}`);
  }
}
