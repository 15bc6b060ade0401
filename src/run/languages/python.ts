import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, relative, sep } from 'node:path';
import { foldersUpTo, readSource } from './imports.js';
import type { Project } from './placeholders.js';

/** As `python -m`, but the package is looked for in a given folder rather than the working one. */
const RUN_MODULE =
  "import runpy, sys; sys.path[0] = sys.argv.pop(1); runpy.run_module(sys.argv.pop(1), run_name='__main__', alter_sys=True)";

/** Returns Python's arguments for a program. A main file that is part of a package is run as a module. */
export function listPythonProgram({ snapshot: { top, main } }: Project): string[] {
  const folders = foldersUpTo(top, main);
  const isPackage = (folder: string): boolean => existsSync(join(folder, '__init__.py'));
  // `from ..a import b` needs a package of two levels.
  const dots = Array.from(readSource(main).matchAll(/^[ \t]*from[ \t]+(\.+)/gm), ([, run]) => run.length);
  let levels = Math.min(
    dots.reduce((a, b) => Math.max(a, b), 0),
    folders.length,
  );
  if (levels === 0 && !(basename(main) === '__main__.py' && isPackage(folders[0]))) return [main];
  while (levels < folders.length && isPackage(folders[levels])) levels++;
  const parent = dirname(folders[levels - 1]);
  const names = relative(parent, main.slice(0, -extname(main).length)).split(sep);
  return names.some((name) => name.includes('.')) ? [main] : ['-c', RUN_MODULE, parent, names.join('.')];
}
