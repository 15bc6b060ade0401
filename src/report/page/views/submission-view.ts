import { formatScore, isValid } from '../../../problem/score.js';
import { printable } from '../../../problem/text.js';
import { classifyResult, formatMemory, formatPoints, formatTime, formatTotal, VERDICT_MARKS } from '../../wording.js';
import type { PageResult, PageData, PageSubmission } from '../data.js';
import { html, listCard, mutedText, type Child } from '../dom.js';
import { openDraft } from '../editing/draft.js';
import { heatOf, nameOf } from './labels.js';
import { linkTo } from '../link.js';

function tile({ tests }: PageData, submission: string, attempt: PageResult): HTMLElement {
  const { result } = attempt;
  const { name, verdict, score, captured, best, message } = result;
  const valid = isValid(verdict);
  return html(
    'a',
    {
      href: linkTo({ submission, test: name }),
      title: [message, formatTime(result), formatMemory(result)].filter(Boolean).join(' · '),
      ...heatOf(valid ? captured : verdict, best),
    },
    html('small', {}, printable(name)),
    html('strong', {}, `${VERDICT_MARKS[classifyResult(result)]} ${formatScore(score)}%`),
    html('small', {}, valid ? `captured ${captured}` : verdict),
    valid && html('small', {}, `best ${best}`),
    openDraft(submission, tests[attempt.test], attempt.output.text).isEdited && html('em', {}, 'edited'),
  );
}

function testTiles(data: PageData, { key, subtasks }: PageSubmission, attempts: readonly PageResult[]): Child[] {
  const groups = [...subtasks, undefined].map((subtask) => {
    const tiles = attempts
      .filter(({ result }) => result.subtask === (subtask?.subtask ?? null))
      .map((attempt) => tile(data, key, attempt));
    const title = subtask ? `Subtask ${subtask.subtask}` : subtasks.length > 0 ? 'For no points' : 'Tests';
    const heading = html('h2', {}, title, subtask && mutedText(`${formatPoints(subtask)} / ${subtask.maxPoints}`));
    return tiles.length > 0 && html('section', {}, heading, html('div', { class: 'tiles' }, ...tiles));
  });
  return [
    html(
      'p',
      { class: 'quiet' },
      'A test scores the T-Rexes you captured, as a share of what the best plan captures. Open one to replay it.',
    ),
    html('div', { class: 'card groups' }, ...groups),
  ];
}

function compileFailure(compilerOutput: string): Child {
  return html(
    'section',
    { class: 'card verdict failed' },
    html('strong', {}, `${VERDICT_MARKS.failed} compile-error`),
    'The program did not compile, so no test was run. The compiler said:',
    html('pre', {}, compilerOutput),
  );
}

function failureCard({ cause, hint }: NonNullable<PageSubmission['failure']>, showsHint: boolean): Child {
  return html(
    'section',
    { class: 'card verdict failed cause' },
    html('strong', {}, 'What went wrong'),
    cause,
    showsHint && hint !== undefined && html('p', {}, `Hint: ${hint}`),
  );
}

export function submissionView(
  data: PageData,
  submission: PageSubmission,
  attempts: readonly PageResult[],
  comparison: Child,
): Child[] {
  const { diagnoses, compileError, notes, main, failure } = submission;
  return [
    html('h1', {}, html('span', {}, ...nameOf(submission)), html('span', { class: 'total' }, formatTotal(submission))),
    main !== undefined && html('p', { class: 'quiet program' }, 'Program: ', html('code', {}, main)),
    failure && compileError === null && failureCard(failure, diagnoses.length === 0),
    ...diagnoses.map((message) =>
      html('p', { class: 'card verdict partial diagnosis' }, html('strong', {}, 'Likely mistake'), message),
    ),
    comparison,
    ...(compileError === null ? testTiles(data, submission, attempts) : [compileFailure(compileError)]),
    listCard('Notes', notes),
  ];
}
