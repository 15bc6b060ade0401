import { flatFiles, weightedTests, type Files, type Task } from './task.js';

export function exportCms(task: Task): Files {
  const tests = weightedTests(task);
  const equal = tests.every(({ points }) => points === tests[0].points);
  // CMS has no sum within a group. Where the weights differ, each test is a group of its own.
  const [scoreType, parameters] = equal
    ? ['Sum', tests[0].points]
    : ['GroupMin', tests.map(({ points }) => [points, 1])];
  return {
    ...flatFiles('CMS', task),
    'README.md': `# Blackout for CMS

In the admin interface, add a task and set up its dataset:

1. Limits: ${task.timeLimitSeconds} s and ${task.memoryLimitMb} MiB.
2. Task type: Batch, with no grader, no input or output file names, and outputs evaluated by a comparator.
3. Compile the checker for the workers, statically: \`g++ -O2 -static -o checker checker.cpp\`. Upload it as a
   manager named \`checker\`.
4. Zip the files in \`tests/\` and add them as testcases, with the templates \`*.in\` and \`*.ans\`.
5. Score type: ${scoreType}, with the parameters \`${JSON.stringify(parameters)}\`.

\`sample/\` is for the statement, and is worth no points.
`,
  };
}
