import { expect, test } from 'vitest';
import { readReport } from '../../../src/results/load.js';
import { workspace } from '../../support/workspace.js';
import { graded, ranked, result } from '../../support/ci-reports.js';

const { write, path } = workspace();

function load(report) {
  write({ 'r.json': typeof report === 'string' ? report : JSON.stringify(report) });
  return readReport(path('r.json'));
}

test.each([
  ['tests[1].verdict is "acepted", but must be one of accepted, partial, invalid', graded([1, 'acepted'])],
  ['tests[0].captured is missing', graded([result('a', 1, { captured: undefined })])],
  ['tests[0].timeMs is "1", but must be a number or null', graded([result('a', 1, { timeMs: '1' })])],
  ['score is 101, but must be <= 100', graded([1], { score: 101 })],
  ['shard.count is missing', graded([1], { shard: { index: 1 } })],
  ['settings is missing', graded([1], { settings: undefined })],
  ['schemaVersion is "1", but must be 1', graded([1], { schemaVersion: '1' })],
  ['submissions[0].tests[0].verdict is "wrong"', ranked({ ann: ['wrong'] })],
  ['skipped[0].cause is "other"', ranked({ ann: 'other' })],
  ['submissions is missing', ranked({}, { submissions: undefined })],
  ['the whole file is null, but must be an object', 'null'],
  ['it is empty', ''],
])('a stored report is refused: %s', (cause, report) => {
  expect(() => load(report)).toThrow(`r.json is not a JSON report of grade or batch: ${cause}`);
});

test('a later release may add fields and codes, but not a version', () => {
  const report = graded([result('a', 'invalid', { code: 'new-code' })], { newField: 1 });
  expect(load(report)).toEqual(report);
  expect(() => load({ schemaVersion: 2 })).toThrow('upgrade');
});
