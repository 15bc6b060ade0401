// Splits a source into tokens, without comments and spacing. Only each language's strings and comments are parsed.
import { extname } from 'node:path';

interface Syntax {
  readonly extensions: string;
  readonly comments: readonly RegExp[];
  readonly strings: readonly RegExp[];
  /** Whether line breaks and indentation have meaning, as in Python. */
  readonly indented?: boolean;
}

const SLASH_COMMENTS = [/\/\/.*/, /\/\*[^]*?(?:\*\/|$)/];
const PAREN_STAR_COMMENT = /\(\*[^]*?(?:\*\)|$)/;
const HASH_COMMENTS = [/#.*/];
const QUOTES = [/"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?/, /'[^'\\\n]*(?:\\[^][^'\\\n]*)*'?/];
const THREE_QUOTES = /(?<quotes>"""|''')(?:\\[^]|[^])*?(?:\k<quotes>|$)/;
const BACKTICKS = /`[^`\\]*(?:\\[^][^`\\]*)*`?/;
const CPP_RAW = /(?:u8|[uUL])?R"(?<mark>[^\s()\\]{0,16})\([^]*?(?:\)\k<mark>"|$)/;
const CPP_NUMBER = /\d\w*(?:'\w+)+/;
const JS_REGEX = /\/(?<=(?:[=(,:[!&|?;{}>]|return)\s{0,80}\/)(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/\\[\n]){1,500}\//;
/** In Rust, a ' with no closing quote starts a lifetime, not a string. */
const RUST_STRINGS = [
  /b?r(?<mark>#*)"[^]*?(?:"\k<mark>|$)/,
  /"[^"\\]*(?:\\[^][^"\\]*)*"?/,
  /'(?:\\.[^'\n]{0,8}|[^'\\])'/,
];
const RUST_COMMENTS = [/\/\/.*/, /\/\*(?:\/\*[^]*?(?:\*\/|$)|[^])*?(?:\*\/|$)/];

const SYNTAXES: readonly Syntax[] = [
  { extensions: 'c h cpp cc cxx c++ hpp hh hxx', comments: SLASH_COMMENTS, strings: [CPP_RAW, CPP_NUMBER, ...QUOTES] },
  { extensions: 'java kt cs scala swift dart', comments: SLASH_COMMENTS, strings: [THREE_QUOTES, ...QUOTES] },
  { extensions: 'js mjs cjs ts mts cts', comments: SLASH_COMMENTS, strings: [BACKTICKS, JS_REGEX, ...QUOTES] },
  { extensions: 'go', comments: SLASH_COMMENTS, strings: [/`[^`]*`?/, ...QUOTES] },
  { extensions: 'rs', comments: RUST_COMMENTS, strings: RUST_STRINGS },
  { extensions: 'py', comments: [...HASH_COMMENTS, /\\\n/], strings: [THREE_QUOTES, ...QUOTES], indented: true },
  {
    extensions: 'pas pp lpr',
    comments: [SLASH_COMMENTS[0], /\{(?!\$)[^}]*\}?/, PAREN_STAR_COMMENT],
    strings: [/'[^'\n]*'?/],
  },
  { extensions: 'ml mli', comments: [PAREN_STAR_COMMENT], strings: RUST_STRINGS.slice(1) },
  { extensions: 'rb jl r', comments: HASH_COMMENTS, strings: QUOTES },
];
const UNKNOWN_SYNTAX: Syntax = { extensions: '', comments: [], strings: [QUOTES[0]] };

const anyOf = (patterns: readonly RegExp[]): string => patterns.map(({ source }) => source).join('|') || '(?!)';

/** Replaces each statement's indentation with its nesting depth, and drops docstrings. */
function withDepths(tokens: readonly string[]): string[] {
  const statements = [{ width: 0, body: [] as string[] }];
  let openBrackets = 0;
  for (const token of tokens) {
    if (!token.startsWith('\n')) statements[statements.length - 1].body.push(token);
    else if (openBrackets <= 0) statements.push({ width: token.replaceAll('\t', ' '.repeat(8)).length - 1, body: [] });
    if (token.length === 1) openBrackets += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
  }
  let widths: number[] = [];
  return statements.flatMap(({ width, body }) => {
    if (body.every((token) => /^("""|''')/.test(token))) return [];
    widths = [...widths.filter((outer) => outer < width), width];
    return [`\n${widths.length}`, ...body];
  });
}

export function tokenize(name: string, text: string): string[] {
  const extension = extname(name).slice(1).toLowerCase();
  const syntax = SYNTAXES.find(({ extensions }) => extensions.split(' ').includes(extension)) ?? UNKNOWN_SYNTAX;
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
