import { formatScore } from '../../../problem/score.js';
import { plural, printable } from '../../../problem/text.js';
import { ClassTable, subtaskColumns, testColumns, type Row } from './class-table.js';
import type { PageClass, PageToCheckEntry, PageData } from '../data.js';
import { html, link, listCard, mutedText, tabs, type Child } from '../dom.js';
import { nameOf } from './labels.js';
import { linkTo } from '../link.js';

/** Removes accents and case, so that "zoe" finds Zoé. */
function normaliseForSearch(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** Returns a scrolling box that restores its scroll position, which the browser resets when the box leaves the page. */
function scroller(content: HTMLElement): HTMLElement {
  const box = html('div', { class: 'scroll' }, content);
  let position: ScrollToOptions = {};
  box.addEventListener('scroll', () => (position = { left: box.scrollLeft, top: box.scrollTop }));
  new ResizeObserver(() => box.scrollTo(position)).observe(box);
  return box;
}

function rankingCard(data: PageData, { standings }: PageClass): Child {
  const rows = data.submissions.map((submission, at): Row => ({ submission, standing: standings[at] }));
  const texts = new Map(
    rows.map((row) => [row, normaliseForSearch([row.submission.name, row.submission.key, row.standing.id].join(' '))]),
  );
  const table = new ClassTable(rows);
  const details = [subtaskColumns(data), testColumns(data)];
  const found = html('span', { class: 'quiet', role: 'status' });
  const search = html('input', { type: 'search', placeholder: 'Search by name or id', 'aria-label': 'Search' });
  const key = html('p', { class: 'quiet', hidden: '' }, 'Each cell has the T-Rexes captured. Open one to replay it.');
  search.addEventListener('input', () => {
    const words = normaliseForSearch(search.value).split(/\s+/).filter(Boolean);
    const count = table.filter((row) => words.every((word) => texts.get(row)?.includes(word)));
    found.textContent = words.length === 0 ? '' : `${count} of ${rows.length}`;
  });
  const choice = tabs(['By subtask', 'By test'], (at) => {
    table.show(details[at]);
    key.hidden = at === 0;
  });
  table.show(details[0]);
  return html(
    'section',
    { class: 'card ranking' },
    html('div', { class: 'row' }, search, found, choice),
    key,
    scroller(table.element),
  );
}

function choiceLine({ text, pick }: PageToCheckEntry['choices'][number]): Child {
  return html('div', { class: 'choice' }, html('span', {}, text), pick !== undefined && html('code', {}, pick));
}

function toCheckLine({ person, key, path, text, choices }: PageToCheckEntry): Child[] {
  if (!person) return [text];
  const name = html('strong', {}, ...nameOf(person));
  return [
    key === undefined ? name : link(linkTo({ submission: key }), name),
    `: ${text}`,
    path !== undefined && path !== person.name && html('small', { class: 'quiet' }, path),
    ...choices.map(choiceLine),
  ];
}

function sideCards({ submissions }: PageData, { hardest, duplicates }: PageClass): Child[] {
  const byKey = new Map(submissions.map((one) => [one.key, one]));
  const person = (key: string): Child => {
    const submission = byKey.get(key);
    return submission ? link(linkTo({ submission: key }), ...nameOf(submission)) : printable(key);
  };
  return [
    listCard(
      'Hardest tests',
      hardest.map(({ name, meanScore, accepted }) => [
        link(linkTo({ test: name }), printable(name)),
        `: mean ${formatScore(meanScore)}%, ${accepted} accepted`,
      ]),
    ),
    listCard(
      'Alike',
      duplicates.map(({ submissions: keys, reason }) => [
        ...keys.flatMap((key, at) => [at > 0 && ', ', person(key)]),
        `: ${reason}`,
      ]),
      html('p', { class: 'quiet' }, 'This changes no score.'),
    ),
  ];
}

export function classView(data: PageData, comparison: Child): Child[] {
  if (!data.class) return [];
  const { ungraded, toCheck, ignored, duplicates } = data.class;
  const facts = [
    `${plural(data.submissions.length, 'submission')} on ${plural(data.tests.length, 'test')}`,
    ungraded > 0 && `${ungraded} not graded`,
    duplicates.length > 0 && `${plural(duplicates.length, 'group')} alike`,
  ];
  return [
    html('h1', {}, 'Ranking', mutedText(facts.filter(Boolean).join(' · '))),
    ignored.length > 0 && html('p', { class: 'quiet ignored' }, `Ignored: ${ignored.join(' · ')}`),
    toCheck.length > 0 && html('div', { class: 'to-check' }, listCard('To check', toCheck.map(toCheckLine))),
    comparison,
    html(
      'div',
      { class: 'classroom' },
      data.submissions.length > 0 && rankingCard(data, data.class),
      html('div', { class: 'columns' }, ...sideCards(data, data.class)),
    ),
  ];
}
