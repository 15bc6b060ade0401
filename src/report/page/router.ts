// The page's entry point: it shows the view that the address names.
import { printable } from '../../problem/text.js';
import { classView } from './views/class-view.js';
import { comparisonCard } from './views/comparison-card.js';
import type { PageResult, PageData, PageSubmission } from './data.js';
import { fill, html, link, type Child } from './dom.js';
import { nameOf } from './views/labels.js';
import { linkTo, parseLocation, positionsOf, replaceLocation, type PageLocation } from './link.js';
import { replayView } from './views/replay-view.js';
import { submissionView } from './views/submission-view.js';
import { testView } from './views/test-view.js';
import { unpack } from './unpack.js';

interface View {
  readonly breadcrumbs: readonly Child[];
  readonly content: readonly Child[];
}

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const breadcrumbs = html('nav');
const main = html('main');
const scrollPositions: Map<string, number> = new Map();
let viewLifetime: AbortController = new AbortController();
/** The ranking is built once, so that it keeps its sort order and search when the user comes back to it. */
let ranking: Child[] | undefined;

const notice = (text: string): Child => html('p', { class: 'card notice' }, text);
const notFoundNotice = (what: string, name: string | undefined): Child =>
  name !== undefined && notice(`This report has no ${what} "${printable(name)}".`);

async function currentLocation(): Promise<PageLocation> {
  const positions = positionsOf(location.hash);
  if (!positions) return parseLocation(location.hash);
  const submission: PageSubmission | undefined = data.submissions[data.class ? positions.submission : 0];
  if (!submission) return {};
  const attempts = await unpack(submission.attempts);
  const target = { submission: submission.key, test: attempts[positions.test ?? -1]?.result.name };
  replaceLocation(target);
  return target;
}

function siblings(attempts: readonly PageResult[], at: number, submission: string): Child {
  const sibling = (other: number, text: string): Child =>
    other in attempts && link(linkTo({ submission, test: attempts[other].result.name }), text);
  return html('span', { class: 'siblings' }, sibling(at - 1, '‹ Previous test'), sibling(at + 1, 'Next test ›'));
}

async function viewOf(target: PageLocation, signal: AbortSignal): Promise<View> {
  const home = data.class && link('#', 'Ranking');
  const submission = data.class ? data.submissions.find(({ key }) => key === target.submission) : data.submissions[0];
  if (!submission) {
    const unknown = notFoundNotice('submission', target.submission);
    const at = data.tests.findIndex(({ name }) => name === target.test);
    if (at >= 0) return { breadcrumbs: [home], content: [unknown, ...testView(data, at)] };
    ranking ??= classView(data, await comparisonCard(data));
    return { breadcrumbs: [], content: [unknown || notFoundNotice('test', target.test), ...ranking] };
  }
  const attempts = await unpack(submission.attempts);
  const at = data.isSingleReplay ? 0 : attempts.findIndex(({ result }) => result.name === target.test);
  if (at < 0) {
    const comparison = await comparisonCard(data, submission.key);
    return {
      breadcrumbs: [home],
      content: [notFoundNotice('test', target.test), ...submissionView(data, submission, attempts, comparison)],
    };
  }
  const { key } = submission;
  const name = nameOf(submission);
  const owner = data.isSingleReplay ? html('span', {}, ...name) : link(linkTo({ submission: key }), ...name);
  return {
    breadcrumbs: [home, owner, siblings(attempts, at, key)],
    content: signal.aborted ? [] : replayView(data, key, attempts[at], target, signal),
  };
}

async function render(): Promise<void> {
  viewLifetime.abort();
  const { signal } = (viewLifetime = new AbortController());
  const target = await currentLocation();
  const view = await viewOf(target, signal);
  if (signal.aborted) return;
  fill(breadcrumbs, html('span', { class: 'brand' }, 'Blackout'), ...view.breadcrumbs);
  fill(main, ...data.caveats.map(notice), ...view.content);
  const key = linkTo({ submission: target.submission, test: target.test });
  scrollTo(0, scrollPositions.get(key) ?? 0);
  signal.addEventListener('abort', () => scrollPositions.set(key, scrollY));
}

history.scrollRestoration = 'manual';
document.body.append(breadcrumbs, main);
addEventListener('hashchange', () => void render());
void render();
