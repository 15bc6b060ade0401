import { subtaskNumbered } from '../problem/task.js';
import { checkerFor, packageText, testFiles, type Files, type TestGroup, type Task } from './task.js';

/** The example submissions in solutions/, by the folder that states their verdict. */
const SUBMISSIONS: Record<string, readonly string[]> = {
  accepted: ['anneal.cpp'],
  partially_accepted: ['starter.cpp', 'starter.py', 'Starter.java'],
};

function groupSettings(points: number, graderFlags: string): string {
  return `on_reject: continue\nrange: 0 ${points}\ngrader_flags: ${graderFlags}\n`;
}

function groupFiles({ subtask, points, tests }: TestGroup): Files {
  const folder = `data/secret/${subtask === null ? 'all' : `subtask${subtask}`}`;
  const shape = subtask === null ? undefined : subtaskNumbered(subtask);
  const validation = shape ? `input_validator_flags: ${shape.size} ${shape.dropsPerHour} ${shape.rexes}\n` : '';
  return {
    [`${folder}/testdata.yaml`]: groupSettings(points, 'avg accept_if_any_accepted') + validation,
    ...testFiles(folder, tests),
  };
}

function scoringSection({ groups }: Task): string {
  const rows = groups.flatMap(({ subtask }) => {
    if (subtask === null) return [];
    const { points, size, dropsPerHour, rexes } = subtaskNumbered(subtask);
    return [`${[subtask, points, size, dropsPerHour, rexes].join(' & ')} \\\\`];
  });
  if (rows.length === 0) return 'All the tests weigh the same, and together are worth 100 points.';
  const table = [
    '\\begin{tabular}{rrrrr}',
    'Subtask & Points & $S$ & $W$ & $T$ \\\\',
    '\\hline',
    ...rows,
    '\\end{tabular}',
  ];
  return ['The tests of a subtask share its points equally.\n', ...table].join('\n');
}

/** A package in the legacy format, which problemtools and DOMjudge both read. */
export function exportKattis(task: Task): Files {
  const total = task.groups.reduce((sum, { points }) => sum + points, 0);
  // A group's score is the mean of its tests', so each test is scored out of the whole group's points.
  const [{ points }] = task.groups;
  const submissions = Object.entries(SUBMISSIONS).flatMap(([verdict, names]) =>
    names.map((name) => [`submissions/${verdict}/${name}`, packageText('solutions', name)]),
  );
  return {
    'problem.yaml': `name: Blackout
source: After the task of that name in FARIO 2012
type: scoring
validation: custom score
grading:
  objective: max
  show_test_data_groups: true
limits:
  memory: ${Math.ceil(task.memoryLimitMb)}
`,
    'domjudge-problem.ini': `timelimit='${task.timeLimitSeconds}'\n`,
    'problem_statement/problem.en.tex': `${packageText('judge', 'kattis', 'problem.en.tex')}\n${scoringSection(task)}\n`,
    'input_validators/validator/validator.cpp': packageText('judge', 'kattis', 'validator.cpp'),
    'output_validators/checker/checker.cpp': checkerFor('KATTIS', points),
    'data/testdata.yaml': groupSettings(total, 'ignore_sample'),
    'data/sample/testdata.yaml': groupSettings(points, 'avg accept_if_any_accepted'),
    ...testFiles('data/sample', [task.sample]),
    'data/secret/testdata.yaml': groupSettings(total, 'sum accept_if_any_accepted'),
    ...Object.assign({}, ...task.groups.map(groupFiles)),
    ...Object.fromEntries(submissions),
    'README.md': `# Blackout for Kattis and DOMjudge

1. Name this folder with lower-case letters and digits only: that is the problem's short name.
2. Check it with problemtools: \`verifyproblem . -t ${task.timeLimitSeconds}\`. The format has no key for the time limit.
3. For Kattis, set \`license\` and \`rights_owner\` in \`problem.yaml\`. For DOMjudge, import a zip of this folder's
   contents. A pass-or-fail contest would accept every valid plan, so use one that takes scores.
`,
  };
}
