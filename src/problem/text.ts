// Control, invisible and direction-changing characters, and halves of surrogate pairs. The two joiners are
// spared, since some scripts need them to spell names.
const UNPRINTABLE = /(?![\u200c-\u200d])[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029\ufffe\uffff]/gu;
const PLAIN_ASCII = /^[ -~]*$/;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Escapes untrusted text into one line that cannot control a terminal or break a document. */
export function printable(text: string): string {
  if (PLAIN_ASCII.test(text)) return text;
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.codePointAt(0) ?? 0;
    const hex = code.toString(16).padStart(2, '0');
    return SHORT_ESCAPES[character] ?? (code < 0x100 ? `\\x${hex}` : `\\u{${hex}}`);
  });
}

export function splitLines(text: string, maxCount?: number): string[] {
  return text.split(/\r\n|\r|\n/, maxCount);
}

export function nonBlankLines(text: string): string[] {
  return splitLines(text).filter((line) => line.trim() !== '');
}

/** Like `printable`, but keeps the line breaks. */
export function printableLines(text: string): string {
  return splitLines(text.replaceAll('\t', '    ')).map(printable).join('\n');
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Such as "a, b and 3 more". */
export function formatShortList(names: readonly string[], maxCount: number): string {
  return names.slice(0, maxCount).join(', ') + (names.length > maxCount ? ` and ${names.length - maxCount} more` : '');
}

export function countRexes(count: number): string {
  return plural(count, 'T-Rex', 'T-Rexes');
}
