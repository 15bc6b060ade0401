// The library's pure functions, with their arguments checked.
import * as generation from '../problem/generate/generate.js';
import * as judging from '../problem/judge.js';
import * as parks from '../problem/park.js';
import * as parkParser from '../problem/parse-park.js';
import type { Content } from '../problem/parse/encoding.js';
import * as planParser from '../problem/parse/parse-plan.js';
import type { Solution } from '../solve/solution.js';
import * as solving from '../solve/solve.js';
import { SWITCH, TEXT } from '../system/schema.js';
import { checkedOptions, checkedPark, CONTENT, COUNT, NUMBER, PARK, PLAN, requireSchema } from './arguments.js';

/** Reads a park, or throws a BlackoutError that names `file`, the line and the fault. */
export function parsePark(content: Content, file?: string): parks.Park {
  requireSchema('content', content, CONTENT);
  if (file !== undefined) requireSchema('file', file, TEXT);
  return parkParser.parsePark(content, file);
}

/** Parses a plan for a park. It never throws for bad content: the result says that the plan is invalid. */
export function parsePlan(
  park: parks.Park,
  content: Content,
  options?: planParser.ParsePlanOptions,
): planParser.ParsedPlan {
  requireSchema('park', park, PARK);
  requireSchema('content', content, CONTENT);
  return planParser.parsePlan(park, content, checkedOptions('options', options, { strict: SWITCH }));
}

/** Returns a park's canonical text, which is what programs receive as input. */
export function formatPark(park: parks.Park): string {
  requireSchema('park', park, PARK);
  return parks.formatPark(park);
}

/** Returns a plan's canonical text. */
export function formatPlan(plan: parks.Plan): string {
  requireSchema('plan', plan, PLAN);
  return parks.formatPlan(plan);
}

/** Judges an output against `best`, the number that the reference captures, and says what became of each T-Rex. */
export function judge(
  park: parks.Park,
  output: Content,
  best: number,
  options?: judging.JudgeOptions,
): judging.Judgement {
  const checked = checkedPark(park);
  requireSchema('output', output, CONTENT);
  requireSchema('best', best, COUNT);
  return judging.judge(checked, output, best, checkedOptions('options', options, { strict: SWITCH, file: TEXT }));
}

/** Returns the best plan that the reference solvers find. The same park and effort always produce the same plan. */
export function solve(park: parks.Park, options?: solving.SolveOptions): Solution {
  return solving.solve(checkedPark(park), checkedOptions('options', options, { effort: NUMBER }));
}

/** Generates the park of a recipe. Its T-Rexes start on different squares. */
export function generatePark(recipe: generation.Recipe): parks.Park {
  const checked = checkedOptions('recipe', recipe, { subtask: NUMBER, seed: NUMBER, terrain: TEXT, placement: TEXT });
  requireSchema('recipe.subtask', checked.subtask, NUMBER);
  return generation.generatePark(checked);
}
