import type { Review } from '../results/gates.js';
import { isBatch, submissionsOf } from '../results/reports.js';
import { isValid } from '../problem/score.js';
import { printable } from '../problem/text.js';
import { describeBreach } from './wording-gates.js';

/** GitHub shows only a few annotations from each step. */
const MOST_ANNOTATIONS = 50;

const percentEncode = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

function annotation(level: 'error' | 'warning', title: string, message: string, file?: string | null): string {
  const properties = Object.entries({ ...(file ? { file } : {}), title });
  const written = properties.map(([name, value]) => `${name}=${printable(value).replace(/[%:,]/g, percentEncode)}`);
  return `::${level} ${written.join(',')}::${message.replace(/[%\r\n]/g, percentEncode)}`;
}

/** Workflow commands for all that makes a run fail, what matters most first. */
export function annotationLines({ report, gates }: Review): string[] {
  const level = isBatch(report) ? 'warning' : 'error';
  const failures = submissionsOf(report).flatMap(({ submission, path, compileError, tests }) => {
    if (compileError !== null) return [annotation(level, `${submission}: compile-error`, compileError, path)];
    return tests
      .filter(({ verdict }) => !isValid(verdict))
      .map(({ name, verdict, message }) => annotation(level, `${submission}, ${name}: ${verdict}`, message, path));
  });
  return [
    ...gates.flatMap(({ name, breaches }) =>
      breaches.map((breach) =>
        annotation(
          'error',
          name === 'min-score' ? 'Score too low' : 'Worse than the baseline',
          describeBreach(breach, isBatch(report)),
        ),
      ),
    ),
    ...(isBatch(report) ? report.skipped : []).map(({ path, reason, cause }) =>
      annotation(cause === 'judge' ? 'error' : 'warning', `${path}: not graded`, reason),
    ),
    ...failures,
  ].slice(0, MOST_ANNOTATIONS);
}

/** Keeps the runner from taking users' text for a workflow command. The escapes are valid in JSON strings too. */
export function defuseWorkflowCommands(text: string): string {
  return text.replaceAll('##[', '#\\u0023[').replace(/^(\s*)::/gm, '$1\\u003a:');
}
