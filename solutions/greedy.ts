import { readFileSync } from 'node:fs';
import { formatPlan } from '../src/problem/park.js';
import { parsePark } from '../src/problem/parse-park.js';
import { greedyWithoutWarnings } from '../src/solve/greedy.js';

process.stdout.write(formatPlan(greedyWithoutWarnings(parsePark(readFileSync(0)))));
