import { existsSync } from 'node:fs';
import { join } from 'node:path';
// The parser alone: the rest of yargs would add 60 ms to every start.
import yargsParser from 'yargs-parser';
import { BlackoutError } from '../../problem/error.js';
import { suggestion } from '../../system/nearest.js';
import type { Command } from '../command.js';
import { FLAGS, type Flag, type FlagName, type Flags } from './flags.js';

interface CommandLine {
  readonly operands: string[];
  readonly flags: Flags;
}

const FLAG_WORD = /^--?(?!\d)(?<negation>no-)?(?<typed>[^=]+)(?:=(?<value>[^]*))?$/;
const YES_OR_NO: ReadonlyMap<string, boolean> = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);
/** Every word stays as it was typed: 007 is a name, and --min-score has no second spelling. */
const AS_TYPED = {
  'camel-case-expansion': false,
  'dot-notation': false,
  'parse-numbers': false,
  'parse-positional-numbers': false,
  'short-option-groups': false,
  'unknown-options-as-args': true,
};

const isSwitch = (name: FlagName): boolean => !('kind' in FLAGS[name]);

function needsValue(name: FlagName, given: string = ''): BlackoutError {
  const { kind }: Flag = FLAGS[name];
  return new BlackoutError(`--${name} needs ${kind?.expected}${given ? `, not "${given}"` : ''}`);
}

/** Refuses an unknown flag, and spells a known one for yargs, which would read --sandbox=yes as false. */
function respell(word: string, next: string | undefined, commandName: string, { flags }: Command): string {
  const { negation = '', typed, value }: Partial<Record<string, string>> = FLAG_WORD.exec(word)?.groups ?? {};
  if (typed === undefined) return word;
  const name = flags.find((flag) => flag === typed);
  if (!name) {
    const advice = suggestion(typed, flags, `--${negation}`) || `; see blackout ${commandName} --help`;
    throw new BlackoutError(`${commandName} has no flag --${negation}${typed}${advice}`);
  }
  const hasValue = value !== undefined || (next !== undefined && !FLAG_WORD.test(next));
  if (!isSwitch(name) && (negation || !hasValue)) throw needsValue(name);
  if (value === undefined) return `--${negation}${name}`;
  if (!isSwitch(name)) return word;
  const isOn = YES_OR_NO.get(value.toLowerCase());
  if (isOn === undefined)
    throw new BlackoutError(`--${negation}${name} takes true or false, yes or no, on or off, 1 or 0; not "${value}"`);
  return `--${name}=${negation ? !isOn : isOn}`;
}

function readValue(name: FlagName, given: boolean | string | string[]): unknown {
  const { kind, repeats }: Flag = FLAGS[name];
  if (!kind) return given;
  if (Array.isArray(given) && !repeats) throw new BlackoutError(`--${name} is given more than once`);
  const texts = [given].flat().flatMap((text) => (repeats === 'or-commas' ? String(text).split(',') : String(text)));
  const values = texts.map((text) => {
    const value = kind.read(text);
    if (value === undefined) throw needsValue(name, text);
    return value;
  });
  return repeats ? [...new Set(values)] : values[0];
}

/** A word such as yes or 1 after a switch is its value, unless `isOperand` claims it. */
function readWords(
  name: string,
  command: Command,
  words: readonly string[],
  isOperand: (word: string) => boolean,
): CommandLine {
  // The parser takes two milliseconds to warm up, and has nothing to do without a flag.
  if (!words.some((word) => word.startsWith('-'))) return { operands: [...words], flags: {} };
  const switches = command.flags.filter(isSwitch);
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const respelled = words.slice(0, end).map((word, at) => respell(word, words.at(at + 1), name, command));
  const withTrueOrFalse = respelled.map((word, at) => {
    const followsSwitch = switches.some((flag) => respelled[at - 1] === `--${flag}`);
    return followsSwitch && !isOperand(word) ? String(YES_OR_NO.get(word.toLowerCase()) ?? word) : word;
  });
  const argv = yargsParser(withTrueOrFalse, {
    boolean: switches,
    // Unlike `string`, this leaves the quotes on a value.
    narg: Object.fromEntries(command.flags.filter((flag) => !isSwitch(flag)).map((flag) => [flag, 1])),
    configuration: AS_TYPED,
  });
  const flags = command.flags.filter((flag) => flag in argv).map((flag) => [flag, readValue(flag, argv[flag])]);
  return { operands: [...argv._.map(String), ...words.slice(end + 1)], flags: Object.fromEntries(flags) as Flags };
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
export function parseCommandLine(name: string, command: Command, words: readonly string[]): CommandLine {
  let line = readWords(name, command, words, existsSync);
  const { tests } = line.flags;
  const [input = ''] = line.operands;
  if (tests !== undefined && command.operands.includes('input')) {
    // In `check --tests t --strict 1 out` no park is left, unless 1 is the name of a test.
    const isTest = (word: string): boolean => existsSync(join(tests, `${word}.in`));
    if (!isTest(input) && !input.endsWith('.in'))
      line = readWords(name, command, words, (word) => existsSync(word) || isTest(word));
  }
  requireOperands(name, command, line.operands);
  return line;
}
