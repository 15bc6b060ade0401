import { expect, test } from 'vitest';
import { cleanScript, cleanSource } from '../../../src/intake/submission/source-encoding.js';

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
