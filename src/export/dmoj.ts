import { statementMarkdown } from './statement.js';
import { checkerFor, flatFiles, weightedTests, type Files, type Format, type Task } from './exported-task.js';

function problemFiles(task: Task): Files {
  const tests = weightedTests(task);
  return {
    ...flatFiles(checkerFor('DMOJ'), task),
    'statement.md': statementMarkdown(task),
    // The tests are not batched, because a failure skips the rest of a batch. The checker's type is coci, because the
    // testlib type takes only whole points.
    'init.yml': `checker:
  name: bridged
  args:
    files: checker.cpp
    lang: CPP17
    type: coci
test_cases:
${tests.map(({ id, points }) => `  - { in: tests/${id}.in, out: tests/${id}.ans, points: ${points} }\n`).join('')}`,
    'README.md': `# Blackout for DMOJ

1. Copy this folder into the judge's problem storage, named after the problem's code. The judge needs the CPP17
   executor, to compile the checker.
2. On the site, add a problem with that code and limits of ${task.timeLimitSeconds} s and ${task.memoryLimitMb * 1024} KB.
   Paste \`statement.md\` as its text.
3. Allow partial points, and leave short circuit off.

\`sample/\` is for the statement, and is worth no points.
`,
  };
}

export const dmoj: Format = { files: problemFiles };
