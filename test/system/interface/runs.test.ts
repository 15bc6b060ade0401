import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { recorded, withRecordedInputs } from '../../support/recorded.js';

const { start, path, read } = withRecordedInputs();

const WORDING = new Set(['message', 'reason', 'compileError', 'remarks']);
const LISTS_OF_REMARKS = new Set(['warnings', 'hints', 'notes']);
const MEASURES = new Set(['timeMs', 'memoryKb', 'time_ms', 'memory_kb']);

/** Machines differ, but by far less than a change of unit does. */
const near = (figure) => expect.toSatisfy((now) => typeof now === 'number' && now > figure / 100 && now < figure * 100);

/** What must still hold of a recorded value. Fields may be added, and sentences added or reworded. */
function promised(value, key = '') {
  if (value === null) return key === 'remarks' ? expect.toBeOneOf([null, expect.any(String)]) : null;
  if (WORDING.has(key)) return expect.stringMatching(/\w/);
  if (MEASURES.has(key)) return process.platform === 'linux' ? near(value) : expect.toBeOneOf([null, near(value)]);
  if (LISTS_OF_REMARKS.has(key)) return expect.arrayContaining(value.map((remark) => promised(remark, 'message')));
  // The solvers may find another plan.
  if (key === 'drops') return expect.arrayContaining([{ column: expect.any(Number), row: expect.any(Number) }]);
  if (Array.isArray(value)) return value.map((item) => promised(item));
  if (typeof value === 'number') return expect.closeTo(value, 9);
  if (typeof value === 'string') return expect.toBeOneOf([value, value.replaceAll('/', '\\')]);
  if (typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([field, inner]) => [field, promised(inner, field)]));
}

function readCsv(text) {
  const [headings, ...rows] = text
    .split('\r\n')
    .slice(0, -1)
    .map((line) => [...`${line},`.matchAll(/("(?:[^"]|"")*"|[^,]*),/g)].map((match) => match[1]));
  const valueOf = (cell) => (cell === '' ? null : /^[\d.]+$/.test(cell) ? Number(cell) : cell);
  return {
    headings,
    rows: rows.map((row) => Object.fromEntries(row.map((cell, at) => [headings[at], valueOf(cell)]))),
  };
}

/** The right results of the recorded runs whose result was wrong. docs/upgrading.md must describe each correction. */
const CORRECTED = {
  // The release passed a program that makes no drop, because it counted two parks where no drop matters.
  'stress --cmd echo 0 --subtask 1 --seed 3 --count 2 --json': {
    exit: 1,
    report: { schemaVersion: 1, submission: 'echo 0', tried: 9, compileError: null, found: { seed: 11, best: 1 } },
  },
};

for (const released of JSON.parse(recorded('runs.json'))) {
  const {
    args,
    stdin,
    exit,
    stdout,
    report,
    writes = [],
    csv,
  } = { ...released, ...CORRECTED[released.args.join(' ')] };
  test(`as released: ${args.join(' ')}`, async () => {
    const run = await start(args, { input: stdin }).ended;
    expect(run.code, run.stderr).toBe(exit);
    if (stdout) expect(run.stdout).toBe(stdout);
    if (report) expect(JSON.parse(run.stdout)).toMatchObject(promised(report));
    expect(writes.filter((file) => !existsSync(path(file)))).toEqual([]);
    if (!csv) return;
    const [before, now] = [csv, read(args[args.indexOf('--csv') + 1])].map(readCsv);
    expect(now.headings.slice(0, before.headings.length)).toEqual(before.headings);
    expect(now.rows).toMatchObject(promised(before.rows));
  });
}
