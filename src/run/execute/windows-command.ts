import { statSync } from 'node:fs';
import { resolve } from 'node:path';

const BUILT_IN =
  /^(assoc|break|call|cls|color|copy|date|del|dir|echo|endlocal|erase|exit|ftype|md|mkdir|mklink|move|pause|popd|prompt|rd|ren|rename|rmdir|setlocal|shift|start|time|title|type|ver|verify|vol)(?![\w-])/i;
/** After one of these commands or characters, only cmd.exe itself can tell what a name refers to. */
const CHANGES_MEANING = /^(cd|chdir|for|if|path|pushd|rem|set)(?![\w-])|^[a-z]:$|[%!^]/i;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch (error) {
    // The aliases of the Microsoft Store, such as python.exe, can be run, but stat fails on them.
    return (error as NodeJS.ErrnoException).code === 'EACCES';
  }
}

function canBeFound(name: string): boolean {
  const { PATH = '', PATHEXT = '.COM;.EXE;.BAT;.CMD' } = process.env;
  const folders = ['.', ...PATH.replaceAll('"', '').split(';')];
  return folders.some((folder) => ['', ...PATHEXT.split(';')].some((end) => isFile(resolve(folder, name + end))));
}

/**
 * Returns a command in the line's first pipeline that cmd.exe will not find. cmd.exe itself would only exit with code
 * 1, as any program may, and print a message in the user's language. Later pipelines are not checked: their commands
 * may be created by the first, or never be reached.
 */
export function missingCommand(line: string, exists: (name: string) => boolean = canBeFound): string | undefined {
  let expectsCommand = true;
  for (const [token] of line.matchAll(/\d?[<>]+&?\s*(?:"[^"]*"|[^\s"&|<>])+|(?:"[^"]*"?|\^.|[^\s"&|<>()])+|\|\|?|&/g)) {
    if (token === '&' || token === '||') return undefined;
    if (token === '|') expectsCommand = true;
    else if (expectsCommand && !/^\d?[<>]/.test(token)) {
      expectsCommand = false;
      const name = token.replaceAll('"', '').replace(/^@/, '');
      if (CHANGES_MEANING.test(name)) return undefined;
      if (!BUILT_IN.test(name) && !exists(name)) return name;
    }
  }
  return undefined;
}
