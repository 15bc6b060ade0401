import { realpathSync } from 'node:fs';
import { isValid } from '../../problem/score.js';
import { printable, printableLines, shorten } from '../../problem/text.js';
import type { Violation, Gate, GateResults } from '../../results/gates.js';
import { isBatch, skippedOf, submissionsOf, type GradeReport } from '../../results/reports.js';
import { isWithin, relativePosixPath } from '../../system/paths.js';
import { describeViolation, describeGaps, describeGate, describeTotals } from '../wording-gates.js';
import { listCaveats, fullMessage } from '../wording.js';

// GitHub's runner keeps 10 annotations of each level from a step, and cuts each at 4,096 characters.
const MAX_OF_A_LEVEL = 10;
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

/** GitHub counts a file's path from the workspace, whatever folder the step runs in. It can show none outside. */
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

/** One annotation for each failed gate, so that none can crowd out another. */
function ofGate(gate: Gate, { report, comparison }: GateResults): Annotation[] {
  if (gate.breaches.length === 0) return [];
  const lines = [
    ...gate.breaches.map((breach) => describeViolation(breach, isBatch(report))),
    ...(gate.name === 'baseline' && comparison ? describeTotals(comparison, isBatch(report)) : []),
  ];
  const title = GATE_TITLES[gate.breaches[0].kind] ?? `${describeGate(gate)} failed`;
  return [{ level: 'error', title, message: lines.join('\n') }];
}

/** The first failure of each kind in each submission comes before the second of any. */
function ofFailures(submissions: readonly GradeReport[], level: Severity): Annotation[] {
  const failures = submissions.flatMap(({ submission, path: file, compileError, tests }) => {
    if (compileError !== null)
      return [{ turn: 0, level, file, title: `${submission}: compile-error`, message: compileError }];
    const seen = new Map<string, number>();
    return tests
      .filter(({ verdict }) => !isValid(verdict))
      .map((test) => {
        const turn = seen.get(test.verdict) ?? 0;
        seen.set(test.verdict, turn + 1);
        return { turn, level, file, title: `${submission}, ${test.name}: ${test.verdict}`, message: fullMessage(test) };
      });
  });
  return failures.toSorted((a, b) => a.turn - b.turn);
}

function withinLimit(annotations: readonly Annotation[], level: Severity): readonly Annotation[] {
  const all = annotations.filter((one) => one.level === level);
  if (all.length <= MAX_OF_A_LEVEL) return all;
  const others = all.slice(MAX_OF_A_LEVEL - 1);
  const message = ['The job summary has more.', ...others.map(({ title }) => printable(title))].join('\n');
  return [...all.slice(0, MAX_OF_A_LEVEL - 1), { level, title: `${others.length} more ${level}s`, message }];
}

/** Workflow commands for all that makes a run fail or weakens its result, what matters most first. */
export function annotationLines(review: GateResults, workspace?: string): string[] {
  const { report, comparison, gates } = review;
  const batch = isBatch(report);
  const warning = (title: string, message: string, file?: string | null): Annotation => ({
    level: 'warning',
    title,
    message,
    file,
  });
  const annotations: Annotation[] = [
    ...gates.flatMap((gate) => ofGate(gate, review)),
    // To be a shard is nothing to warn of.
    ...listCaveats({ ...report, shard: null }).map((caveat) => warning('Not a full result', caveat)),
    ...(comparison ? describeGaps(comparison, batch) : []).map((gap) => warning('Not compared', gap)),
    ...skippedOf(report).map(({ path, reason, cause }): Annotation => ({
      level: cause === 'judge' ? 'error' : 'warning',
      title: `${path}: not graded`,
      message: reason,
    })),
    ...ofFailures(submissionsOf(report), batch ? 'warning' : 'error'),
    ...submissionsOf(report).flatMap(({ submission, path, diagnoses = [] }) =>
      diagnoses.map(({ code, message }) => warning(`${submission}: ${code}`, message, path)),
    ),
  ];
  return [...withinLimit(annotations, 'error'), ...withinLimit(annotations, 'warning')].map(({ file, ...rest }) =>
    workflowCommand({ ...rest, file: file && workspace ? locateInWorkspace(file, workspace) : file }),
  );
}
