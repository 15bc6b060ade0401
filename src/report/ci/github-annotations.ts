import { realpathSync } from 'node:fs';
import { isValid } from '../../problem/score.js';
import { printable, printableLines, shorten } from '../../problem/text.js';
import type { Violation, Gate, GateResults } from '../../results/gates.js';
import { isBatch, skippedOf, submissionsOf, type GradeReport } from '../../results/reports.js';
import { isWithin, relativePosixPath } from '../../system/paths.js';
import { describeViolation, describeGaps, describeGate, describeTotals } from '../wording-gates.js';
import { listCaveats, fullMessage } from '../wording.js';

// GitHub's runner keeps 10 annotations of each level from a step, and cuts each at 4,096 characters.
const MAX_ANNOTATIONS_PER_LEVEL = 10;
const MAX_MESSAGE_LENGTH = 4000;
const MAX_TITLE_LENGTH = 200;

type Severity = 'error' | 'warning';

interface Annotation {
  readonly level: Severity;
  readonly title: string;
  readonly message: string;
  readonly file?: string | null;
}

const GATE_TITLES: Partial<Record<Violation['kind'], string>> = {
  'low-score': 'Score too low',
  lost: 'Worse than the baseline',
  worse: 'Worse than the baseline',
  'total-fell': 'Worse than the baseline',
};

const percentEncode = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/** GitHub resolves paths from the workspace, whatever folder the step runs in. It cannot annotate a file outside. */
function locateInWorkspace(file: string, workspace: string): string | undefined {
  const within = (root: string): string | undefined =>
    isWithin(root, file) ? relativePosixPath(root, file) : undefined;
  try {
    // The current folder is known only by its real path, and the workspace may be named through a link.
    return within(workspace) ?? within(realpathSync(workspace));
  } catch {
    return undefined;
  }
}

function workflowCommand({ level, title, message, file }: Annotation): string {
  const properties = Object.entries({ ...(file ? { file } : {}), title: shorten(title, MAX_TITLE_LENGTH) });
  const written = properties.map(([name, value]) => `${name}=${printable(value).replace(/[%:,]/g, percentEncode)}`);
  const text = shorten(printableLines(message), MAX_MESSAGE_LENGTH).replace(/[%\n]/g, percentEncode);
  return `::${level} ${written.join(',')}::${text}`;
}

/** A failed gate gets only one annotation, so that its violations cannot crowd out another gate. */
function gateAnnotations(gate: Gate, { report, comparison }: GateResults): Annotation[] {
  if (gate.violations.length === 0) return [];
  const lines = [
    ...gate.violations.map((violation) => describeViolation(violation, isBatch(report))),
    ...(gate.name === 'baseline' && comparison ? describeTotals(comparison, isBatch(report)) : []),
  ];
  const title = GATE_TITLES[gate.violations[0].kind] ?? `${describeGate(gate)} failed`;
  return [{ level: 'error', title, message: lines.join('\n') }];
}

/** Annotates the failed tests. Each submission's first failure with each verdict comes before any repeat. */
function failureAnnotations(submissions: readonly GradeReport[], level: Severity): Annotation[] {
  const failures = submissions.flatMap(({ submission, path: file, compileError, tests }) => {
    if (compileError !== null)
      return [{ occurrence: 0, level, file, title: `${submission}: compile-error`, message: compileError }];
    const seen = new Map<string, number>();
    return tests
      .filter(({ verdict }) => !isValid(verdict))
      .map((test) => {
        const occurrence = seen.get(test.verdict) ?? 0;
        seen.set(test.verdict, occurrence + 1);
        return {
          occurrence,
          level,
          file,
          title: `${submission}, ${test.name}: ${test.verdict}`,
          message: fullMessage(test),
        };
      });
  });
  return failures.toSorted((a, b) => a.occurrence - b.occurrence);
}

function withinLimit(annotations: readonly Annotation[], level: Severity): readonly Annotation[] {
  const all = annotations.filter((one) => one.level === level);
  if (all.length <= MAX_ANNOTATIONS_PER_LEVEL) return all;
  const others = all.slice(MAX_ANNOTATIONS_PER_LEVEL - 1);
  const message = ['The job summary has more.', ...others.map(({ title }) => printable(title))].join('\n');
  return [...all.slice(0, MAX_ANNOTATIONS_PER_LEVEL - 1), { level, title: `${others.length} more ${level}s`, message }];
}

/** Returns a workflow command for everything that fails a run or weakens its result, most important first. */
export function annotationLines(results: GateResults, workspace?: string): string[] {
  const { report, comparison, gates } = results;
  const batch = isBatch(report);
  const warning = (title: string, message: string, file?: string | null): Annotation => ({
    level: 'warning',
    title,
    message,
    file,
  });
  const annotations: Annotation[] = [
    ...gates.flatMap((gate) => gateAnnotations(gate, results)),
    // Being a shard needs no warning.
    ...listCaveats({ ...report, shard: null }).map((caveat) => warning('Not a full result', caveat)),
    ...(comparison ? describeGaps(comparison, batch) : []).map((gap) => warning('Not compared', gap)),
    ...skippedOf(report).map(({ path, reason, cause }): Annotation => ({
      level: cause === 'judge' ? 'error' : 'warning',
      title: `${path}: not graded`,
      message: reason,
    })),
    ...failureAnnotations(submissionsOf(report), batch ? 'warning' : 'error'),
    ...submissionsOf(report).flatMap(({ submission, path, diagnoses = [] }) =>
      diagnoses.map(({ code, message }) => warning(`${submission}: ${code}`, message, path)),
    ),
  ];
  return [...withinLimit(annotations, 'error'), ...withinLimit(annotations, 'warning')].map(({ file, ...rest }) =>
    workflowCommand({ ...rest, file: file && workspace ? locateInWorkspace(file, workspace) : file }),
  );
}
