import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatePark } from '../src/problem/generate/generate.js';
import { formatPark, formatPlan, type Park, type Plan } from '../src/problem/park.js';
import { solve } from '../src/solve/solve.js';
import { scratch } from './measure.js';

interface QuickTest {
  readonly name: string;
  readonly park: Park;
  readonly answer: Plan;
}

/** Writes `count` tests of subtask 5 to scratch/tests. Their answers are real plans, from a short search. */
export function writeQuickSet(count: number): QuickTest[] {
  mkdirSync(join(scratch, 'tests'));
  return Array.from({ length: count }, (_, seed) => {
    const park = generatePark({ subtask: 5, seed });
    const test = { name: String(seed), park, answer: solve(park, { effort: 0.002 }).drops };
    writeFileSync(join(scratch, 'tests', `${test.name}.in`), formatPark(park));
    writeFileSync(join(scratch, 'tests', `${test.name}.ans`), formatPlan(test.answer));
    return test;
  });
}
