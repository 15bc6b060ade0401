import { printable } from '../../../problem/text.js';
import { formatPoints, VERDICT_MARKS } from '../../wording.js';
import type { PageData, PageSubmission, PageTest, RankingEntry } from '../data.js';
import { button, fill, html, link, type Child } from '../dom.js';
import { describeOutcome, heat, heatOf, nameOf } from './labels.js';
import { linkTo } from '../link.js';

export interface Row {
  readonly submission: PageSubmission;
  readonly standing: RankingEntry;
}

/** The columns that follow the total. */
interface DetailColumns {
  readonly className: string;
  heads(sortable: (label: string, order: Order) => HTMLElement): Child[];
  cells(row: Row): Child[];
}

type Order = (a: Row, b: Row) => number;

const collator = new Intl.Collator(undefined, { numeric: true });
const byRank: Order = (a, b) => a.standing.rank - b.standing.rank;
const byName: Order = (a, b) => collator.compare(a.submission.name, b.submission.name);

export function subtaskColumns({ submissions }: PageData): DetailColumns {
  const pointsIn = ({ submission }: Row, at: number): number => submission.subtasks[at]?.points ?? 0;
  return {
    className: 'by-subtask',
    heads: (sortable) =>
      (submissions[0]?.subtasks ?? []).map(({ subtask }, at) =>
        sortable(`Sub ${subtask}`, (a, b) => pointsIn(b, at) - pointsIn(a, at)),
      ),
    cells: ({ submission }) =>
      submission.subtasks.map((one) => html('td', heat((100 * one.points) / one.maxPoints), formatPoints(one))),
  };
}

/**
 * A row's tests share one cell of the table, so that the browser can skip the rows that are out of view.
 * Laying out ten thousand cells would make each sort take a second.
 */
export function testColumns({ tests }: PageData): DetailColumns {
  const strip = (items: readonly Child[]): HTMLElement => html('div', { class: 'strip' }, ...items);
  const gap = (at: number): Record<string, string> =>
    at > 0 && tests[at].subtask !== tests[at - 1].subtask ? { 'data-gap': '' } : {};
  const result = ({ submission, standing }: Row, { name, best }: PageTest, at: number): Child => {
    const outcome = standing.outcomes[at];
    if (outcome === null) return html('span', gap(at));
    const href = linkTo({ submission: submission.key, test: name });
    const title = `${printable(name)}: ${describeOutcome(outcome, best)}`;
    const mark = typeof outcome === 'number' ? String(outcome) : VERDICT_MARKS.failed;
    return html('a', { href, title, ...heatOf(outcome, best), ...gap(at) }, mark);
  };
  const results = (row: Row): Child[] =>
    row.submission.compileError === null
      ? tests.map((test, at) => result(row, test, at))
      : [
          html(
            'a',
            { href: linkTo({ submission: row.submission.key }), class: 'heat failed whole' },
            'did not compile',
          ),
        ];
  const heading = ({ name }: PageTest, at: number): Child =>
    html('a', { href: linkTo({ test: name }), ...gap(at) }, printable(name));
  return {
    className: 'by-test',
    heads: () => [html('th', { scope: 'col' }, strip(tests.map(heading)))],
    cells: (row) => [html('td', {}, strip(results(row)))],
  };
}

/** The ranking table. Each row is built once for each set of detail columns, and after that only moved or hidden. */
export class ClassTable {
  readonly element: HTMLTableElement = html('table');
  private readonly body: HTMLElement = html('tbody');
  private readonly rows: readonly Row[];
  private readonly totalLabel: string;
  private readonly rowElementCache: Map<DetailColumns, Map<Row, HTMLElement>> = new Map();
  private rowElements: Map<Row, HTMLElement> = new Map();
  private matches: (row: Row) => boolean = () => true;
  private sorting: { label: string; order: Order; reversed: boolean };

  constructor(rows: readonly Row[]) {
    this.rows = rows;
    this.totalLabel = `Total / ${rows[0]?.submission.maxPoints}`;
    this.sorting = { label: this.totalLabel, order: byRank, reversed: false };
  }

  show(detail: DetailColumns): void {
    this.rowElements =
      this.rowElementCache.get(detail) ?? new Map(this.rows.map((row) => [row, this.rowElement(row, detail)]));
    this.rowElementCache.set(detail, this.rowElements);
    const sortable = (label: string, order: Order): HTMLElement => this.sortable(label, order);
    const name = sortable('Submission', byName);
    name.classList.add('name');
    const head = html(
      'tr',
      {},
      html('th', {}, '#'),
      name,
      sortable(this.totalLabel, byRank),
      ...detail.heads(sortable),
    );
    this.element.className = detail.className;
    fill(this.element, html('thead', {}, head), this.body);
    this.arrange();
    this.filter(this.matches);
  }

  /** Hides the rows that do not match, and returns the number of visible rows. */
  filter(matches: (row: Row) => boolean): number {
    this.matches = matches;
    for (const [row, rowElement] of this.rowElements) rowElement.hidden = !matches(row);
    return this.rows.filter(matches).length;
  }

  private rowElement(row: Row, detail: DetailColumns): HTMLElement {
    const { submission, standing } = row;
    return html(
      'tr',
      {},
      html('td', { class: 'quiet' }, String(standing.rank)),
      html(
        'td',
        { class: 'name' },
        link(linkTo({ submission: submission.key }), ...nameOf(submission)),
        standing.failures && html('small', {}, standing.failures),
      ),
      html('td', {}, html('strong', {}, formatPoints(submission))),
      ...detail.cells(row),
    );
  }

  private sortable(label: string, order: Order): HTMLElement {
    const sort = (): void => {
      this.sorting = { label, order, reversed: this.sorting.label === label && !this.sorting.reversed };
      this.arrange();
    };
    return html('th', { scope: 'col', 'data-label': label }, button({ title: 'Sort' }, sort, label));
  }

  private arrange(): void {
    const { label, order, reversed } = this.sorting;
    const sorted = this.rows.toSorted((a, b) => (reversed ? order(b, a) : order(a, b)));
    fill(this.body, ...sorted.map((row) => this.rowElements.get(row)));
    // Unless reversed, names are in ascending order and points in descending order.
    const direction = (order === byName) === reversed ? 'descending' : 'ascending';
    for (const head of this.element.querySelectorAll<HTMLElement>('th[data-label]'))
      head.setAttribute('aria-sort', head.dataset.label === label ? direction : 'none');
  }
}
