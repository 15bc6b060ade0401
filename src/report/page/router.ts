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
  readonly trail: readonly Child[];
  readonly content: readonly Child[];
}

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const trail = html('nav');
const main = html('main');
const scrolls: Map<string, number> = new Map();
let leaving: AbortController = new AbortController();
/** Built once, so that its order and search are still there on the way back. */
let ranking: Child[] | undefined;

const notice = (words: string): Child => html('p', { class: 'card notice' }, words);
const lacking = (what: string, name: string | undefined): Child =>
  name !== undefined && notice(`This report has no ${what} "${printable(name)}".`);

async function currentPlace(): Promise<PageLocation> {
  const positions = positionsOf(location.hash);
  if (!positions) return parseLocation(location.hash);
  const submission: PageSubmission | undefined = data.submissions[data.class ? positions.submission : 0];
  if (!submission) return {};
  const attempts = await unpack(submission.attempts);
  const place = { submission: submission.key, test: attempts[positions.test ?? -1]?.result.name };
  replaceLocation(place);
  return place;
}

function siblings(attempts: readonly PageResult[], at: number, submission: string): Child {
  const sibling = (other: number, words: string): Child =>
    other in attempts && link(linkTo({ submission, test: attempts[other].result.name }), words);
  return html('span', { class: 'siblings' }, sibling(at - 1, '‹ Previous test'), sibling(at + 1, 'Next test ›'));
}

async function viewOf(place: PageLocation, signal: AbortSignal): Promise<View> {
  const home = data.class && link('#', 'Ranking');
  const submission = data.class ? data.submissions.find(({ key }) => key === place.submission) : data.submissions[0];
  if (!submission) {
    const unknown = lacking('submission', place.submission);
    const at = data.tests.findIndex(({ name }) => name === place.test);
    if (at >= 0) return { trail: [home], content: [unknown, ...testView(data, at)] };
    ranking ??= classView(data, await comparisonCard(data));
    return { trail: [], content: [unknown || lacking('test', place.test), ...ranking] };
  }
  const attempts = await unpack(submission.attempts);
  const at = data.loneReplay ? 0 : attempts.findIndex(({ result }) => result.name === place.test);
  if (at < 0) {
    const comparison = await comparisonCard(data, submission.key);
    return {
      trail: [home],
      content: [lacking('test', place.test), ...submissionView(data, submission, attempts, comparison)],
    };
  }
  const { key } = submission;
  const name = nameOf(submission);
  const owner = data.loneReplay ? html('span', {}, ...name) : link(linkTo({ submission: key }), ...name);
  return {
    trail: [home, owner, siblings(attempts, at, key)],
    content: signal.aborted ? [] : replayView(data, key, attempts[at], place, signal),
  };
}

async function render(): Promise<void> {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const place = await currentPlace();
  const view = await viewOf(place, signal);
  if (signal.aborted) return;
  fill(trail, html('span', { class: 'brand' }, 'Blackout'), ...view.trail);
  fill(main, ...data.caveats.map(notice), ...view.content);
  const key = linkTo({ submission: place.submission, test: place.test });
  scrollTo(0, scrolls.get(key) ?? 0);
  signal.addEventListener('abort', () => scrolls.set(key, scrollY));
}

history.scrollRestoration = 'manual';
document.body.append(trail, main);
addEventListener('hashchange', () => void render());
void render();
