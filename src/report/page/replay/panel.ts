import { describeFate, describeLateDrop } from '../../../problem/simulate/explain.js';
import { cellOf, type Park, type Plan, type Square } from '../../../problem/park.js';
import { parsePlan } from '../../../problem/parse/parse-plan.js';
import { arrivalHours, NEVER } from '../../../problem/simulate/replay.js';
import { focusOf, filterToRex, findKeyHour, buildTimeline, type Timeline } from '../../../problem/simulate/timeline.js';
import { button, fill, html, mutedText, setPressed, type Child } from '../dom.js';
import { planPicture } from '../drawing/plan-picture.js';
import { BoardViewport } from '../drawing/board-viewport.js';

/** With more T-Rexes than this, running a search for each would make the tooltip lag. */
const MAX_REXES_ON_HOVER = 20;
const MAX_LISTED_ARRIVALS = 3;
const DROP_USE_LABELS = { 'in-time': 'in time', late: 'too late', wasted: 'wasted' } as const;

export function parseValidPlan(park: Park, text: string): Plan | undefined {
  const parsed = parsePlan(park, text);
  return parsed.valid ? parsed.plan : undefined;
}

/** Shows one plan's board, and the fate of each T-Rex. Call `show` before drawing. */
export class Panel {
  readonly element: HTMLElement;
  readonly viewport: BoardViewport;
  timeline!: Timeline;
  private readonly park: Park;
  private readonly heading: HTMLElement = html('h2');
  private readonly fates: HTMLElement = html('ol', { class: 'fates' });
  private readonly omittedRoutesNote: HTMLElement = html(
    'p',
    { class: 'quiet' },
    'Some routes are too long to draw together. Choose a T-Rex to see its route.',
  );
  private readonly isReference: boolean;
  private readonly onRex: (rex: number) => void;
  private fullTimeline!: Timeline;
  private hasPlan: boolean = false;
  private onlyRex: number | undefined;
  private rexButtons: HTMLElement[] = [];
  private arrivals: Map<number, Int32Array> = new Map();

  constructor(park: Park, isReference: boolean, onRex: (rex: number) => void) {
    this.park = park;
    this.isReference = isReference;
    this.onRex = onRex;
    const label = `The park under ${isReference ? 'the reference' : 'this'} plan`;
    this.viewport = new BoardViewport(park, label, (square) => this.describe(square));
    this.element = html(
      'section',
      { class: 'card panel' },
      this.heading,
      this.viewport.element,
      this.omittedRoutesNote,
      this.fates,
    );
  }

  setHeading(title: string, subtitle: string, action?: Child): void {
    fill(this.heading, title, mutedText(subtitle), action);
  }

  /** Without a plan, shows the bare park and no fates. */
  show(plan: Plan | undefined): void {
    this.fullTimeline = buildTimeline(this.park, plan ?? [], undefined, this.isReference);
    this.hasPlan = plan !== undefined;
    this.arrivals = new Map();
    this.rexButtons = (plan ? this.fullTimeline.rexes : []).map((rex, at) =>
      button(
        { title: `Single out T-Rex ${at + 1}` },
        () => this.onRex(at),
        html('span', { class: `badge ${rex.escapeHour === null ? 'captured' : 'escaped'}` }, String(at + 1)),
        html('span', {}, describeFate(rex), rex.lateDrop && html('small', {}, describeLateDrop(rex.lateDrop))),
      ),
    );
    const items = this.rexButtons.map((rexButton, at) =>
      html('li', this.fullTimeline.rexes[at].exit ? { class: 'wide' } : {}, rexButton),
    );
    // The key escape, which the replay opens on, is listed first.
    items[focusOf(this.fullTimeline, findKeyHour(this.fullTimeline)).rex ?? -1]?.classList.add('telling');
    fill(this.fates, ...items);
    this.filterToRex(this.onlyRex);
  }

  /** Describes the key escape, which the replay opens on. Returns undefined if no T-Rex gets out. */
  describeEscape(): string | undefined {
    const { rex } = focusOf(this.fullTimeline, findKeyHour(this.fullTimeline));
    const fate = this.hasPlan && rex !== undefined ? this.fullTimeline.rexes[rex] : undefined;
    if (rex === undefined || !fate?.exit) return undefined;
    return `T-Rex ${rex + 1} ${describeFate(fate)}${fate.lateDrop ? `: ${describeLateDrop(fate.lateDrop)}` : ''}`;
  }

  filterToRex(onlyRex: number | undefined): void {
    this.onlyRex = onlyRex;
    this.timeline = onlyRex === undefined ? this.fullTimeline : filterToRex(this.fullTimeline, onlyRex);
    this.rexButtons.forEach((rexButton, at) => setPressed(rexButton, at === onlyRex));
    const { rexes, shown, routes } = this.timeline;
    this.omittedRoutesNote.hidden =
      !this.hasPlan || shown.every((rex) => rexes[rex].escapeHour === null || routes.has(rex));
    this.viewport.refreshTip();
  }

  draw(hour: number): void {
    const { timeline, hasPlan } = this;
    this.viewport.board.draw((detailed) =>
      planPicture(hasPlan ? timeline : { ...timeline, routes: new Map() }, hour, detailed),
    );
  }

  private describeArrivals(cell: number): string[] {
    const { park, wet, shown, capturedArrival, escapingArrival } = this.timeline;
    const describeArrival = (who: string, hour: number): string =>
      `${who} ${hour === 0 ? 'starts here' : `can arrive in hour ${hour}`}`;
    const first = Math.min(capturedArrival[cell], escapingArrival[cell]);
    if (first === NEVER) return [park.obstacles[cell] ? 'obstacle' : 'out of reach'];
    if (shown.length > MAX_REXES_ON_HOVER) return [describeArrival('a T-Rex', first)];
    const lines = shown
      .map((rex) => {
        const arrival = this.arrivals.get(rex) ?? arrivalHours(park, wet, [cellOf(park.size, park.rexes[rex])]);
        this.arrivals.set(rex, arrival);
        return { rex, hour: arrival[cell] };
      })
      .filter(({ hour }) => hour !== NEVER)
      .toSorted((a, b) => a.hour - b.hour)
      .map(({ rex, hour }) => describeArrival(`T-Rex ${rex + 1}`, hour));
    const more = lines.length - MAX_LISTED_ARRIVALS;
    return more > 1 ? [...lines.slice(0, MAX_LISTED_ARRIVALS), `and ${more} more`] : lines;
  }

  private describe(square: Square): string[] {
    const cell = cellOf(this.park.size, square);
    const use = this.timeline.uses.get(cell);
    return [
      ...(use ? [`watered in hour ${this.timeline.wet[cell]}: ${DROP_USE_LABELS[use]}`] : []),
      ...this.describeArrivals(cell),
    ];
  }
}
