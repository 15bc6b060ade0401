import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { findClearProgram } from '../../../src/intake/submission/clear-program.js';
import { SubmissionReader } from '../../../src/intake/submission/reader.js';
import { ImportGraph } from '../../../src/run/languages/import-graph.js';
import { readSource } from '../../../src/run/languages/imports.js';
import { languageOf, loadLanguages } from '../../../src/run/languages/languages.js';
import { walk } from '../../../src/system/listing.js';
import { under, workspace } from '../../support/workspace.js';

// Other files share this worker's modules, which would bypass the spies.
vi.hoisted(() => vi.resetModules());
afterAll(() => vi.resetModules());
vi.mock('../../../src/run/languages/imports.js', { spy: true });
vi.mock('../../../src/system/listing.js', { spy: true });
afterEach(() => vi.restoreAllMocks());

const MODULES = 40;
const languages = loadLanguages();
const modules = (make) => Object.fromEntries(Array.from({ length: MODULES }, (_, at) => make(at, (at + 1) % MODULES)));
const SHAPES = [
  ['main.py', 'import vendor', modules((at) => [`vendor/m${at}.py`, 'import vendor'])],
  ['main.cpp', 'int main() {}', modules((at, next) => [`m${at}.cpp`, `#include "m${next}.cpp"`])],
  [
    'Main.java',
    'class Main { void main() {} }',
    modules((at, next) => [`M${at}.java`, `class M${at} { M${next} m; }`]),
  ],
];

function read(files, signal = undefined) {
  const { path } = workspace(under('own', files));
  return new SubmissionReader({ languages, sandboxed: true, signal }).read(path('own'), { isOwn: false });
}

test.each(SHAPES)('choosing %s among many files reads each once, and follows few', async (main, text, files) => {
  vi.clearAllMocks();
  const searches = vi.spyOn(ImportGraph.prototype, 'localFiles');
  const submission = await read({ [main]: text, ...files });
  expect(findClearProgram(submission).file).toBe(main);
  expect(readSource).toHaveBeenCalledTimes(MODULES + 1);
  expect(walk.mock.calls.length).toBeLessThanOrEqual(1);
  expect(searches.mock.calls.length).toBeLessThanOrEqual(1);
});

test.each([
  ['only itself, through a cycle', ['a.py'], ['b.py', 'c.py']],
  ['another source in the cycle', ['a.py', 'b.py'], ['a.py', 'b.py', 'c.py']],
  ['a source outside the cycle', ['a.py', 'd.py'], ['a.py', 'b.py', 'c.py']],
])('a source counts as imported only by another: %s', (_, sources, imported) => {
  const { path } = workspace({ 'a.py': 'import b', 'b.py': 'import c', 'c.py': 'import a', 'd.py': 'import c' });
  const graph = new ImportGraph(languageOf(languages, 'a.py'), path('.'), () => true);
  expect(graph.findImported(sources.map((file) => path(file))).toSorted()).toEqual(imported.map((file) => path(file)));
});

test('Ctrl-C ends the reading of a folder that takes long', async () => {
  vi.clearAllMocks();
  let now = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 10));
  const interruption = new AbortController();
  setImmediate(() => interruption.abort());
  await expect(read(SHAPES[0][2], interruption.signal)).rejects.toThrow(/aborted/);
  expect(readSource.mock.calls.length).toBeLessThan(MODULES / 2);
});

test('Ctrl-C ends the copying of a folder that takes long', async () => {
  const [main, text, files] = SHAPES[0];
  const interruption = new AbortController();
  const submission = await read({ [main]: text, ...files }, interruption.signal);
  let now = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 10));
  setImmediate(() => interruption.abort());
  await expect(submission.open(submission.first[0])).rejects.toThrow(/aborted/);
});
