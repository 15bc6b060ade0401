import { isAbsolute, relative, resolve } from 'node:path';
import { printable } from '../problem/text.js';

function shellWord(path: string): string {
  const nearby = relative('.', path);
  const word = nearby.startsWith('..') || isAbsolute(nearby) ? resolve(path) : nearby.replace(/^-/, './-');
  if (process.platform === 'win32') return /^[\w.:\\-]+$/.test(word) ? word : `"${word}"`;
  if (/^[\w./@+-]+$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${[...Buffer.from(word)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')}'`;
}

/** The command that replays these files, ready to paste into a shell. */
export function replayCommand(paths: readonly (string | undefined)[], strict: boolean | undefined): string {
  const program = process.env.npm_command === 'exec' ? 'npx blackout' : 'blackout';
  return [
    program,
    'replay',
    ...paths.filter((path) => path !== undefined).map(shellWord),
    ...(strict ? ['--strict'] : []),
  ].join(' ');
}
