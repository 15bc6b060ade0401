import { isAbsolute, relative, resolve } from 'node:path';
import { printable } from '../problem/text.js';

/** A path as one word for this system's shell. */
export function shellPath(path: string): string {
  const nearby = relative('.', path);
  const word = nearby.startsWith('..') || isAbsolute(nearby) ? resolve(path) : nearby.replace(/^-/, './-');
  if (process.platform === 'win32') return /^[\w.:\\-]+$/.test(word) ? word : `"${word}"`;
  if (/^[\w./@+-]+$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${[...Buffer.from(word)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')}'`;
}

/** A command of ours, ready to paste into a shell. Words that are not ours go through `shellPath` first. */
export function commandLine(words: readonly string[]): string {
  return [process.env.npm_command === 'exec' ? 'npx blackout' : 'blackout', ...words].join(' ');
}
