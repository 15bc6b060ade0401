// Cluttered classes, in which the true score of every program is known.
import { expect, test } from 'vitest';
import { Random } from '../../../src/problem/generate/random.js';
import { listToCheck } from '../../../src/results/to-check.js';
import { crashes, program } from '../../support/fake-programs.js';
import { IDLE, pens, setOfPens, SHUT } from '../../support/pens.js';
import { under, workspace } from '../../support/workspace.js';

/** Doing nothing captures a quarter of the first park, half of the second, and none of the third. */
const PARKS = { a: pens(1, 3), b: pens(2, 2), c: pens(0, 2) };
const IDLE_SCORES = [25, 50, 0];
const STEMS = [
  'main',
  'main',
  'solution',
  'main_old',
  'main (1)',
  'v1',
  'v2',
  'final',
  'rex',
  'brute',
  'test_final',
  'gen',
];
const FOLDERS = ['', '', '', '', 'src/', 'old/', 'tests/', 'backup/', 'first_try/'];
const SOURCES = { py: String, js: String, cpp: (text) => `int main() { ${text} }` };
const LITTER = [
  'Rex.sln',
  'x64/Debug/Rex.ilk',
  'Rex.exe.recipe',
  'CMakeLists.txt',
  'notes.md',
  'rex.code-workspace',
  'main.py.bak',
  'run.bat',
  'rex.iml',
  'rex.cbp',
  'report.pdf',
  'build.gradle.kts',
];

/** On each test, a program may be right, do nothing, or print no plan. */
function drawProgram(random) {
  if (random.below(6) === 0) return { text: crashes(), score: 0 };
  const outputs = IDLE_SCORES.map(() => random.pick([SHUT, SHUT, IDLE, '']));
  const scores = outputs.map((output, at) => (output === SHUT ? 100 : output === IDLE ? IDLE_SCORES[at] : 0));
  const text = program((input) => outputs[Object.values(PARKS).indexOf(input)]);
  return { text, score: scores.reduce((a, b) => a + b) / scores.length };
}

function drawStudent(random) {
  const files = Object.fromEntries(
    random
      .shuffled(LITTER)
      .slice(0, random.below(4))
      .map((name) => [name, 'x']),
  );
  const scores = {};
  for (let count = 1 + random.below(3); count > 0; count--) {
    const extension = random.pick(Object.keys(SOURCES));
    const name = `${random.pick(FOLDERS)}${random.pick(STEMS)}.${extension}`;
    const { text, score } = drawProgram(random);
    files[name] = SOURCES[extension](text);
    scores[name] = score;
  }
  return { files, best: Math.max(...Object.values(scores)) };
}

test.each([1, 2])(
  'a mark that is not in "To check" is the best, and few questions are needless (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const students = Array.from({ length: 100 }, () => drawStudent(random));
    const folders = students.map(({ files }, at) => under(`class/student${at}`, files));
    const report = await workspace(Object.assign(setOfPens(PARKS), ...folders)).json([
      'batch',
      'class',
      '--tests',
      'set',
    ]);
    const asked = new Set(listToCheck(report).map(({ entry }) => entry.submission));
    const marks = new Map(report.submissions.map(({ submission, score }) => [submission, score]));
    const rows = students.map(({ files, best }, at) => ({
      files: Object.keys(files),
      best,
      isBest: Math.abs(marks.get(`student${at}`) - best) < 1e-6,
      isAsked: asked.has(`student${at}`),
    }));
    expect(rows.filter(({ isBest, isAsked }) => !isBest && !isAsked)).toEqual([]);
    expect(rows.filter(({ isBest }) => !isBest).length).toBeGreaterThan(5);
    // A 0 with no valid plan is listed with its cause.
    expect(rows.filter(({ isBest, isAsked, best }) => isBest && isAsked && best > 0)).toEqual([]);
  },
);
