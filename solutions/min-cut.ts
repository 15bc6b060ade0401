import { readFileSync } from 'node:fs';
import { formatPlan } from '../src/problem/park.js';
import { parsePark } from '../src/problem/parse-park.js';
import { minCut } from '../src/solve/min-cut.js';

process.stdout.write(formatPlan(minCut(parsePark(readFileSync(0)))));
