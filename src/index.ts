export { batch, check, grade } from './library/grading.js';
export { formatPark, formatPlan, generatePark, judge, parsePark, parsePlan, solve } from './library/rules.js';
export { BlackoutError } from './problem/error.js';

export type { CheckOptions, GradeOptions, SubmissionSource } from './grade/options.js';
export type { Recipe } from './problem/generate/generate.js';
export type { Judgement, JudgeOptions } from './problem/judge.js';
export type { Park, Plan, Square } from './problem/park.js';
export type { ParsedPlan } from './problem/parse/parse-plan.js';
export type { Verdict } from './problem/score.js';
export type { BatchReport, CheckReport, GradeReport, TestReport } from './results/reports.js';
export type { Solution } from './solve/solution.js';
export type { SolveOptions } from './solve/solve.js';
