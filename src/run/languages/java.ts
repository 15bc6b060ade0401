import { dirname, sep } from 'node:path';

interface JavaClasses {
  /** The name that javac requires the file to have, without its extension, if it has a public class or is compact. */
  readonly publicClass: string | undefined;
  readonly packageName: string | undefined;
  /** The classes that could be started, with their package, the likeliest first. */
  readonly mainClasses: readonly string[];
}

const COMMENTS_AND_LITERALS =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const TOKEN = /[\p{L}\p{N}_$.]+|[{}();]/gu;
/** A compact source file's class is named after the file, and nothing can refer to it, so any legal name will do. */
const COMPACT_CLASS = 'CompactSource';
const TYPE_KEYWORDS = new Set(['class', 'interface', 'enum', 'record']);

/** Blanks out the comments and the string and character literals in Java, or in another language with C's syntax. */
export function withoutCommentsAndLiterals(source: string): string {
  return source.replace(COMMENTS_AND_LITERALS, ' ');
}

/** `fileStem` is the name of the source's file, without its extension. */
export function findJavaClasses(source: string, fileStem?: string): JavaClasses {
  const tokens = withoutCommentsAndLiterals(source).match(TOKEN) ?? [];
  /** One entry for each open brace: the type that it opens, if any. */
  const open: (string | undefined)[] = [];
  const mains: string[] = [];
  let publicClass: string | undefined;
  let packageName: string | undefined;
  let declared: string | undefined;
  let isPublic = false;
  tokens.forEach((token, at) => {
    if (token === 'package' && open.length === 0) packageName = tokens[at + 1];
    else if (token === 'public') isPublic = true;
    else if (TYPE_KEYWORDS.has(token) && declared === undefined && /^[\p{L}_$]/u.test(tokens[at + 1] ?? '')) {
      declared = tokens[at + 1];
      if (isPublic && open.length === 0) publicClass = declared;
    } else if (token === 'main' && tokens[at - 1] === 'void' && tokens[at + 1] === '(' && open.every(Boolean)) {
      mains.push(open.join('$'));
    } else if (token === '{' || token === '}' || token === ';') {
      if (token === '{') open.push(declared);
      if (token === '}') open.pop();
      declared = undefined;
      isPublic = false;
    }
  });
  if (mains.includes('')) return { publicClass: COMPACT_CLASS, packageName, mainClasses: [COMPACT_CLASS] };
  const likeliest = [publicClass, fileStem, 'Main'].filter((name) => name !== undefined && mains.includes(name));
  const names = [...new Set(mains.length > 0 ? [...likeliest, ...mains] : [publicClass])].filter(Boolean);
  return { publicClass, packageName, mainClasses: names.map((name) => [packageName, name].filter(Boolean).join('.')) };
}

/** The folder in which a source's package starts, or its own folder if it does not lie where its package says. */
export function sourceRootOf(path: string, source: string): string {
  const { packageName } = findJavaClasses(source);
  const packageFolders = packageName ? sep + packageName.replaceAll('.', sep) : '';
  const folder = dirname(path);
  return folder.endsWith(packageFolders) ? folder.slice(0, folder.length - packageFolders.length) : folder;
}
