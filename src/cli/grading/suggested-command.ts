import { isAbsolute, relative, resolve } from 'node:path';
import { shellQuote } from '../../results/shell-quote.js';
import type { Flags } from '../flags/flags.js';

/** Returns a path as one quoted argument for this system's shell, relative if it is inside the current folder. */
export function shellPath(path: string): string {
  const nearby = relative('.', path);
  return shellQuote(nearby.startsWith('..') || isAbsolute(nearby) ? resolve(path) : nearby.replace(/^-/, './-') || '.');
}

/** The flags that affect judging. Without them, a suggested command could get another result, or run unsandboxed. */
const INHERITED_FLAGS = ['tests', 'strict', 'languages', 'time-limit', 'memory-limit', 'sandbox'] as const;

/**
 * Returns a `grade` or `replay` command to paste into a shell, which inherits the flags of the run that suggests it.
 * `args` are not quoted here, so pass any path through `shellPath` first.
 */
export function commandLine(args: readonly string[], flags: Flags): string {
  const inherited = INHERITED_FLAGS.flatMap((name) => {
    const value = flags[name];
    if (!value) return [];
    return value === true ? `--${name}` : [`--${name}`, typeof value === 'number' ? String(value) : shellPath(value)];
  });
  return [process.env.npm_command === 'exec' ? 'npx blackout' : 'blackout', ...args, ...inherited].join(' ');
}
