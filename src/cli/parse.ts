// Not yargs's parser: it takes the quotes off values, reads --sandbox=yes as false, and slows every start.
import { existsSync } from 'node:fs';
import { BlackoutError } from '../problem/error.js';
import type { Command } from './command.js';
import { FLAGS, type Flag, type FlagName, type Flags } from './flags.js';
import { suggestion } from './suggest.js';

const FLAG_WORD = /^--?(?!\d)([^=]+)(?:=([^]*))?$/;
const SWITCH_VALUES: ReadonlyMap<string, boolean> = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

function readSwitch(typed: string, text: string | undefined): boolean {
  const value = text === undefined ? true : SWITCH_VALUES.get(text.toLowerCase());
  if (value === undefined)
    throw new BlackoutError(`--${typed} takes true or false, yes or no, on or off, 1 or 0; not "${text}"`);
  return value;
}

/** Whether the word after a switch is its value, rather than a file. */
function isSwitchValue(word: string): boolean {
  return word === 'true' || word === 'false' || (SWITCH_VALUES.has(word.toLowerCase()) && !existsSync(word));
}

function readValue(
  name: FlagName,
  { kind, repeats }: Required<Pick<Flag, 'kind'>> & Flag,
  given: string,
  earlier: unknown,
): unknown {
  if (earlier !== undefined && !repeats) throw new BlackoutError(`--${name} is given more than once`);
  const values = (repeats ? given.split(',') : [given]).map((text) => {
    const value = kind.read(text);
    if (value === undefined)
      throw new BlackoutError(`--${name} needs ${kind.expected}${text ? `, not "${text}"` : ''}`);
    return value;
  });
  return repeats ? [...new Set([...((earlier ?? []) as unknown[]), ...values])] : values[0];
}

function requireOperands(name: string, { operands: usage, flags }: Command, operands: readonly string[]): void {
  const wanted = usage.split(' ').filter(Boolean);
  const required = wanted.filter((operand) => operand.startsWith('<'));
  const help = `usage: blackout ${name} ${usage}`.trim();
  if (operands.length < required.length) throw new BlackoutError(`${name} needs ${required[operands.length]}; ${help}`);
  if (operands.length <= wanted.length || usage.includes('..')) return;
  const advice = flags.includes('test')
    ? '. To run one test, name it with --test; to grade many programs, use batch'
    : '';
  throw new BlackoutError(`"${operands[wanted.length]}" is one argument too many; ${help}${advice}`);
}

/** Reads the words after a command's name, or throws an error that says which one is wrong. */
export function parseCommandLine(
  name: string,
  command: Command,
  words: readonly string[],
): { operands: string[]; flags: Flags } {
  const operands: string[] = [];
  const flags: Partial<Record<FlagName, unknown>> = {};
  for (let at = 0; at < words.length; at++) {
    if (words[at] === '--') {
      operands.push(...words.slice(at + 1));
      break;
    }
    const [, typed, attached] = (FLAG_WORD.exec(words[at]) ?? []) as (string | undefined)[];
    if (typed === undefined) {
      operands.push(words[at]);
      continue;
    }
    const negation = typed.startsWith('no-') ? 'no-' : '';
    const bare = typed.slice(negation.length);
    const known = command.flags.find((flag) => flag === bare);
    if (!known) {
      const advice = suggestion(bare, command.flags, `--${negation}`) || `; see blackout ${name} --help`;
      throw new BlackoutError(`${name} has no flag --${typed}${advice}`);
    }
    const { kind, ...flag }: Flag = FLAGS[known];
    const next = words.at(at + 1);
    const takesNext =
      attached === undefined && !negation && next !== undefined && (kind ? !FLAG_WORD.test(next) : isSwitchValue(next));
    const text = takesNext ? words[++at] : attached;
    flags[known] = kind
      ? readValue(known, { kind, ...flag }, negation ? '' : (text ?? ''), flags[known])
      : readSwitch(typed, text) !== Boolean(negation);
  }
  requireOperands(name, command, operands);
  return { operands, flags: flags as Flags };
}
