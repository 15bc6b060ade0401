// Classes built at random from parts, and graded through the command line alone.
import { expect } from 'vitest';
import { Random } from '../../src/problem/generate/random.js';
import { addUnrelatedFile, buildDownload, drawStudent, SITES, TEST_SET } from './class-parts.js';
import { under, workspace } from './workspace.js';
import { zip } from './zip-builder.js';

/** Set CLASS_SEED to try other classes. */
const SEED = Number(process.env.CLASS_SEED ?? 1);

const FORMS = [
  { path: 'class', lay: (download) => under('class', download) },
  { path: 'class.zip', lay: (download) => ({ 'class.zip': zip(download) }) },
  { path: 'class.zip', lay: (download) => ({ 'class.zip': zip(under('Year 11', download)) }) },
];

/** For each student, their rows in the report; and the rows that are nobody's. */
async function gradeClass(site, students, form, strays = {}) {
  const download = { ...buildDownload(site, students), ...strays };
  const { json } = workspace({ ...TEST_SET, ...form.lay(download) });
  const report = await json(['batch', form.path, '--tests', 'set', '--no-sandbox']);
  const rows = [...report.submissions, ...report.skipped];
  const belongs = (row, student) =>
    (row.student?.id ?? row.submission.replace(/\.zip$/, '')) === SITES[site].identify(student);
  return {
    rows: students.map((student) => rows.filter((row) => belongs(row, student))),
    strangers: report.submissions.filter((row) => !students.some((student) => belongs(row, student))),
  };
}

/** Enough to make the case again by hand. */
function describeStudent(site, student, rows) {
  const outcomes = rows.map(({ score, main, reason }) => reason ?? `${score} from ${main ?? 'an unnamed file'}`);
  return [
    `${site}, seed ${SEED}: true score ${student.score ?? 'unknown'}; got ${outcomes.join(' and ') || 'no row'}`,
    `  handed in: ${Object.keys(buildDownload(site, [student])).join(', ')}`,
    ...Object.entries(student.files).map(([name, text]) => `  ${name}: ${JSON.stringify(String(text))}`),
  ].join('\n');
}

const isSame = (score, other) => typeof other === 'number' && Math.abs(score - other) < 1e-6;

/** Grades a class, and then again with more classmates and unrelated files. */
async function tryClass(site, { size, languages }, random) {
  const everyone = Array.from({ length: size + 1 }, (_, at) => drawStudent(random, at, languages));
  const before = everyone.slice(1);
  const after = [...before.map((one) => (random.below(2) ? addUnrelatedFile(random, one) : one)), everyone[0]];
  const forms = random.shuffled(FORMS);
  const runs = [
    { students: before, ...(await gradeClass(site, before, forms[0])) },
    { students: after, ...(await gradeClass(site, after, forms[1], { 'index.html': '<p>Downloaded today</p>' })) },
  ];
  const faults = [];
  const right = [];
  for (const { students, rows, strangers } of runs) {
    for (const { path } of strangers) faults.push(`a mark for nobody: ${site}, ${path}`);
    students.forEach((student, at) => {
      const story = describeStudent(site, student, rows[at]);
      const score = rows[at][0]?.score;
      const earlier = runs[0].rows[at]?.[0]?.score;
      if (rows[at].length !== 1) faults.push(`not there exactly once: ${story}`);
      else if (score !== undefined && !isSame(score, student.score)) {
        const changed = earlier !== undefined && !isSame(score, earlier);
        faults.push(`${changed ? `an addition changed the score from ${earlier}` : 'a wrong mark'}: ${story}`);
      }
      if (student.score > 0) right.push({ story, isGraded: score !== undefined });
    });
  }
  return { faults, right };
}

/** As a mark may only be the true score, no addition can change one unnoticed. It may only take it away. */
export async function holdProperties(classes) {
  const results = [];
  for (const [at, [site, recipe]] of classes.entries())
    results.push(await tryClass(site, recipe, new Random(SEED, recipe.size, at)));
  const faults = results.flatMap((result) => result.faults);
  expect.soft(faults.length, faults.join('\n\n')).toBe(0);
  const right = results.flatMap((result) => result.right);
  const left = right.filter(({ isGraded }) => !isGraded).map(({ story }) => `left ungraded: ${story}`);
  expect.soft(left.length, left.join('\n\n')).toBeLessThanOrEqual(0.05 * right.length);
}
