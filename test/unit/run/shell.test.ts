import { describe, expect, test } from 'vitest';
import { findFailure } from '../../../src/run/execute/outcome.js';
import { firstWord, shellCommand } from '../../../src/run/execute/shell.js';
import { missingCommand } from '../../../src/run/execute/windows-command.js';
import { findProcessTree } from '../../../src/run/execute/windows-kill.js';

test('only a bare name counts as the first word', () => {
  expect([' python3 a.py', './a', 'A=1 b', 'a|b'].map(firstWord)).toEqual(['python3', undefined, undefined, undefined]);
});

test('an empty command is refused', () => expect(() => shellCommand('  ')).toThrow('the command is empty'));

describe('for Windows', () => {
  test.each([
    ['node a.js', undefined],
    ['pyhton a.py', 'pyhton'],
    ['"C:\\my tools\\a" b', undefined],
    ['"C:\\my tools\\b" a', 'C:\\my tools\\b'],
    ['< in node a.js 2>&1 | sorted', 'sorted'],
    ['node "a | b" c^|d', undefined],
    ['(node a.js)', undefined],
    ['@echo.0', undefined],
    ['typed plan', 'typed'],
    ['node make.js && made.exe', undefined],
    ['node a.js || other', undefined],
    ['cd folder | a', undefined],
    ['%TOOL% a', undefined],
  ])('in %s the missing command is %s', (line, missing) => {
    expect(missingCommand(line, (name) => ['node', 'C:\\my tools\\a'].includes(name))).toBe(missing);
  });

  test("a program's family is all that it started, but no older process whose parent had the same id", () => {
    const listing = [
      'CreationDate               ParentProcessId  ProcessId',
      '20260301080000.000000+060  20               8',
      '20260302100002.000000+060  30               12',
      '20260302100000.000000+060  4                20',
      '20260302100001.000000+060  20               30',
      '20260302100001.000000+060  4                40',
    ];
    expect(findProcessTree(listing.join('  \r\r\n'), 20)).toEqual([20, 30, 12]);
    expect(findProcessTree(Buffer.from('Ids\r\n0  20 \r\n20  30 \r\n', 'utf16le').toString('latin1'), 20)).toEqual([
      20, 30,
    ]);
  });

  test('the exit code of a crash is explained', () => {
    const run = { ending: 'itself', exitCode: 0xc00000fd, signal: null, timeMs: 1, memoryKb: 1 };
    expect(findFailure(run, { cpuSeconds: 1, memoryMb: 1 }).message).toBe('crashed with 0xC00000FD (a stack overflow)');
  });
});
