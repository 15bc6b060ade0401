import { statementMarkdown, statementPdf } from './statement.js';
import { checkerFor, flatFiles, weightedTests, type Files, type Format, type Task } from './exported-task.js';

const POLYGON_SETTING = '"Treat points from checker as a percent"';

function problemFiles(task: Task): Files {
  const tests = weightedTests(task);
  const fullScore = task.percent ? 100 : 1;
  const scale = task.percent
    ? `In Polygon, enable points and choose ${POLYGON_SETTING}. If you use groups, give them\n   the policy EACH_TEST. For UOJ or Hydro, export again without \`--percent\`.`
    : 'UOJ and Hydro want that. Polygon does not: it would pay 0.5% for half marks. For\n   Polygon, export again with `--percent`.';
  return {
    ...flatFiles(checkerFor('TESTLIB', { TESTLIB_POINTS: fullScore }), task),
    'points.tsv': `test\tpoints\n${tests.map(({ id, points }) => `${id}\t${points}\n`).join('')}`,
    'statement.md': statementMarkdown(task),
    'statement.pdf': statementPdf(task),
    'README.md': `# Blackout for systems that use testlib checkers

1. Set the limits to ${task.timeLimitSeconds} s and ${task.memoryLimitMb} MB, with standard input and output.
2. Compile the checker: \`g++ -O2 -o checker checker.cpp\`. It does not need testlib.h.
3. Add \`tests/*.in\`, with \`tests/*.ans\` as the jury's answers. The checker replays the answer to find the best
   count, so do not let the system regenerate the answers with a weaker solution.
4. Give each test the points in \`points.tsv\`, and sum them.
5. This checker gives from 0 to ${fullScore} for a test. ${scale}

The checker is run as \`checker input output answer [report [-appes]]\`. It writes to stderr, and to the report file if
one is named; \`-appes\` makes that file XML. It takes \`--testset NAME\` and \`--group NAME\`, and ignores them.

| Exit | Message | Meaning |
| --- | --- | --- |
| 0 | \`ok\` | Full points |
| 7 | \`points F\` | F out of ${fullScore}, as a share of the test's points |
| 1 | \`wrong answer\` | A number out of range, or a square named twice |
| 2 | \`wrong output format\` | Not the right count of whole numbers |
| 3 | \`FAIL\` | A broken test |
`,
  };
}

export const testlib: Format = {
  files: problemFiles,
  caution: ({ percent }) =>
    percent
      ? `this checker gives 0 to 100 for a test; in Polygon, choose ${POLYGON_SETTING}`
      : 'this checker gives 0 to 1 for a test; for Polygon, export with --percent',
};
