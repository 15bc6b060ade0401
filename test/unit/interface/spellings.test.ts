// Each way to write a flag that a release took or refused.
import { beforeAll, describe, expect, test } from 'vitest';
import { COMMANDS } from '../../../src/cli/command-list.js';
import { parseCommandLine } from '../../../src/cli/flags/parse-arguments.js';
import { SAMPLE, workspace } from '../../support/workspace.js';

const { path } = workspace({ off: '', 't/1.in': SAMPLE, 't/0.in': SAMPLE, 't/b.in': SAMPLE });
beforeAll(() => {
  const before = process.cwd();
  process.chdir(path('.'));
  return () => process.chdir(before);
});

async function parse(line) {
  const [name, ...words] = Array.isArray(line) ? line : line.split(' ');
  return parseCommandLine(name, (await COMMANDS.get(name)()).command, words);
}

describe('a switch', () => {
  test.each([
    ['--sandbox', true],
    ['-sandbox', true],
    ...['true', 'TRUE', 'yes', 'On', '1'].flatMap((word) =>
      [`=${word}`, ` ${word}`].map((end) => [`--sandbox${end}`, true]),
    ),
    ...['false', 'False', 'No', '0'].flatMap((word) =>
      [`=${word}`, ` ${word}`].map((end) => [`--sandbox${end}`, false]),
    ),
    ['--sandbox=off', false],
    ['-sandbox=no', false],
    ['--no-sandbox', false],
    ['-no-sandbox', false],
    ['--no-sandbox=yes', false],
    ['--no-sandbox=false', true],
    ['--no-sandbox --sandbox', true],
    ['--sandbox --sandbox', true],
    ['--sandbox=yes --no-sandbox', false],
  ])('%s is %s', async (words, sandbox) =>
    expect(await parse(`batch ${words} class`)).toEqual({ operands: ['class'], flags: { sandbox } }),
  );

  test.each([
    ['batch --sandbox off', ['off']],
    ['batch --no-sandbox yes true', ['yes', 'true']],
    ['batch --sandbox=1 yes', ['yes']],
    ['batch --sandbox maybe', ['maybe']],
    ['batch --sandbox -- true', ['true']],
    ['check --tests t --strict 1 out', ['1', 'out']],
    ['check --strict 1 out ans --tests t', ['1', 'out', 'ans']],
    ['check --tests t --json yes --strict 0 out', ['0', 'out']],
    ['solve --tests t --json 1', ['1']],
    ['check --tests t --strict 1 b out', ['b', 'out']],
    ['check --tests t --strict 1 1 out', ['1', 'out']],
    ['check --tests t --strict 1 t/b.in out', ['t/b.in', 'out']],
    ['check --tests t 1 out --strict 1', ['1', 'out']],
    ['check --strict 1 park out', ['park', 'out']],
  ])('%s has the operands %j', async (line, operands) => expect((await parse(line)).operands).toEqual(operands));
});

describe('a value', () => {
  test.each(['"a b" "c"', "'a'", '""', 'x=1 y', '007', '1e3', 'true', '-', '-5', '-1x', 'a,b', 'a\nb', ' '])(
    '%j is kept as it was typed',
    async (cmd) => {
      for (const words of [[`--cmd=${cmd}`], ['--cmd', cmd], ['-cmd', cmd], [`-cmd=${cmd}`]])
        expect(await parse(['grade', ...words])).toEqual({ operands: [], flags: { cmd } });
    },
  );

  test.each([
    ['grade --cmd=--json', { cmd: '--json' }],
    ['grade --subtask 2 --subtask=1,2,3', { subtask: [2, 1, 3] }],
    ['grade --test a,b --test a', { test: ['a', 'b'] }],
    ['grade --time-limit .5 --jobs 2.0', { 'time-limit': 0.5, jobs: 2 }],
    ['grade --shard 2/4', { shard: { index: 2, count: 4 } }],
  ])('%s gives %j', async (line, flags) => expect((await parse(line)).flags).toEqual(flags));
});

test.each([
  ['merge 007 1e3 - -5 -1x -=x "a" true', ['007', '1e3', '-', '-5', '-1x', '-=x', '"a"', 'true']],
  ['merge a -- --json -- --nothing 007', ['a', '--json', '--', '--nothing', '007']],
])('%s has only operands', async (line, operands) => expect(await parse(line)).toEqual({ operands, flags: {} }));

test.each([
  ['--sandbox=maybe', '--sandbox takes true or false, yes or no, on or off, 1 or 0; not "maybe"'],
  ['--sandbox=', 'takes true or false'],
  ['--no-strict=2', '--no-strict takes true or false'],
  ['--sandbox="yes"', 'takes true or false'],
  ['--csv', '--csv needs a file'],
  ['--csv=', '--csv needs a file'],
  ['--csv --json', '--csv needs a file'],
  ['--csv -json', '--csv needs a file'],
  ['--csv -- a', '--csv needs a file'],
  ['--no-csv', '--csv needs a file'],
  ['--no-csv=a', '--csv needs a file'],
  ['--test a --test', '--test needs a name'],
  ['--test a,', '--test needs a name'],
  ['--csv a --csv a', '--csv is given more than once'],
  ['--jobs -1', '--jobs needs a whole number from 1 to 1024, not "-1"'],
  ['--jobs 0x2', 'not "0x2"'],
  ['--time-limit 1e1', 'not "1e1"'],
  ['--minScore 1', 'has no flag --minScore; did you mean --min-score?'],
  ['--no-sandbx', 'has no flag --no-sandbx; did you mean --no-sandbox?'],
  ['--js', 'has no flag --js'],
  ['--json.a', 'has no flag --json.a'],
  ['--hour 1', 'has no flag --hour'],
  ['-j', 'has no flag --j'],
  ['--5', 'has no flag'],
  ['---json', 'has no flag'],
  ['---', 'has no flag'],
  ['--=a', 'has no flag'],
  ['--_ a', 'has no flag --_'],
  ['--__proto__ a', 'has no flag --__proto__'],
  ['--constructor', 'has no flag --constructor'],
])('%s is refused', (words, cause) => expect(parse(`batch class ${words}`)).rejects.toThrow(cause));
