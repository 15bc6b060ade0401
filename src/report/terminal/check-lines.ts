import type { ChalkInstance } from 'chalk';
import type { CheckReport, TestReport } from '../../results/reports.js';
import type { Excerpt } from '../../problem/parse/excerpt.js';
import { describeFate, describeLateDrop } from '../../problem/simulate/explain.js';
import type { RexFate } from '../../problem/simulate/replay.js';
import { describeSquare } from '../../problem/park.js';
import { formatScore } from '../../problem/score.js';
import { classifyResult } from '../wording.js';

/** Paints text in the colour of a result. A valid plan that scores 0 is red, like any other 0. */
export function paintResult(
  paint: ChalkInstance,
  result: Pick<TestReport, 'verdict' | 'score'>,
  text: string = result.verdict,
): string {
  return paint[({ accepted: 'green', partial: 'yellow', failed: 'red' } as const)[classifyResult(result)]](text);
}

/** Marks a program's or compiler's lines as a quotation, so that they cannot pass for the judge's own. */
function quoted(paint: ChalkInstance, text: string): string[] {
  return text.split('\n').map((line) => `  ${paint.dim('│')} ${line}`);
}

export function compileErrorLines(paint: ChalkInstance, compilerOutput: string, where: string = ''): string[] {
  return [`${paint.red('compile-error')}${where}:`, ...quoted(paint, compilerOutput)];
}

export function stderrLines(
  paint: ChalkInstance,
  stderr: string | undefined,
  title: string = "The program's stderr:",
): string[] {
  return stderr ? [title, ...quoted(paint, stderr)] : [];
}

/** Describes a run that produced no output to judge. */
export function failureLines(
  paint: ChalkInstance,
  { verdict, message, stderr, hints = [] }: Pick<TestReport, 'verdict' | 'message' | 'stderr' | 'hints'>,
): string[] {
  return [
    ...stderrLines(paint, stderr === message ? '' : stderr),
    `${paint.bold(paint.red(verdict))} ${paint.bold('0%')}: ${message}`,
    ...hints.map((hint) => `${paint.cyan('hint:')} ${hint}`),
  ];
}

function rexLines(paint: ChalkInstance, rex: RexFate, index: number): string[] {
  const fate = (rex.escapeHour === null ? paint.green : paint.yellow)(describeFate(rex));
  return [
    `T-Rex ${index + 1} (${describeSquare(rex)}): ${fate}`,
    ...(rex.lateDrop ? [`  ${describeLateDrop(rex.lateDrop)}`] : []),
  ];
}

function excerptLines(paint: ChalkInstance, { firstLine, faultLine, lines }: Excerpt): string[] {
  const width = String(firstLine + lines.length).length;
  return lines.map((text, at) => {
    const line = `${String(firstLine + at).padStart(width)} │ ${text}`;
    return firstLine + at === faultLine ? paint.red(`> ${line}`) : paint.dim(`  ${line}`);
  });
}

export function checkLines(paint: ChalkInstance, report: CheckReport, excerpt?: Excerpt): string[] {
  const { verdict, score, message, best, optimal } = report;
  const proofStatus = optimal ? 'proven optimal' : 'not proven optimal; try check --prove';
  return [
    `${paint.bold(paintResult(paint, report))} ${paint.bold(`${formatScore(score)}%`)}: ${message}`,
    ...(excerpt ? excerptLines(paint, excerpt) : []),
    ...report.rexes.flatMap((rex, index) => rexLines(paint, rex, index)).map((line) => `  ${line}`),
    ...report.hints.map((hint) => `${paint.cyan('hint:')} ${hint}`),
    ...report.warnings
      .filter((warning) => !message.startsWith(warning))
      .map((warning) => `${paint.yellow('warning:')} ${warning}`),
    ...(verdict === 'invalid' ? [] : [paint.dim(`The reference captures ${best} (${proofStatus}).`)]),
  ];
}
