// The page's entry point. The address is #SUBMISSION/TEST, so that links and the back button work from disk.
import type { Attempt, PageData, PageSubmission } from './data.js';
import { fill, html, type Child } from './dom.js';
import { rankingView, submissionView } from './overview.js';
import { replayView } from './replay-view.js';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const trail = html('nav');
const view = html('main');
let leaving: AbortController = new AbortController();

async function unpack({ attempts }: PageSubmission): Promise<Attempt[]> {
  const bytes = Uint8Array.from(atob(attempts), (character) => character.charCodeAt(0));
  return (await new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')),
  ).json()) as Attempt[];
}

async function render(): Promise<void> {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const [first, second] = location.hash
    .slice(1)
    .split('/')
    .map((part) => Number.parseInt(part));
  const index = data.kind === 'batch' ? first : 0;
  const submission: PageSubmission | undefined = data.submissions[index];
  const attempts = submission ? await unpack(submission) : [];
  if (signal.aborted) return;
  const at = data.kind === 'replay' ? 0 : second;
  const attempt: Attempt | undefined = attempts[at];

  const sibling = (other: number, words: string): Child =>
    other in attempts && html('a', { href: `#${index}/${other}` }, words);
  fill(
    trail,
    html('span', { class: 'brand' }, 'Blackout'),
    data.kind === 'batch' && submission && html('a', { href: '#' }, 'Ranking'),
    attempt &&
      (data.kind === 'replay' ? html('span', {}, submission.name) : html('a', { href: `#${index}` }, submission.name)),
    attempt && html('span', { class: 'siblings' }, sibling(at - 1, '‹ Previous test'), sibling(at + 1, 'Next test ›')),
  );
  const content = attempt
    ? replayView(data.tests[attempt.test], attempt, data.strict, signal)
    : submission
      ? submissionView(submission, index, attempts)
      : rankingView(data);
  fill(view, ...data.caveats.map((caveat) => html('p', { class: 'card verdict partial' }, caveat)), ...content);
  scrollTo(0, 0);
}

document.body.append(trail, view);
addEventListener('hashchange', () => void render());
void render();
