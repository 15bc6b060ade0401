// A user's program, written against version 1.0.0. It makes and reads a value of every exported type.
import {
  batch, BlackoutError, check, formatPark, formatPlan, generatePark, grade, judge, parsePark, parsePlan, solve,
} from 'blackout-judge';
import type {
  BatchReport, CheckOptions, CheckReport, GradeOptions, GradeReport, Judgement, JudgeOptions, Park, ParsedPlan, Plan,
  Recipe, Solution, SolveOptions, Square, SubmissionSource, TestReport, Verdict,
} from 'blackout-judge';
import type * as Released from './library.js';

// Whatever fitted a released type still fits: no field has become required, or narrower.
export type Made = [
  BatchReport, CheckOptions, CheckReport, GradeOptions, GradeReport, Judgement, JudgeOptions, Park, ParsedPlan, Plan,
  Recipe, Solution, SolveOptions, Square, SubmissionSource, TestReport, Verdict,
];
type MadeBefore = [
  Released.BatchReport, Released.CheckOptions, Released.CheckReport, Released.GradeOptions, Released.GradeReport,
  Released.Judgement, Released.JudgeOptions, Released.Park, Released.ParsedPlan, Released.Plan, Released.Recipe,
  Released.Solution, Released.SolveOptions, Released.Square, Released.SubmissionSource, Released.TestReport,
  Released.Verdict,
];
export const make = (values: MadeBefore): Made => values;

// Whatever the library gives back can be read as before: no field is gone, optional, or wider.
export const functions: typeof Released = {
  batch, BlackoutError, check, formatPark, formatPlan, generatePark, grade, judge, parsePark, parsePlan, solve,
};

// An optional field could go without either of those noticing, so each is spelled out.
const square: Square = { column: 1, row: 1 };
const plan: Plan = [{ column: square.column, row: square.row - 1 }];
const park: Park = { size: 3, dropsPerHour: 1, obstacles: Uint8Array.of(1, 0, 1, 1, 0, 1, 1, 1, 1), rexes: [square] };
const recipe: Recipe = { subtask: 1, seed: 9, terrain: 'lakes', placement: 'border' };
const judgeOptions: JudgeOptions = { strict: true, file: 'mine.out' };
const solveOptions: SolveOptions = { effort: 0.1 };
const activities: string[] = [];
const checkOptions: CheckOptions = {
  answer: 'set/sample.ans',
  strict: true,
  prove: false,
  proofSeconds: 5,
  signal: new AbortController().signal,
  onProgress: ({ activity, done, total }) => activities.push(`${activity} ${done ?? 0}/${total ?? 0}`),
  onNotice: (message) => activities.push(message.trim()),
};
const gradeOptions: GradeOptions = {
  tests: 'set',
  subtasks: [1],
  strict: false,
  timeLimitSeconds: 5,
  memoryLimitMb: 256,
  jobs: 1,
  sandbox: false,
  languages: undefined,
  prove: false,
  proofSeconds: 5,
  signal: checkOptions.signal,
  onProgress: checkOptions.onProgress,
  onNotice: checkOptions.onNotice,
};
const source: SubmissionSource = { command: 'echo 0' };
const passes: Record<Verdict, boolean> = {
  accepted: true,
  partial: true,
  invalid: false,
  missing: false,
  'compile-error': false,
  'runtime-error': false,
  'time-limit': false,
  'memory-limit': false,
  'output-limit': false,
};

function refuses(text: string): boolean {
  try {
    parsePark(text, 'mine.in');
    return false;
  } catch (error) {
    return error instanceof BlackoutError && error.name === 'BlackoutError' && error.message.includes('mine.in');
  }
}

const solution: Solution = solve(parsePark(new TextEncoder().encode(formatPark(park))), solveOptions);
const judgement: Judgement = judge(park, formatPlan(plan), solution.captured, judgeOptions);
const parsed: ParsedPlan[] = [parsePlan(park, '1\n1 0\n'), parsePlan(park, '1\n1 9\n', { strict: true })];
const checked: CheckReport = await check('set/sample.in', 'untidy.out', checkOptions);
const graded: GradeReport = await grade(source, gradeOptions);
const ranked: BatchReport = await batch(['class/bob', 'class/ann'], gradeOptions);
const [test]: readonly TestReport[] = graded.tests;

console.log(formatPark(generatePark(recipe)) + formatPlan(plan));
console.log('solve', solution.captured, solution.upperBound, solution.optimal, solution.drops.length > 0);
console.log('judge', judgement.verdict, judgement.score, judgement.rexes[0].escapeHour);
console.log('parse', ...parsed.map((each) => (each.valid ? each.plan.length : each.fault.line)), refuses('3 1'));
console.log('check', checked.verdict, checked.best, checked.optimal);
console.log('grade', graded.maxPoints, graded.settings.memoryLimitMb, test.name, passes[test.verdict], test.score);
console.log('batch', ...ranked.submissions.map(({ submission, points }) => `${submission}:${points}`));
console.log('progress', activities.length > 0);
