// A source without its comments and spacing. It needs to know only where each language's strings and comments are.
import { extname } from 'node:path';

interface Syntax {
  readonly extensions: string;
  readonly comments: readonly RegExp[];
  readonly strings: readonly RegExp[];
  /** Lines and their indentation have meaning. */
  readonly indented?: boolean;
}

const SLASHES = [/\/\/.*/, /\/\*[^]*?(?:\*\/|$)/];
const STARRED = /\(\*[^]*?(?:\*\)|$)/;
const HASH = [/#.*/];
const QUOTES = [/"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?/, /'[^'\\\n]*(?:\\[^][^'\\\n]*)*'?/];
const THREE_QUOTES = /(?<quotes>"""|''')(?:\\[^]|[^])*?(?:\k<quotes>|$)/;
const BACKTICKS = /`[^`\\]*(?:\\[^][^`\\]*)*`?/;
const CPP_RAW = /(?:u8|[uUL])?R"(?<mark>[^\s()\\]{0,16})\([^]*?(?:\)\k<mark>"|$)/;
const CPP_NUMBER = /\d\w*(?:'\w+)+/;
const JS_PATTERN = /\/(?<=(?:[=(,:[!&|?;{}>]|return)\s{0,80}\/)(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/\\[\n]){1,500}\//;
/** A ' that closes nothing starts a lifetime. */
const RUST_STRINGS = [
  /b?r(?<mark>#*)"[^]*?(?:"\k<mark>|$)/,
  /"[^"\\]*(?:\\[^][^"\\]*)*"?/,
  /'(?:\\.[^'\n]{0,8}|[^'\\])'/,
];
const RUST_COMMENTS = [/\/\/.*/, /\/\*(?:\/\*[^]*?(?:\*\/|$)|[^])*?(?:\*\/|$)/];

const SYNTAXES: readonly Syntax[] = [
  { extensions: 'c h cpp cc cxx c++ hpp hh hxx', comments: SLASHES, strings: [CPP_RAW, CPP_NUMBER, ...QUOTES] },
  { extensions: 'java kt cs scala swift dart', comments: SLASHES, strings: [THREE_QUOTES, ...QUOTES] },
  { extensions: 'js mjs cjs ts mts cts', comments: SLASHES, strings: [BACKTICKS, JS_PATTERN, ...QUOTES] },
  { extensions: 'go', comments: SLASHES, strings: [/`[^`]*`?/, ...QUOTES] },
  { extensions: 'rs', comments: RUST_COMMENTS, strings: RUST_STRINGS },
  { extensions: 'py', comments: [...HASH, /\\\n/], strings: [THREE_QUOTES, ...QUOTES], indented: true },
  { extensions: 'pas pp lpr', comments: [SLASHES[0], /\{(?!\$)[^}]*\}?/, STARRED], strings: [/'[^'\n]*'?/] },
  { extensions: 'ml mli', comments: [STARRED], strings: RUST_STRINGS.slice(1) },
  { extensions: 'rb jl r', comments: HASH, strings: QUOTES },
];
const UNKNOWN: Syntax = { extensions: '', comments: [], strings: [QUOTES[0]] };

const anyOf = (patterns: readonly RegExp[]): string => patterns.map(({ source }) => source).join('|') || '(?!)';

/** Gives each statement its depth in place of its indentation, and drops those that only document. */
function withDepths(tokens: readonly string[]): string[] {
  const statements = [{ width: 0, words: [] as string[] }];
  let open = 0;
  for (const token of tokens) {
    if (!token.startsWith('\n')) statements[statements.length - 1].words.push(token);
    else if (open <= 0) statements.push({ width: token.replaceAll('\t', ' '.repeat(8)).length - 1, words: [] });
    if (token.length === 1) open += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
  }
  let widths: number[] = [];
  return statements.flatMap(({ width, words }) => {
    if (words.every((word) => /^("""|''')/.test(word))) return [];
    widths = [...widths.filter((outer) => outer < width), width];
    return [`\n${widths.length}`, ...words];
  });
}

export function tokenize(name: string, text: string): string[] {
  const extension = extname(name).slice(1).toLowerCase();
  const syntax = SYNTAXES.find(({ extensions }) => extensions.split(' ').includes(extension)) ?? UNKNOWN;
  const lineStart = syntax.indented ? String.raw`\n[ \t]*|` : '';
  const pattern = new RegExp(
    `(?<comment>${anyOf(syntax.comments)})|${anyOf(syntax.strings)}|${lineStart}\\w+|\\S`,
    'g',
  );
  const tokens: string[] = [];
  for (const match of text.replace(/\r\n?/g, '\n').matchAll(pattern))
    if (match.groups?.comment === undefined) tokens.push(match[0]);
  return syntax.indented ? withDepths(tokens) : tokens;
}
