import { printable } from '../problem/text.js';

/** Quotes untrusted text as one argument for this system's shell. */
export function shellQuote(word: string): string {
  if (process.platform === 'win32') return /^[\w.:\\=-]+$/.test(word) ? word : `"${word}"`;
  if (/^[\w./@+-][\w./@+=-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  return `$'${[...Buffer.from(word)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')}'`;
}

/** Returns the `--pick` flag that chooses `file` for a student, ready to paste. */
export function pickFlag(student: string, file: string): string {
  return `--pick${student.startsWith('-') ? '=' : ' '}${shellQuote(`${student}=${file}`)}`;
}
