import { isAbsolute, relative, resolve } from 'node:path';
import { shellWord } from '../../results/shell-word.js';

/** A path as one word for this system's shell. */
export function shellPath(path: string): string {
  const nearby = relative('.', path);
  return shellWord(nearby.startsWith('..') || isAbsolute(nearby) ? resolve(path) : nearby.replace(/^-/, './-'));
}

/** A command of ours, ready to paste into a shell. Words that are not ours go through `shellPath` first. */
export function commandLine(words: readonly string[]): string {
  return [process.env.npm_command === 'exec' ? 'npx blackout' : 'blackout', ...words].join(' ');
}
