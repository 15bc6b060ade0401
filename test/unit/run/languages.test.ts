import { describe, expect, test } from 'vitest';
import { parseDepfile } from '../../../src/run/languages/imports.js';
import { findJavaClasses } from '../../../src/run/languages/java.js';
import { machine } from '../../support/fake-programs.js';
import { workspace } from '../../support/workspace.js';

test.each([
  [
    '/* public class A */ class B { String s = "public class C {"; public static void main(String[] a) {} }',
    undefined,
    'B',
  ],
  [
    "package x.y; class H { public class In {} char c = '{'; } public final class P { static public void main(String... a) {} }",
    'P',
    'x.y.P',
  ],
  ['public class P { Object o = P.class; static class Q { public static void main(String[] a) {} } }', 'P', 'P$Q'],
  [
    'class T { String s = """\n public class U { \n"""; } public record R() { public static void main(String[] a) {} }',
    'R',
    'R',
  ],
])("Java's classes are found in case %#", (source, publicClass, mainClass) => {
  expect(findJavaClasses(source)).toMatchObject({ publicClass, mainClasses: [mainClass] });
});

test('escaped paths are read in what a compiler reports', () => {
  expect(parseDepfile('C:\\out: a\\ b.c \\\n $$x\\#.h\n\nother:')).toEqual(['a b.c', '$x#.h']);
});

describe('toolchains', () => {
  const withLanguages = (languages, files) => workspace({ 'mine.json': JSON.stringify({ languages }), ...files });
  const grade = ({ blackout }, file, options) =>
    blackout(['grade', file, '--tests', 'one', '--languages', 'mine.json'], options);

  test('a missing one is exit 2, with what to install', async () => {
    machine.missing = ['g++', 'clang++', 'c++'];
    expect(await grade(withLanguages({}, { 'a.cpp': '' }), 'a.cpp')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('apt install g++'),
    });
  });

  test('a broken one is not a verdict', async () => {
    machine.everyCompile = { exitCode: 1 };
    const place = withLanguages({}, { 'a.js': 'never compiled before' });
    expect(await grade(place, 'a.js')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('even an empty JavaScript program'),
    });
  });

  test('a mistake in the languages file is named', async () => {
    expect((await grade(withLanguages({ cpp: { run: 'x' } }), 'one')).stderr).toContain(
      '"run" of "cpp" must be a list of strings',
    );
  });
});
