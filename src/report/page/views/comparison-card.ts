import type { PageChange, PageData } from '../data.js';
import { html, link, mutedText, type Child } from '../dom.js';
import { linkTo } from '../link.js';
import { unpack } from '../unpack.js';

const MAX_EXPANDED_CHANGES = 5;

function changeList(title: string, changes: readonly PageChange[]): Child {
  if (changes.length === 0) return null;
  const list = html('ul');
  const details = html('details', {}, html('summary', {}, title, mutedText(` (${changes.length})`)), list);
  // A class can have thousands of changes, so the items are built only when the list is first opened.
  const build = (): void => {
    for (const { submission, test, words } of changes)
      list.append(html('li', {}, link(linkTo({ submission, test }), words)));
  };
  details.open = changes.length <= MAX_EXPANDED_CHANGES;
  if (details.open) build();
  else details.addEventListener('toggle', build, { once: true });
  return details;
}

/** Shows the gates and the comparison with the baseline. In a class, `submission` limits the card to its changes. */
export async function comparisonCard(data: PageData, submission?: string): Promise<Child> {
  const isWhole = !data.class || submission === undefined;
  const gates = (isWhole ? data.gates : []).map(({ passed, words }) =>
    html('p', passed ? {} : { class: 'warning' }, `${passed ? '✓' : '✗'} ${words}`),
  );
  if (!data.comparison) return gates.length > 0 && html('section', { class: 'card' }, ...gates);
  const { counts, warnings, lists } = data.comparison;
  const all = await unpack(lists);
  const [totals, worse, better] = [all.totals, all.worse, all.better].map((changes) =>
    changes.filter((change) => isWhole || change.submission === submission),
  );
  if (!isWhole && totals.length === 0) return null;
  const totalLines =
    submission === undefined
      ? [changeList('Totals that changed', totals)]
      : totals.map(({ words }) => html('p', {}, words));
  return html(
    'section',
    { class: 'card list comparison' },
    html('h2', {}, 'Against the baseline', isWhole && mutedText(counts)),
    ...gates,
    ...(isWhole ? warnings : []).map((warning) => html('p', { class: 'warning' }, warning)),
    ...totalLines,
    changeList('Tests that got worse', worse),
    changeList('Tests that got better', better),
  );
}
