import { packageText } from '../system/package.js';
import { statementPdf } from './statement.js';
import { checkerFor, flatFiles, testFiles, weightedTests, type Format } from './exported-task.js';

/** Returns CMS's score type and its parameters. `weights` must be in the alphabetical order of the tests' names. */
function scoringOf(weights: readonly number[]): { type: string; parameters: string } {
  if (weights.every((points) => points === weights[0])) return { type: 'Sum', parameters: String(weights[0]) };
  // CMS has no sum within a group, so each test is a group of its own.
  return { type: 'GroupMin', parameters: JSON.stringify(weights.map((points) => [points, 1])) };
}

/** The layout of CMS's italy_yaml loader. */
export const cms: Format = {
  files(task) {
    const tests = weightedTests(task);
    const manualScoring = scoringOf(tests.map(({ points }) => points));
    // The loader names the tests 000, 001 and so on, and as text 1000 comes before 101.
    const names = tests.map((_, at) => String(at).padStart(3, '0')).toSorted();
    const scoring = scoringOf(names.map((name) => tests[Number(name)].points));
    const numbered = tests.flatMap(({ input, answer }, at) => [
      [`input/input${at}.txt`, input],
      [`output/output${at}.txt`, answer],
    ]);
    return {
      'check/checker': packageText('judge', 'export', 'checker.py'),
      ...Object.fromEntries(numbered),
      'statement/statement.pdf': statementPdf(task),
      ...testFiles('att', [task.sample]),
      ...flatFiles(checkerFor('CMS'), task),
      'README.md': `# Blackout for CMS

Run \`cmsImportTask -c CONTEST_ID FOLDER\` on this folder. There is nothing to compile or to set.

\`check/checker\` scores the plans. Never remove it: CMS would then compare outputs with diff, and give wrong scores
with no warning. It is a script that needs \`/usr/bin/python3\` on the workers. If they have none, replace it before
you import: \`g++ -O2 -static -o check/checker checker.cpp\`.

Contestants see the result of every test. To hide them, change \`public_testcases\` in \`task.yaml\`.

## Without the command line

In the admin pages, add a task with \`statement/statement.pdf\`, and set:

1. Limits: ${task.timeLimitSeconds} s and ${task.memoryLimitMb} MiB. Score decimal places: 2.
2. Task type: Batch, with no grader, no input or output file names, and outputs evaluated by a comparator.
3. Managers: upload \`check/checker\`, named \`checker\`.
4. Testcases: a zip of the files in \`tests/\`, with the templates \`*.in\` and \`*.ans\`.
5. Score type: ${manualScoring.type}, with the parameters \`${manualScoring.parameters}\`.

\`sample/\` is for the statement, and is worth no points.
`,
      // This file is written last, so that CMS finds no task in an export that was cut short.
      'task.yaml': `name: blackout
title: Blackout
primary_language: en
time_limit: ${task.timeLimitSeconds}
memory_limit: ${task.memoryLimitMb}
infile: ""
outfile: ""
n_input: ${tests.length}
score_type: ${scoring.type}
score_type_parameters: ${scoring.parameters}
score_precision: 2
score_mode: max
token_mode: disabled
feedback_level: full
public_testcases: all
`,
    };
  },
};
