import { expect, test } from 'vitest';
import { isWithin } from '../../../src/system/paths.js';
import { crashes, failsToCompile, machine, program } from '../../support/fake-programs.js';
import { SAMPLE_PLAN, setOf, workspace } from '../../support/workspace.js';

const textOf = async (files, args) => {
  const { stdout } = await workspace({ ...setOf('set', ['sample']), ...files }).blackout([...args, '--tests', 'set']);
  return stdout.replace(/\s+/g, ' ');
};

test.each([
  ['a.cpp', 'a.cpp:1:10: fatal error: tchar.h: No such file or directory', 'tchar.h exists only in Visual Studio'],
  ['a.c', "a.c:(.text+0x1): undefined reference to `scanf_s'", 'scanf_s exists only in Visual Studio'],
  ['a.rs', 'error: no matching package named `rand` found', 'it depends on the crate rand'],
  ['a.js', '✘ [ERROR] Could not resolve "blackout-judge"', 'it imports the package blackout-judge'],
])('the compile error of %s is explained: %s', async (name, words, cause) =>
  expect(await textOf({ [name]: failsToCompile(words) }, ['grade', name])).toContain(cause),
);

test("a user's cause joins the bundled ones, and needs all of its conditions", async () => {
  const causes = [
    { pattern: 'no (\\w+)', source: 'never there', message: 'wrong' },
    { stage: 'run', pattern: 'no (\\w+)', message: 'see lesson $1' },
  ];
  const grade = (text) =>
    textOf({ 'l.json': JSON.stringify({ languages: { python: { causes } } }), 'a.py': text }, [
      'grade',
      'a.py',
      '--languages',
      'l.json',
    ]);
  expect(await grade(crashes('Error: no three'))).toContain('see lesson three');
  expect(await grade(crashes('EOFError: at the end'))).toContain('past the end of the input');
  expect(await grade(failsToCompile('error: no four'))).not.toMatch(/wrong|lesson/);
});

test('each Go compilation has its own cache, and cannot write to the one that they share', async () => {
  const source = () => `package main\nfunc main() {}\n${program(SAMPLE_PLAN)}`;
  await textOf({ 'class/ann/main.go': source(), 'class/bob/main.go': source() }, ['batch', 'class']);
  const [warmUp, ...students] = machine.compiles.map(({ job }) => job);
  expect(new Set([warmUp, ...students].map(({ env }) => env.GOCACHE)).size).toBe(3);
  for (const { readable, writable } of students) {
    expect(readable).toContain(warmUp.env.GOCACHE);
    expect(writable.filter((folder) => isWithin(folder, warmUp.env.GOCACHE))).toEqual([]);
  }
});
