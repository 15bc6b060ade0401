// Builds the page data for the comparison with a baseline.
import type { Comparison } from '../../results/compare.js';
import { pack } from './html-tests.js';
import type { PageChange, PageComparison } from '../page/data.js';
import { countChanges, describeChange, describeChanges, describeGaps, describeTotals } from '../wording-gates.js';

export function pageComparison(comparison: Comparison, isClass: boolean): PageComparison {
  const lost = new Set(comparison.lost.map(({ submission }) => submission));
  const changes = (direction: 'better' | 'worse'): PageChange[] =>
    comparison[direction]
      .filter(({ submission }) => !lost.has(submission))
      .map((change) => ({ submission: change.submission, test: change.test, words: describeChange(change, isClass) }));
  const totals = comparison.totals.flatMap((total) =>
    describeTotals({ ...comparison, totals: [total] }, isClass).map((words) => ({
      submission: total.submission,
      words,
    })),
  );
  return {
    counts: countChanges(comparison),
    warnings: [
      ...describeChanges({ ...comparison, worse: [] }, 'worse', isClass),
      ...describeGaps(comparison, isClass),
    ],
    lists: pack({ totals, worse: changes('worse'), better: changes('better') }),
  };
}
