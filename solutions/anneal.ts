import { readFileSync } from 'node:fs';
import { formatPlan } from '../src/problem/park.js';
import { parsePark } from '../src/problem/parse-park.js';
import { anneal } from '../src/solve/anneal/anneal.js';

/** Two thirds of the time limit on a recent machine. */
const EFFORT = 0.2;
/** On a slower machine the clock ends the search instead. It counts Node's start-up and its other threads. */
const CPU_MICROSECONDS = 800_000;

function stopEarly(): boolean {
  const { user, system } = process.cpuUsage();
  return user + system > CPU_MICROSECONDS;
}

process.stdout.write(formatPlan(anneal(parsePark(readFileSync(0)), { effort: EFFORT, stopEarly })));
