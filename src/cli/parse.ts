// yargs's parser without the rest of yargs, which would add tens of milliseconds to every start.
import parseWords from 'yargs-parser';
import { BlackoutError } from '../problem/error.js';
import type { Command } from './command.js';
import { FLAGS, type Flag, type FlagName, type Flags } from './flags.js';
import { suggestion } from './suggest.js';

function readFlag(name: FlagName, given: unknown): unknown {
  const { kind, repeats }: Flag = FLAGS[name];
  if (!kind) return [given].flat().at(-1) === true;
  if (Array.isArray(given) && !repeats) throw new BlackoutError(`--${name} is given more than once`);
  const texts = [given].flat().map((text) => (typeof text === 'string' ? text : ''));
  const values = (repeats ? texts.flatMap((text) => text.split(',')) : texts).map((text) => {
    const value = kind.read(text);
    if (value === undefined)
      throw new BlackoutError(`--${name} needs ${kind.expected}${text ? `, not "${text}"` : ''}`);
    return value;
  });
  return repeats ? [...new Set(values)] : values[0];
}

function requireOperands(name: string, { operands: usage }: Command, operands: readonly string[]): void {
  const wanted = usage.split(' ').filter(Boolean);
  const required = wanted.filter((operand) => operand.startsWith('<'));
  const help = `usage: blackout ${name} ${usage}`.trim();
  if (operands.length < required.length) throw new BlackoutError(`${name} needs ${required[operands.length]}; ${help}`);
  if (operands.length > wanted.length && !usage.includes('..'))
    throw new BlackoutError(`"${operands[wanted.length]}" is one argument too many; ${help}`);
}

/** Reads the words after a command's name, or throws an error that says which one is wrong. */
export function parseCommandLine(
  name: string,
  command: Command,
  words: readonly string[],
): { operands: string[]; flags: Flags } {
  const { _: rest, ...given } = parseWords([...words], {
    boolean: command.flags.filter((flag) => !('kind' in FLAGS[flag])),
    string: command.flags.filter((flag) => 'kind' in FLAGS[flag]),
    configuration: {
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
      'short-option-groups': false,
    },
  });
  const flags = Object.entries(given).map(([typed, value]) => {
    const flag = command.flags.find((known) => known === typed);
    if (flag) return [flag, readFlag(flag, value)];
    const negation = value === false ? 'no-' : '';
    const advice = suggestion(typed, command.flags, `--${negation}`) || `; see blackout ${name} --help`;
    throw new BlackoutError(`${name} has no flag --${negation}${typed}${advice}`);
  });
  const operands = rest.map(String);
  requireOperands(name, command, operands);
  return { operands, flags: Object.fromEntries(flags) as Flags };
}
