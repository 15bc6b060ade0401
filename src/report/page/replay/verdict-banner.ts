import { excerptOf, type Excerpt } from '../../../problem/parse/excerpt.js';
import { assess } from '../../../problem/judge.js';
import type { Park, Plan } from '../../../problem/park.js';
import { formatScore, isValid } from '../../../problem/score.js';
import type { TestReport } from '../../../results/reports.js';
import { classifyResult, labelResult } from '../../wording.js';
import type { PageResult } from '../data.js';
import { fill, html, mutedText, type Child } from '../dom.js';
import { parseValidPlan } from './panel.js';

/** The result of the submitted plan, or of the plan in the editor. */
export interface PageVerdict extends Pick<TestReport, 'verdict' | 'score' | 'message' | 'warnings'> {
  readonly plan?: Plan;
  readonly excerpt?: Excerpt;
}

export function asSubmitted(park: Park, { result, output }: PageResult): PageVerdict {
  return {
    ...result,
    plan: isValid(result.verdict) ? parseValidPlan(park, output.text) : undefined,
    excerpt: result.verdict === 'invalid' ? output.excerpt : undefined,
  };
}

export function judgeText(park: Park, text: string, best: number, strict: boolean): PageVerdict {
  const { assessment, plan, faultLine } = assess(park, text, best, { strict });
  return { ...assessment, plan, excerpt: faultLine === undefined ? undefined : excerptOf(text, faultLine) };
}

function excerptBlock({ firstLine, faultLine, lines }: Excerpt): HTMLElement {
  const numbered = lines.map((line, at) =>
    html(firstLine + at === faultLine ? 'mark' : 'span', {}, `${String(firstLine + at).padStart(4)} │ ${line}`),
  );
  return html('pre', { class: 'excerpt' }, ...numbered);
}

/** Pass `submitted` with an edited plan, so that the banner also shows the score that counts. */
export function showVerdict(banner: HTMLElement, judged: PageVerdict, submitted?: PageVerdict): void {
  const { score, message, warnings, excerpt } = judged;
  banner.className = `card verdict ${classifyResult(judged)}`;
  fill(
    banner,
    html('strong', {}, `${labelResult(judged)} ${formatScore(score)}%`),
    html('span', {}, message),
    submitted && mutedText(` · edited; the submitted output scores ${formatScore(submitted.score)}%`),
    excerpt && excerptBlock(excerpt),
    ...warnings.map((warning) => html('small', {}, `warning: ${warning}`)),
  );
}

/** Shows the hints and stderr of the submitted output. They stay visible while the plan is edited. */
export function runDetails({ verdict, hints = [], stderr }: TestReport): Child {
  if (hints.length === 0 && !stderr) return null;
  const opened: Record<string, string> = isValid(verdict) ? {} : { open: '' };
  return html(
    'section',
    { class: 'card run' },
    ...hints.map((hint) => html('p', { class: 'hint' }, mutedText('Only a guess, from this one test: '), hint)),
    stderr && html('details', opened, html('summary', {}, "The end of the program's stderr"), html('pre', {}, stderr)),
  );
}
