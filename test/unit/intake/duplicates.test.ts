import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bundledProgramNote, referencePlansNote, sourceFingerprint } from '../../../src/intake/class/similarity.js';
import { program } from '../../support/fake-programs.js';
import { solution, workspace } from '../../support/workspace.js';

const fingerprint = (name, text) => sourceFingerprint([{ name, content: Buffer.from(text) }]);

describe('a fingerprint', () => {
  test.each([
    ['a.cpp', 'int main(){return 0;}', '// mine\r\nint main ( )\r\n{ /* it\'s "so" */\r\n\treturn 0 ;\r\n}\r\n'],
    ['a.cpp', "int n=1'000;int m;", "int n = 1'000; // it's many\nint m;"],
    ['a.c', `char c='"';int m;`, `char c = '"'; // a quote\nint m;`],
    ['a.py', 'if a:\n  f(1,2)\ng()', '"""Mine."""\n# ok\nif a :  # so\n\n\tf(1,\n   2)\n      # odd\ng()\n'],
    ['a.py', 'x=1+2', 'x = 1 + \\\n  2'],
    ['a.py', 'x=1', Buffer.from('\ufeffx = 1\r\n', 'utf16le')],
    ['a.py', 'x=1', Buffer.from('x = 1 # été', 'latin1')],
    ['a.js', 'f(/["\']/);g()', 'f( /["\']/ ); // quotes\ng()'],
    ['a.rs', "fn f<'a>(){}", "fn f<'a>() { /* a /* b */ c */ } // it's"],
    ['A.java', 'class A{}', '/** Mine. */ class A { }'],
    ['a.unknown', 'a b', ' a\n\nb '],
  ])('ignores comments and spacing: %s, %j', (name, plain, changed) => {
    expect(fingerprint(`other-${name}`, changed)).toBe(fingerprint(name, plain));
  });

  test.each([
    ['a.cpp', 'f("// a");', 'f("// b");'],
    ['a.cpp', 'f("a b");', 'f("a  b");'],
    ['a.cpp', 'f("\\" /* a */");', 'f("\\" /* b */");'],
    ['a.cpp', 'f(R"(" // a)");', 'f(R"(" // b)");'],
    ['a.cpp', '#define N 1', '#define N 2'],
    ['a.cpp', 'int a;', 'inta;'],
    ['a.py', 'x = 7 // 2', 'x = 7 // 3'],
    ['a.py', "print('# a')", "print('# b')"],
    ['a.py', 'print("""\n# a""")', 'print("""\n# b""")'],
    ['a.py', 'if a:\n  f()\n  g()', 'if a:\n  f()\ng()'],
    ['a.js', 'f(`\n// a`)', 'f(`\n// b`)'],
    ['a.js', 'f(/\\//, 1)', 'f(/\\//, 2)'],
    ['a.rs', 'f(r#"" // a"#)', 'f(r#"" // b"#)'],
    ['A.java', 'f("""\n// a""")', 'f("""\n// b""")'],
  ])('keeps strings and code: %s, %j', (name, one, other) => {
    expect(fingerprint(name, one)).not.toBe(fingerprint(name, other));
  });

  test('covers every file, in any order, and is null with no code', () => {
    const of = (...texts) => sourceFingerprint(texts.map((text) => ({ name: 'a.py', content: Buffer.from(text) })));
    expect(of('a', 'b')).toBe(of('b', '', 'a'));
    expect(of('a', 'b')).not.toBe(of('a', 'c'));
    expect(of('# to do')).toBeNull();
  });

  test.each(['a.py', 'a.js', 'a.rs', 'a.cpp'])('survives a megabyte that is never closed: %s', (name) => {
    for (const start of ['"""', '/*', '`', '"'])
      expect(() => fingerprint(name, start + '\\a'.repeat(5e5))).not.toThrow();
  });
});

test('an untouched starter is said to be that', () => {
  const starter = readFileSync(solution('starter.py'), 'utf8');
  const noteOn = (text) => bundledProgramNote(fingerprint('main.py', text));
  expect(noteOn(`# by me\n${starter}`)).toEqual([expect.stringContaining('solutions/starter.py')]);
  expect([noteOn(`${starter}\npass`), noteOn('')]).toEqual([[], []]);
});

describe('the note on reference plans', () => {
  const planOf = (drops) => Array.from({ length: drops }, (_, column) => ({ column, row: 0 }));
  const same = (count, drops) =>
    Array.from({ length: count }, () => ({ plan: planOf(drops), reference: planOf(drops) }));
  const own = (count, drops) =>
    Array.from({ length: count }, () => ({ plan: planOf(drops).toReversed(), reference: planOf(drops) }));

  test.each([
    ['all 50', [...same(12, 3), ...same(38, 30)], 'in 50 of 50 tests'],
    ['only the hardest', [...own(40, 30), ...same(10, 80)], 'in 10 of 50 tests'],
    ['a small set', same(2, 20), 'in 2 of 2 tests'],
  ])('is given for %s', (_, pairs, text) => {
    expect(referencePlansNote(pairs)).toEqual([expect.stringContaining(text)]);
  });

  test.each([
    ['the sample', same(1, 3)],
    ['short plans', [...same(12, 4), ...own(38, 30)]],
    ['one by chance', [...same(1, 20), ...own(38, 30)]],
    ['no plans', []],
  ])('is not given for %s', (_, pairs) => {
    expect(referencePlansNote(pairs)).toEqual([]);
  });
});

test("the graded program is compared with its modules, and without the student's other programs", async () => {
  const main = `import walls\n${program({ stdout: '0' })}`;
  const { json } = workspace({
    'class/ann/main.py': main,
    'class/ann/walls.py': 'x = 1',
    'class/bob/main.py': main,
    'class/bob/walls.py': 'x = 1',
    'class/bob/draft.py': 'x = 2',
    'class/cat/main.py': main,
    'class/cat/walls.py': 'x = 3',
  });
  for (const picks of [[], ['--pick', 'bob=main.py']])
    expect((await json(['batch', 'class', '--tests', 'one', ...picks])).duplicates).toMatchObject([
      { submissions: ['ann', 'bob'] },
    ]);
});
