import { describeFate, describeLateDrop } from '../../../problem/simulate/explain.js';
import { cellOf, type Park, type Plan, type Square } from '../../../problem/park.js';
import { parsePlan } from '../../../problem/parse/parse-plan.js';
import { arrivalHours, NEVER } from '../../../problem/simulate/replay.js';
import { focusOf, filterToRex, findKeyHour, buildTimeline, type Timeline } from '../../../problem/simulate/timeline.js';
import { button, fill, html, mutedText, setPressed, type Child } from '../dom.js';
import { planPicture } from '../drawing/plan-picture.js';
import { BoardViewport } from '../drawing/board-viewport.js';

/** With more, a search for each T-Rex would make the pointer lag. */
const MAX_REXES_ON_HOVER = 20;
const FIRST_VISITS = 3;
const USE_WORDS = { 'in-time': 'in time', late: 'too late', wasted: 'wasted' } as const;

export function planIn(park: Park, text: string): Plan | undefined {
  const parsed = parsePlan(park, text);
  return parsed.valid ? parsed.plan : undefined;
}

/** One plan: its board, and the fate of each T-Rex. Call `show` first. */
export class Panel {
  readonly element: HTMLElement;
  readonly stage: BoardViewport;
  timeline!: Timeline;
  private readonly park: Park;
  private readonly heading: HTMLElement = html('h2');
  private readonly fates: HTMLElement = html('ol', { class: 'fates' });
  private readonly undrawn: HTMLElement = html(
    'p',
    { class: 'quiet' },
    'Some routes are too long to draw together. Choose a T-Rex to see its route.',
  );
  private readonly isReference: boolean;
  private readonly onRex: (rex: number) => void;
  private whole!: Timeline;
  private hasPlan: boolean = false;
  private onlyRex: number | undefined;
  private picks: HTMLElement[] = [];
  private arrivals: Map<number, Int32Array> = new Map();

  constructor(park: Park, isReference: boolean, onRex: (rex: number) => void) {
    this.park = park;
    this.isReference = isReference;
    this.onRex = onRex;
    const label = `The park under ${isReference ? 'the reference' : 'this'} plan`;
    this.stage = new BoardViewport(park, label, (square) => this.describe(square));
    this.element = html('section', { class: 'card panel' }, this.heading, this.stage.element, this.undrawn, this.fates);
  }

  setHeading(title: string, remark: string, action?: Child): void {
    fill(this.heading, title, mutedText(remark), action);
  }

  /** Without a plan, shows the bare park and no fates. */
  show(plan: Plan | undefined): void {
    this.whole = buildTimeline(this.park, plan ?? [], undefined, this.isReference);
    this.hasPlan = plan !== undefined;
    this.arrivals = new Map();
    this.picks = (plan ? this.whole.rexes : []).map((rex, at) =>
      button(
        { title: `Single out T-Rex ${at + 1}` },
        () => this.onRex(at),
        html('span', { class: `badge ${rex.escapeHour === null ? 'captured' : 'escaped'}` }, String(at + 1)),
        html('span', {}, describeFate(rex), rex.lateDrop && html('small', {}, describeLateDrop(rex.lateDrop))),
      ),
    );
    const items = this.picks.map((pick, at) => html('li', this.whole.rexes[at].exit ? { class: 'wide' } : {}, pick));
    // The escape that a replay opens on goes first.
    items[focusOf(this.whole, findKeyHour(this.whole)).rex ?? -1]?.classList.add('telling');
    fill(this.fates, ...items);
    this.filterToRex(this.onlyRex);
  }

  /** Why the T-Rex that a replay opens on gets out, if one does. */
  describeEscape(): string | undefined {
    const { rex } = focusOf(this.whole, findKeyHour(this.whole));
    const fate = this.hasPlan && rex !== undefined ? this.whole.rexes[rex] : undefined;
    if (rex === undefined || !fate?.exit) return undefined;
    return `T-Rex ${rex + 1} ${describeFate(fate)}${fate.lateDrop ? `: ${describeLateDrop(fate.lateDrop)}` : ''}`;
  }

  filterToRex(onlyRex: number | undefined): void {
    this.onlyRex = onlyRex;
    this.timeline = onlyRex === undefined ? this.whole : filterToRex(this.whole, onlyRex);
    this.picks.forEach((pick, at) => setPressed(pick, at === onlyRex));
    const { rexes, shown, routes } = this.timeline;
    this.undrawn.hidden = !this.hasPlan || shown.every((rex) => rexes[rex].escapeHour === null || routes.has(rex));
    this.stage.refreshTip();
  }

  draw(hour: number): void {
    const { timeline, hasPlan } = this;
    this.stage.board.draw((detailed) =>
      planPicture(hasPlan ? timeline : { ...timeline, routes: new Map() }, hour, detailed),
    );
  }

  private visits(cell: number): string[] {
    const { park, wet, shown, capturedArrival, escapingArrival } = this.timeline;
    const says = (who: string, hour: number): string =>
      `${who} ${hour === 0 ? 'starts here' : `can arrive in hour ${hour}`}`;
    const first = Math.min(capturedArrival[cell], escapingArrival[cell]);
    if (first === NEVER) return [park.obstacles[cell] ? 'obstacle' : 'out of reach'];
    if (shown.length > MAX_REXES_ON_HOVER) return [says('a T-Rex', first)];
    const lines = shown
      .map((rex) => {
        const arrival = this.arrivals.get(rex) ?? arrivalHours(park, wet, [cellOf(park.size, park.rexes[rex])]);
        this.arrivals.set(rex, arrival);
        return { rex, hour: arrival[cell] };
      })
      .filter(({ hour }) => hour !== NEVER)
      .toSorted((a, b) => a.hour - b.hour)
      .map(({ rex, hour }) => says(`T-Rex ${rex + 1}`, hour));
    const more = lines.length - FIRST_VISITS;
    return more > 1 ? [...lines.slice(0, FIRST_VISITS), `and ${more} more`] : lines;
  }

  private describe(square: Square): string[] {
    const cell = cellOf(this.park.size, square);
    const use = this.timeline.uses.get(cell);
    return [...(use ? [`watered in hour ${this.timeline.wet[cell]}: ${USE_WORDS[use]}`] : []), ...this.visits(cell)];
  }
}
