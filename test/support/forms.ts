const utf16 = (text) => Buffer.from(text, 'utf16le');

/** Ways of saving a clean file that change nothing. */
export const QUIET_FORMS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'extra spaces': (text) => text.replace(/\d+/g, '  $& '),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n \n')}`,
  'no final newline': (text) => text.trimEnd(),
};

/** Ways that are read alike, with a warning. */
export const WARNED_FORMS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'narrow no-break spaces': (text) => text.replaceAll(' ', '\u202f'),
  'Latin-1 no-break spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
  'plus signs': (text) => text.replace(/\d+/g, '+$&'),
  'leading zeros': (text) => text.replace(/\d+/g, '0$&'),
  'one line': (text) => text.replaceAll('\n', ' '),
  'one number a line': (text) => text.replaceAll(' ', '\n'),
};
