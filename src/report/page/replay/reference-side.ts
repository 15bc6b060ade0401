import type { Park } from '../../../problem/park.js';
import type { PageTest } from '../data.js';
import { button, fill, html } from '../dom.js';
import { describeReference } from '../views/labels.js';
import { Panel, parseValidPlan } from './panel.js';
import type { BoardViewport } from '../drawing/board-viewport.js';
import { WhyNotAll } from './why-not-all.js';

interface ReferenceSide {
  readonly element: HTMLElement;
  readonly panel: Panel;
  readonly viewports: readonly BoardViewport[];
}

/** Builds the reference's panel. If the reference lets a T-Rex escape, a button swaps in the "Why not all?" card. */
export function referenceSide(park: Park, test: PageTest, onRex: (rex: number) => void): ReferenceSide | undefined {
  if (test.reference === null) return undefined;
  const panel = new Panel(park, true, onRex);
  panel.show(parseValidPlan(park, test.reference));
  if (test.best === park.rexes.length) {
    panel.setHeading('Reference', describeReference(test));
    return { element: panel.element, panel, viewports: [panel.viewport] };
  }
  const element = html('div', { class: 'side' }, panel.element);
  const swapTo = (card: HTMLElement): void =>
    fill(element, card).querySelector('button')?.focus({ preventScroll: true });
  const why = new WhyNotAll(park, test, () => swapTo(panel.element));
  const open = async (): Promise<void> => {
    const { rexes, shown } = panel.timeline;
    const held = [...rexes.keys()].filter((rex) => rexes[rex].escapeHour === null);
    await why.open(held, shown.length === 1 ? shown[0] : undefined);
    swapTo(why.element);
  };
  panel.setHeading(
    'Reference',
    describeReference(test),
    button({ class: 'small' }, () => void open(), 'Why not all?'),
  );
  return { element, panel, viewports: [panel.viewport, why.viewport] };
}
