import { formatScore, isValid } from '../../problem/score.js';
import { plural, printable } from '../../problem/text.js';
import { classOf, firstLine, formatMemory, formatPoints, formatTime, formatTotal, VERDICT_MARKS } from '../wording.js';
import type { Attempt, PageData, PageSubmission } from './data.js';
import { html, listCard, type Child } from './dom.js';

/** Heat runs along lightness as well as hue, and every cell also has its figure. */
function heat(score: number): { class: string; style: string } {
  return { class: score >= 100 ? 'heat full' : 'heat', style: `--heat: ${Math.round(score)}%` };
}

export function rankingView(data: PageData): Child[] {
  const subtasks = data.submissions[0]?.subtasks ?? [];
  const head = html(
    'tr',
    {},
    html('th', {}, '#'),
    html('th', { class: 'name' }, 'Submission'),
    html('th', {}, 'Total'),
    ...subtasks.map(({ subtask }) => html('th', {}, `Sub ${subtask}`)),
  );
  const rows = data.submissions.map((one, at) =>
    html(
      'tr',
      {},
      html('td', { class: 'quiet' }, String(one.rank)),
      html(
        'td',
        { class: 'name' },
        html('a', { href: `#${at}` }, one.name),
        one.failures && html('small', {}, one.failures),
      ),
      html('td', {}, html('strong', {}, formatPoints(one))),
      ...one.subtasks.map((subtask) =>
        html('td', heat((100 * subtask.points) / subtask.maxPoints), formatPoints(subtask)),
      ),
    ),
  );
  return [
    html('h1', {}, 'Ranking'),
    html(
      'p',
      { class: 'quiet' },
      `${plural(data.submissions.length, 'submission')} on ${plural(data.tests.length, 'test')}`,
    ),
    html('div', { class: 'card scroll' }, html('table', {}, html('thead', {}, head), html('tbody', {}, ...rows))),
    listCard(
      'Hardest tests',
      data.hardest.map(
        ({ name, meanScore, accepted }) =>
          `${printable(name)}: mean ${formatScore(meanScore)}%, accepted for ${accepted}`,
      ),
    ),
    listCard('Not graded', data.skipped),
  ];
}

function tile({ result }: Attempt, href: string): HTMLElement {
  const { name, verdict, score, captured, best, message } = result;
  const look = isValid(verdict) ? heat(score) : { class: 'heat failed' };
  return html(
    'a',
    {
      href,
      title: [firstLine(message), formatTime(result), formatMemory(result)].filter(Boolean).join(' · '),
      ...look,
    },
    html('small', {}, printable(name)),
    html('strong', {}, `${VERDICT_MARKS[classOf(verdict)]} ${isValid(verdict) ? `${captured}/${best}` : ''}`),
    html('small', {}, isValid(verdict) ? `${formatScore(score)}%` : verdict),
  );
}

export function submissionView(submission: PageSubmission, index: number, attempts: readonly Attempt[]): Child[] {
  const groups = [...submission.subtasks, undefined].map((subtask) => {
    const tiles = attempts.flatMap((attempt, at) =>
      attempt.result.subtask === (subtask?.subtask ?? null) ? [tile(attempt, `#${index}/${at}`)] : [],
    );
    const title = subtask ? `Subtask ${subtask.subtask}` : submission.subtasks.length > 0 ? 'For no points' : 'Tests';
    const heading = html(
      'h2',
      {},
      title,
      subtask && html('span', { class: 'quiet' }, `${formatPoints(subtask)} / ${subtask.maxPoints}`),
    );
    return tiles.length > 0 && html('section', {}, heading, html('div', { class: 'tiles' }, ...tiles));
  });
  return [
    html('h1', {}, submission.name, html('span', { class: 'total' }, formatTotal(submission))),
    html('p', { class: 'quiet' }, 'Each tile has the T-Rexes captured, out of the best known. Open one to replay it.'),
    submission.compileError !== null && html('pre', { class: 'card' }, submission.compileError),
    html('div', { class: 'card groups' }, ...groups),
    listCard('Notes', submission.notes),
  ];
}
