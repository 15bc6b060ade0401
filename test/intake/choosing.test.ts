import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { cleanScript, cleanSource } from '../../src/intake/submission/source-encoding.js';
import { NotGradable } from '../../src/intake/refusal.js';
import { SubmissionReader } from '../../src/intake/submission/reader.js';
import { loadLanguages } from '../../src/run/languages.js';
import { workspace } from '../support/workspace.js';

const MAIN = 'int main() {}';
const languages = loadLanguages();

/** The main file and those linked with it, or the reason for a refusal. */
async function chosen(files) {
  const named = Array.isArray(files) ? files.map((name) => [name, MAIN]) : Object.entries(files);
  const { path } = workspace(Object.fromEntries(named.map(([name, content]) => [`ann/${name}`, content])));
  const reader = new SubmissionReader({ languages, sandboxed: false });
  try {
    const { program } = await reader.read(path('ann'), false);
    return [program.main, ...program.linked].map((file) => basename(file)).join(' ');
  } catch (error) {
    expect(error).toBeInstanceOf(NotGradable);
    return error.message;
  } finally {
    reader.close();
  }
}

test.each([
  [['main.cpp', 'gen.cpp', 'domain.py'], 'main.cpp'],
  [['Solution.py', 'check.py', 'notes.zip'], 'Solution.py'],
  [['src/blackout.c', 'tools/draw.py'], 'blackout.c'],
  [['a.py', 'v/pyvenv.cfg', 'v/lib/b.py', 'conda/conda-meta/history', 'conda/c.py'], 'a.py'],
  [['a.py', 'pyvenv.cfg', 'lib/python3/site-packages/b.py', 'bin/activate', 'bin/activate_this.py'], 'a.py'],
  [['a.c', 'CMakeLists.txt', 'CMakeCache.txt', 'CMakeFiles/id.c'], 'a.c'],
  [{ 'a.cpp': MAIN, 'b.cpp': 'int f(); // int main() {}', 'c.cc': '' }, 'a.cpp b.cpp c.cc'],
  [{ 'a.cpp': `#include "b.cpp"\n${MAIN}`, 'b.cpp': 'int f();' }, 'a.cpp'],
  [{ 'main.py': 'if __name__ == "__main__": pass', 'stress.py': 'import main' }, 'main.py'],
  [{ 'run.py': 'import solution', 'solution.py': '' }, 'run.py'],
])('%j is graded as %s', async (files, expected) => expect(await chosen(files)).toBe(expected));

test.each([
  ...['main_final', 'main2', 'main (1)', 'mainFinal', 'old-main', 'Main - Copy', 'mainv2', 'solution'].map((name) => [
    ['main.cpp', `${name}.cpp`],
    'several candidates',
  ]),
  [['main.py', 'old/main.py'], 'several candidates'],
  [['gen.py', 'solution.zip'], 'several candidates (gen.py, solution.zip)'],
  [['main.py', 'main.zip'], 'several candidates'],
  [['main.cpp.txt'], 'rename it to main.cpp'],
  [['main.cpp.txt', 'gen.py'], 'rename it to main.cpp'],
  [{ 'main.exe': process.platform === 'win32' ? '\x7fELF' : 'MZ' }, 'cannot run here; hand in its source'],
  [{ 'main.py': '', 'table.dat': new Uint8Array(64 * 2 ** 20 + 1) }, 'more than 64 MiB'],
])('case %# is refused', async (files, reason) => expect(await chosen(files)).toContain(reason));

test.each([
  ['a.cpp', Buffer.from('\ufeff// é\n', 'utf16le'), '// é\n', undefined],
  ['a.cpp', Buffer.from('\ufeff// é\n', 'utf16le').swap16(), '// é\n', undefined],
  ['a.java', Buffer.from('\ufeff// é\n'), '// é\n', undefined],
  ['a.rs', Buffer.from('// é\n', 'latin1'), '// é\n', 'windows-1252'],
  ['a.c', Buffer.from('// \x95\x5c\n', 'latin1'), '// 表\n', 'shift_jis'],
  ['a.py', Buffer.from('# coding: utf-8\n# é', 'latin1'), '# coding: utf-8\n# é', 'windows-1252'],
  ['a.py', Buffer.from('# coding: koi8-r\n# é', 'latin1'), '# coding: koi8-r\n# \ufffd', undefined],
])('a source in saved form %# is read as its author meant', (name, saved, text, encoding) => {
  const { bytes, guessed } = cleanSource(name, saved);
  expect([Buffer.from(bytes).toString(), guessed]).toEqual([text, encoding]);
});

test("a script's line ends are mended only if its #! line shows that they are Windows's", () => {
  const clean = (text) => Buffer.from(cleanScript(Buffer.from(text))).toString();
  expect([clean('\ufeff#!/bin/sh\r\na\r\n'), clean('#!/bin/sh\na\r\n')]).toEqual([
    '#!/bin/sh\na\n',
    '#!/bin/sh\na\r\n',
  ]);
});
