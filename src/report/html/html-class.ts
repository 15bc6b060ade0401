// Builds the page data that describes a class as a whole.
import { isValid } from '../../problem/score.js';
import { printable } from '../../problem/text.js';
import { ranksOf, type BatchReport, type GradeReport, type Skipped } from '../../results/reports.js';
import { listToCheck, summariseIgnored, type ToCheckEntry } from '../../results/to-check.js';
import { countBy } from '../../system/group-by.js';
import type { GridResult, PageClass, PageToCheckEntry, Person } from '../page/data.js';
import { hardestTests, summariseFailures } from '../wording.js';

type Entry = GradeReport | Skipped;

function reportedName(entry: Entry): string {
  return 'tests' in entry ? entry.submission : (entry.submission ?? entry.path);
}

/**
 * Returns a function that names an entry's student. Students who share a name are shown with their ids, or, without a
 * unique id, under their submission's name in the report.
 */
export function createStudentNamer(entries: readonly Entry[]): (entry: Entry) => Person {
  const nameCounts = countBy(entries, ({ student }) => student?.name);
  return (entry) => {
    const { student } = entry;
    if (student && nameCounts.get(student.name) === 1) return { name: printable(student.name) };
    const hasSameId = (other: Entry): boolean => other !== entry && other.student?.id === student?.id;
    if (student?.id && !entries.some(hasSameId)) return { name: printable(student.name), id: printable(student.id) };
    return { name: printable(reportedName(entry)) };
  };
}

function outcomesOf({ tests }: GradeReport, testNames: readonly string[]): GridResult[] {
  const outcomes = new Map(tests.map(({ name, verdict, captured }) => [name, isValid(verdict) ? captured : verdict]));
  return testNames.map((name) => outcomes.get(name) ?? null);
}

export function pageClass(
  report: BatchReport,
  testNames: readonly string[],
  personOf: (entry: Entry) => Person,
): PageClass {
  const { submissions, skipped, duplicates = [] } = report;
  const pageToCheckEntry = ({ entry, ...content }: ToCheckEntry): PageToCheckEntry => {
    if (!entry) return content;
    const location = 'tests' in entry ? { key: entry.submission } : { path: printable(entry.path) };
    return { person: personOf(entry), ...location, ...content };
  };
  const ranks = ranksOf(submissions);
  return {
    standings: submissions.map((one, at) => ({
      rank: ranks[at],
      failures: summariseFailures(one),
      id: one.student?.id ?? null,
      outcomes: outcomesOf(one, testNames),
    })),
    hardest: hardestTests(submissions),
    ungraded: skipped.length,
    toCheck: listToCheck(report).map(pageToCheckEntry),
    ignored: summariseIgnored(report),
    duplicates,
  };
}
