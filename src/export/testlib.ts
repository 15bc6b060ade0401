import { flatFiles, weightedTests, type Files, type Task } from './task.js';

export function exportTestlib(task: Task): Files {
  const tests = weightedTests(task);
  return {
    ...flatFiles('TESTLIB', task),
    'points.tsv': `test\tpoints\n${tests.map(({ id, points }) => `${id}\t${points}\n`).join('')}`,
    'README.md': `# Blackout for systems that use testlib checkers

1. Set the limits to ${task.timeLimitSeconds} s and ${task.memoryLimitMb} MB, with standard input and output.
2. Compile the checker: \`g++ -O2 -o checker checker.cpp\`. It does not need testlib.h.
3. Add \`tests/*.in\`, with \`tests/*.ans\` as the jury's answers. The checker replays the answer to find the best
   count, so do not let the system regenerate the answers with a weaker solution.
4. Give each test the points in \`points.tsv\`, and sum them.

The checker is run as \`checker input output answer\`, and writes to stderr.

| Exit | Message | Meaning |
| --- | --- | --- |
| 0 | \`ok\` | Full points |
| 7 | \`points F\` | F, from 0 to 1, times the test's points; have the system scale it |
| 1 | \`wrong answer\` | A number out of range, or a square named twice |
| 2 | \`wrong output format\` | Not the right count of whole numbers |
| 3 | \`FAIL\` | A broken test |
`,
  };
}
