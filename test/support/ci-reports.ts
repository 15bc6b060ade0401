// Reports made up in memory.
import { scorePlan, totalScores } from '../../src/problem/score.js';

const FACTS = {
  schemaVersion: 1,
  fingerprint: 'f',
  settings: { subtasks: [], strict: false, timeLimitSeconds: 1, memoryLimitMb: 128 },
  shard: null,
  incomplete: false,
};

/** `outcome` is how many of the best 10 were captured, or a failing verdict. */
export function result(name, outcome, more = {}) {
  const judged =
    typeof outcome === 'number'
      ? { ...scorePlan(outcome, more.best ?? 10), captured: outcome }
      : { verdict: outcome, score: 0, captured: 0 };
  const unmeasured = { optimal: true, warnings: [], timeMs: null, memoryKb: null };
  return { name, subtask: 1, best: 10, message: 'words', ...unmeasured, ...judged, ...more };
}

/** Plain outcomes become the tests t1, t2 and so on. */
export function graded(outcomes, more = {}) {
  const tests = outcomes.map((one, at) => (typeof one === 'object' ? one : result(`t${at + 1}`, one)));
  const submission = more.submission ?? 'main.cpp';
  return {
    ...FACTS,
    submission,
    path: submission,
    ...totalScores(tests),
    compileError: null,
    notes: [],
    tests,
    ...more,
  };
}

/** A name with a text instead of outcomes was skipped, for that cause. */
export function ranked(students, more = {}) {
  const entries = Object.entries(students);
  return {
    ...FACTS,
    roster: 'r',
    submissions: entries
      .filter(([, work]) => Array.isArray(work))
      .map(([submission, work]) => graded(work, { submission })),
    skipped: entries
      .filter(([, work]) => !Array.isArray(work))
      .map(([path, cause]) => ({ path, reason: 'why', cause })),
    ...more,
  };
}

export const withSettings = (settings) => ({ settings: { ...FACTS.settings, ...settings } });
export const baselineOf = (report) => ({ baseline: { path: 'base.json', report } });
