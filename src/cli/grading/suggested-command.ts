import { isAbsolute, relative, resolve } from 'node:path';
import { shellQuote } from '../../results/shell-quote.js';
import type { Flags } from '../flags/flags.js';

/** A path as one word for this system's shell. */
export function shellPath(path: string): string {
  const nearby = relative('.', path);
  return shellQuote(nearby.startsWith('..') || isAbsolute(nearby) ? resolve(path) : nearby.replace(/^-/, './-') || '.');
}

/** The flags that say how work is judged. Without them a command could give another result, or leave the sandbox. */
const INHERITED_FLAGS = ['tests', 'strict', 'languages', 'time-limit', 'memory-limit', 'sandbox'] as const;

/**
 * A `grade` or `replay` command to paste into a shell, which inherits the flags of the run that suggests it.
 * Words that are not ours go through `shellPath` first.
 */
export function commandLine(words: readonly string[], flags: Flags): string {
  const inherited = INHERITED_FLAGS.flatMap((name) => {
    const value = flags[name];
    if (!value) return [];
    return value === true ? `--${name}` : [`--${name}`, typeof value === 'number' ? String(value) : shellPath(value)];
  });
  return [process.env.npm_command === 'exec' ? 'npx blackout' : 'blackout', ...words, ...inherited].join(' ');
}
