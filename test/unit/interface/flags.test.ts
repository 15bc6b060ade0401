import { expect, test } from 'vitest';
import { COMMANDS } from '../../../src/cli/command-list.js';
import { parseCommandLine } from '../../../src/cli/flags/parse-arguments.js';
import { recorded } from '../../support/recorded.js';

const { commands, flags } = JSON.parse(recorded('commands.json'));

test.for(Object.keys(commands))('%s takes its released operands and flags', async (name) => {
  expect([...COMMANDS.keys()]).toContain(name);
  const { command } = await COMMANDS.get(name)();
  const parse = (words) => parseCommandLine(name, command, words);

  const operands = commands[name].operands.split(' ').filter(Boolean);
  const fewest = operands.filter((operand) => operand.startsWith('<'));
  const most = operands.flatMap((operand) => (operand.includes('..') ? [operand, '007', '-'] : operand));
  for (const words of [fewest, most]) expect(parse(words).operands).toEqual(words);

  for (const flag of commands[name].flags) {
    for (const { words, value } of flags[flag].samples) {
      // The flag comes first, so that a switch which took the next word for its value would show.
      expect(parse([...words, ...fewest]), words.join(' ')).toMatchObject({
        operands: fewest,
        flags: { [flag]: value },
      });
    }
  }
});
