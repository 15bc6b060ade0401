import { existsSync } from 'node:fs';
import { join } from 'node:path';
// Only the parser is imported, because the rest of yargs would add 60 ms to every start.
import yargsParser from 'yargs-parser';
import { BlackoutError } from '../../problem/error.js';
import { suggestion } from '../../system/nearest.js';
import type { Command } from '../command.js';
import { FLAGS, type Flag, type FlagName, type Flags } from './flags.js';

interface CommandLine {
  readonly operands: string[];
  readonly flags: Flags;
}

const FLAG_ARGUMENT = /^--?(?!\d)(?<negation>no-)?(?<typed>[^=]+)(?:=(?<value>[^]*))?$/;
const YES_OR_NO: ReadonlyMap<string, boolean> = new Map([
  ...['true', 'yes', 'on', '1'].map((arg) => [arg, true] as const),
  ...['false', 'no', 'off', '0'].map((arg) => [arg, false] as const),
]);
/** These settings keep every argument as it was typed: 007 stays a string, and --min-score has no alias minScore. */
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

/** Throws for an unknown flag, and rewrites a known flag for yargs, which would read --sandbox=yes as false. */
function normalizeFlag(arg: string, next: string | undefined, commandName: string, { flags }: Command): string {
  const { negation = '', typed, value }: Partial<Record<string, string>> = FLAG_ARGUMENT.exec(arg)?.groups ?? {};
  if (typed === undefined) return arg;
  const name = flags.find((flag) => flag === typed);
  if (!name) {
    const advice = suggestion(typed, flags, `--${negation}`) || `; see blackout ${commandName} --help`;
    throw new BlackoutError(`${commandName} has no flag --${negation}${typed}${advice}`);
  }
  const hasValue = value !== undefined || (next !== undefined && !FLAG_ARGUMENT.test(next));
  if (!isSwitch(name) && (negation || !hasValue)) throw needsValue(name);
  if (value === undefined) return `--${negation}${name}`;
  if (!isSwitch(name)) return arg;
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

/** An argument such as yes or 1 after a switch is the switch's value, unless `isOperand` accepts it. */
function parseArguments(
  name: string,
  command: Command,
  args: readonly string[],
  isOperand: (arg: string) => boolean,
): CommandLine {
  // The parser takes two milliseconds to warm up, and has nothing to do without a flag.
  if (!args.some((arg) => arg.startsWith('-'))) return { operands: [...args], flags: {} };
  const switches = command.flags.filter(isSwitch);
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const normalized = args.slice(0, end).map((arg, at) => normalizeFlag(arg, args.at(at + 1), name, command));
  const withTrueOrFalse = normalized.map((arg, at) => {
    const followsSwitch = switches.some((flag) => normalized[at - 1] === `--${flag}`);
    return followsSwitch && !isOperand(arg) ? String(YES_OR_NO.get(arg.toLowerCase()) ?? arg) : arg;
  });
  const argv = yargsParser(withTrueOrFalse, {
    boolean: switches,
    // Unlike the `string` option, `narg` leaves the quotes on a value.
    narg: Object.fromEntries(command.flags.filter((flag) => !isSwitch(flag)).map((flag) => [flag, 1])),
    configuration: AS_TYPED,
  });
  const flags = command.flags.filter((flag) => flag in argv).map((flag) => [flag, readValue(flag, argv[flag])]);
  return { operands: [...argv._.map(String), ...args.slice(end + 1)], flags: Object.fromEntries(flags) as Flags };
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

/** Parses the arguments after a command's name, or throws an error that says which argument is wrong. */
export function parseCommandLine(name: string, command: Command, args: readonly string[]): CommandLine {
  let line = parseArguments(name, command, args, existsSync);
  const { tests } = line.flags;
  const [input = ''] = line.operands;
  if (tests !== undefined && command.operands.includes('input')) {
    // In `check --tests t --strict 1 out`, the 1 is the value of --strict, unless t has a test named 1.
    const isTest = (arg: string): boolean => existsSync(join(tests, `${arg}.in`));
    if (!isTest(input) && !input.endsWith('.in'))
      line = parseArguments(name, command, args, (arg) => existsSync(arg) || isTest(arg));
  }
  requireOperands(name, command, line.operands);
  return line;
}
