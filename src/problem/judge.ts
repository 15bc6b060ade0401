import { countCaptured } from './simulate/capture.js';
import type { Content } from './parse/encoding.js';
import type { FaultCode } from './fault.js';
import { hintsFor } from './hints/misreadings.js';
import type { Park, Plan } from './park.js';
import { parsePlan, type ParsePlanOptions } from './parse/parse-plan.js';
import { replay, type RexFate } from './simulate/replay.js';
import { formatDiagnostic } from './parse/scanner.js';
import { scorePlan } from './score.js';
import { countRexes } from './text.js';

export interface JudgeOptions extends ParsePlanOptions {
  /** The output's name, for messages. */
  readonly file?: string;
}

export interface Assessment {
  readonly verdict: 'accepted' | 'partial' | 'invalid';
  /** Null for an accepted plan. */
  readonly code?: FaultCode | null;
  /** A percentage, unrounded. */
  readonly score: number;
  readonly captured: number;
  readonly best: number;
  readonly message: string;
  readonly warnings: readonly string[];
  /** Possible misreadings of the format, on this plan's evidence alone. */
  readonly hints: readonly string[];
}

export interface Judgement extends Assessment {
  /** Empty for an invalid plan. */
  readonly rexes: readonly RexFate[];
}

function describeCapture(captured: number, best: number, rexes: number): string {
  const count = `captured ${captured} of ${countRexes(rexes)}`;
  if (captured === best) return count;
  return captured < best ? `${count}; the reference captures ${best}` : `${count}, beating the reference's ${best}`;
}

export interface Assessed {
  readonly assessment: Assessment;
  /** A valid output has `plan`. An invalid output has `faultLine`, the number of the line with the fault. */
  readonly plan?: Plan;
  readonly faultLine?: number;
}

/** Like `judge`, but without the T-Rexes' fates, so it is cheap enough for thousands of outputs. */
export function assess(park: Park, output: Content, best: number, options: JudgeOptions = {}): Assessed {
  const parsed = parsePlan(park, output, options);
  const warnings = parsed.warnings.map((warning) => formatDiagnostic(warning, options.file));
  if (!parsed.valid) {
    const message = formatDiagnostic(parsed.fault, options.file);
    const { code, line } = parsed.fault;
    return {
      assessment: { verdict: 'invalid', code, score: 0, captured: 0, best, message, warnings, hints: [] },
      faultLine: line,
    };
  }
  const { plan } = parsed;
  const captured = countCaptured(park, plan);
  const { verdict, score } = scorePlan(captured, best);
  const message = describeCapture(captured, best, park.rexes.length);
  const hints = verdict === 'partial' ? hintsFor(park, plan, captured) : [];
  const code = verdict === 'partial' ? 'fewer-captured' : null;
  return { assessment: { verdict, code, score, captured, best, message, warnings, hints }, plan };
}

/** Judges an output against `best`, the number that the reference captures, and says what became of each T-Rex. */
export function judge(park: Park, output: Content, best: number, options: JudgeOptions = {}): Judgement {
  const { assessment, plan } = assess(park, output, best, options);
  return { ...assessment, rexes: plan ? replay(park, plan) : [] };
}
