import { describeFate, describeLateDrop } from '../../problem/explain.js';
import { cellOf, describeSquare, type Park, type Plan, type Square } from '../../problem/park.js';
import { arrivalHours, NEVER } from '../../problem/replay.js';
import { timelineOf, type Timeline } from '../../problem/timeline.js';
import { drawBoard, squareAt } from './board.js';
import { button, fill, html, svg } from './dom.js';

/** With more, a search for each T-Rex at every pointer move would lag. */
const MOST_REXES_ON_HOVER = 20;
const USE_WORDS = { 'in-time': 'in time', late: 'too late', wasted: 'wasted' } as const;

interface PanelEvents {
  onRex(rex: number): void;
  onSquare?(square: Square): void;
}

/** One plan: its board, what is under the pointer, and the fate of each T-Rex. */
export class Panel {
  readonly heading: HTMLElement = html('h2');
  readonly element: HTMLElement;
  timeline: Timeline;
  private readonly board: SVGSVGElement;
  private readonly tip: HTMLElement = html('div', { class: 'tip', role: 'status', hidden: '' });
  private readonly fates: HTMLElement = html('ol', { class: 'fates' });
  private readonly events: PanelEvents;
  private readonly isReference: boolean;
  private arrivals: Map<number, Int32Array> = new Map();

  constructor(park: Park, isReference: boolean, events: PanelEvents) {
    this.events = events;
    this.isReference = isReference;
    this.timeline = timelineOf(park, []);
    this.board = svg('svg', {
      class: 'board',
      role: 'img',
      'aria-label': `The park under ${isReference ? 'the reference' : 'this'} plan`,
    });
    this.element = html(
      'section',
      { class: 'card panel' },
      this.heading,
      html('div', { class: 'stage' }, this.board, this.tip),
      this.fates,
    );
    this.board.addEventListener('pointermove', (event) => this.point(event));
    this.board.addEventListener('pointerleave', () => (this.tip.hidden = true));
    this.board.addEventListener('click', (event) => {
      const square = squareAt(this.board, park.size, event);
      if (square) events.onSquare?.(square);
      this.point(event);
    });
  }

  /** Without a plan, shows the bare park and no fates. */
  show(plan: Plan | undefined, onlyRex: number | undefined): void {
    this.timeline = timelineOf(this.timeline.park, plan ?? [], onlyRex, this.isReference);
    this.arrivals = new Map();
    const items = (plan ? this.timeline.rexes : []).map((rex, at) => {
      const badge = html(
        'span',
        { class: `badge ${rex.escapeHour === null ? 'captured' : 'escaped'}` },
        String(at + 1),
      );
      const words = html(
        'span',
        {},
        describeFate(rex),
        rex.lateDrop && html('small', {}, describeLateDrop(rex.lateDrop)),
      );
      const pick = button(
        { 'aria-pressed': String(at === onlyRex), title: `Single out T-Rex ${at + 1}` },
        () => this.events.onRex(at),
        badge,
        words,
      );
      return html('li', rex.escapeHour === null ? {} : { class: 'wide' }, pick);
    });
    fill(this.fates, ...items);
  }

  draw(hour: number): void {
    drawBoard(this.board, this.timeline, hour);
  }

  private describe(square: Square): string[] {
    const { park, wet, uses, shown } = this.timeline;
    const cell = cellOf(park.size, square);
    const use = uses.get(cell);
    const visits = shown.slice(0, MOST_REXES_ON_HOVER).flatMap((rex) => {
      const arrival = this.arrivals.get(rex) ?? arrivalHours(park, wet, [cellOf(park.size, park.rexes[rex])]);
      this.arrivals.set(rex, arrival);
      return arrival[cell] === NEVER ? [] : [{ rex, hour: arrival[cell] }];
    });
    const lines = visits
      .toSorted((a, b) => a.hour - b.hour)
      .map(({ rex, hour }) => `T-Rex ${rex + 1} ${hour === 0 ? 'starts here' : `can arrive in hour ${hour}`}`);
    const empty = park.obstacles[cell] ? ['obstacle'] : shown.length <= MOST_REXES_ON_HOVER ? ['out of reach'] : [];
    return [...(use ? [`watered in hour ${wet[cell]}: ${USE_WORDS[use]}`] : []), ...(lines.length > 0 ? lines : empty)];
  }

  private point(event: MouseEvent): void {
    const square = squareAt(this.board, this.timeline.park.size, event);
    this.tip.hidden = !square;
    if (!square) return;
    fill(
      this.tip,
      html('strong', {}, describeSquare(square)),
      ...this.describe(square).map((line) => html('div', {}, line)),
    );
    const { left, top, width } = this.board.getBoundingClientRect();
    this.tip.style.left = `${Math.max(0, Math.min(event.clientX - left + 14, width - this.tip.offsetWidth))}px`;
    this.tip.style.top = `${event.clientY - top + 18}px`;
  }
}
