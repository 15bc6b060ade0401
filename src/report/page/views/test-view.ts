import type { Park } from '../../../problem/park.js';
import { parsePark } from '../../../problem/parse-park.js';
import { plural, printable } from '../../../problem/text.js';
import { groupBy } from '../../../system/group-by.js';
import type { GridResult, PageData, PageTest } from '../data.js';
import { html, mutedText, type Child } from '../dom.js';
import { describeOutcome, describeReference, heatOf, nameOf, parkFacts } from './labels.js';
import { linkTo } from '../link.js';
import { Panel } from '../replay/panel.js';
import { referenceSide } from '../replay/reference-side.js';

const sortKey = (outcome: GridResult): number => (typeof outcome === 'number' ? outcome : -1);

/** Shows the reference's last hour, or the bare park if the reference is hidden. */
function parkCard(park: Park, test: PageTest): HTMLElement {
  let onlyRex: number | undefined;
  const pickRex = (rex: number): void => {
    panel.filterToRex((onlyRex = rex === onlyRex ? undefined : rex));
    panel.draw(panel.timeline.lastHour);
  };
  const reference = referenceSide(park, test, pickRex);
  const panel = reference?.panel ?? new Panel(park, false, pickRex);
  if (!reference) {
    panel.setHeading('The park', `the reference ${describeReference(test)}`);
    panel.show(undefined);
  }
  panel.draw(reference ? panel.timeline.lastHour : 0);
  return (reference ?? panel).element;
}

/** One test across the class: its park, and who captured how many. */
export function testView(data: PageData, at: number): Child[] {
  const test = data.tests[at];
  const park = parsePark(test.park);
  const rows = data.submissions.map((one, index) => ({
    ...one,
    outcome: data.class?.standings[index].outcomes[at] ?? null,
  }));
  const groups = groupBy(rows, ({ outcome }) => outcome);
  const sections = [...groups]
    .toSorted(([a], [b]) => sortKey(b) - sortKey(a))
    .map(([outcome, submissions]) => {
      const chips = submissions.map((one) =>
        html(
          'a',
          { href: linkTo({ submission: one.key, test: test.name }), ...heatOf(outcome, test.best) },
          ...nameOf(one),
        ),
      );
      const heading = html(
        'h2',
        {},
        describeOutcome(outcome, test.best),
        mutedText(plural(chips.length, 'submission')),
      );
      return html('section', {}, heading, html('div', { class: 'chips' }, ...chips));
    });

  return [
    html('h1', {}, printable(test.name), mutedText(parkFacts(park).join(' · '))),
    html('div', { class: 'panels' }, parkCard(park, test), html('div', { class: 'card groups' }, ...sections)),
  ];
}
