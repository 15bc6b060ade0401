import { subtaskNumbered } from '../problem/task.js';
import { packageText } from '../system/package.js';
import { statementPdf, statementTex } from './statement.js';
import {
  checkerFor,
  testFiles,
  withMacros,
  type Files,
  type Format,
  type Task,
  type TestGroup,
} from './exported-task.js';

const STARTERS = ['starter.cpp', 'starter.py', 'Starter.java'];
/**
 * The accepted example searches for this share of the time limit, as problemtools rejects an example that is too slow.
 */
const SHARE_OF_TIME_LIMIT = 0.8;

function groupSettings(points: number, graderFlags: string): string {
  return `on_reject: continue\nrange: 0 ${points}\ngrader_flags: ${graderFlags}\n`;
}

function groupFiles({ subtask, points, tests }: TestGroup): Files {
  const folder = `data/secret/${subtask === null ? 'all' : `subtask${subtask}`}`;
  const shape = subtask === null ? undefined : subtaskNumbered(subtask);
  const validation = shape ? `input_validator_flags: ${shape.size} ${shape.dropsPerHour} ${shape.rexes}\n` : '';
  // Scores are summed, not averaged: an invalid plan may get no score, and DOMjudge would leave it out of a mean.
  const share = `output_validator_flags: points ${points / tests.length}\n`;
  return {
    [`${folder}/testdata.yaml`]: groupSettings(points, 'sum accept_if_any_accepted') + share + validation,
    ...testFiles(folder, tests),
  };
}

function exampleFiles({ timeLimitSeconds }: Task): Files {
  const stop = { STOP_SECONDS: Number((timeLimitSeconds * SHARE_OF_TIME_LIMIT).toPrecision(3)) };
  return {
    'submissions/accepted/anneal.cpp': withMacros(stop, packageText('solutions', 'anneal.cpp')),
    ...Object.fromEntries(
      STARTERS.map((name) => [`submissions/partially_accepted/${name}`, packageText('solutions', name)]),
    ),
  };
}

/** A package in the legacy format, which problemtools and DOMjudge both read. */
function packageFiles(task: Task): Files {
  const total = task.groups.reduce((sum, { points }) => sum + points, 0);
  // The sample counts for nothing, and is shown out of a whole group's points.
  const [{ points }] = task.groups;
  return {
    'problem.yaml': `name: Blackout
source: After the task of that name in FARIO 2012
type: scoring
validation: custom score
grading:
  objective: max
  show_test_data_groups: true
limits:
  memory: ${task.memoryLimitMb}
  # The accepted example searches for most of the time limit.
  time_multiplier: 1
`,
    'domjudge-problem.ini': `timelimit='${task.timeLimitSeconds}'\n`,
    'problem_statement/problem.en.tex': statementTex(task),
    'problem_statement/problem.pdf': statementPdf(task),
    'input_validators/validator/validator.cpp': packageText('judge', 'kattis', 'validator.cpp'),
    'output_validators/checker/checker.cpp': checkerFor('KATTIS', { KATTIS_POINTS: points }),
    'data/testdata.yaml': groupSettings(total, 'ignore_sample'),
    'data/sample/testdata.yaml': groupSettings(points, 'avg accept_if_any_accepted'),
    ...testFiles('data/sample', [task.sample]),
    'data/secret/testdata.yaml': groupSettings(total, 'sum accept_if_any_accepted'),
    ...Object.assign({}, ...task.groups.map(groupFiles)),
    ...exampleFiles(task),
    'README.md': `# Blackout for Kattis and DOMjudge

Name this folder with lower-case letters and digits only: that is the problem's short name.

## DOMjudge: use version 10 or later

Older versions import this package with no error, and then give wrong scores.

| DOMjudge | What it does |
| --- | --- |
| 8 and older | Wrong scores. It ignores the checker and compares each output with the jury's, so most right plans fail. |
| 9 | Wrong scores. It runs the checker but ignores its points, so even the empty plan gets full marks. |
| 10 | Right scores, if the contest's scoreboard type is \`score\`. In \`pass-fail\`, every valid plan passes. |

With version 8 or 9, collect the programs and score them with \`blackout batch\`.

1. Set the contest's scoreboard type to \`score\`.
2. Import a zip of this folder's contents. It may warn of the unknown flag \`accept_if_any_accepted\`; that changes no score.
3. Before the contest, submit \`submissions/partially_accepted/starter.cpp\`, which prints the empty plan. It must
   get the same points as from \`blackout grade\` on these tests.

## Kattis

1. Check the package with problemtools: \`verifyproblem . -t ${Math.ceil(task.timeLimitSeconds)}\`. The format has no key for the time limit.
2. Set \`license\` and \`rights_owner\` in \`problem.yaml\`. Newer versions also ask for a \`uuid\`, and suggest one.
`,
  };
}

export const kattis: Format = {
  files: packageFiles,
  caution: () =>
    'DOMjudge 8 and 9 import this package but give wrong scores; use DOMjudge 10 or later, with the scoreboard type "score"',
};
