// Programs run without the user's own packages. A program that works in the user's shell can therefore fail in the
// judge, and this module explains why.
import { existsSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { runTool } from './execute/processes.js';
import { memoize } from '../system/memoize.js';

interface PackageSearch {
  /** Captures the package's name from an error. The name cannot contain "..", so it cannot leave a searched folder. */
  readonly errorPattern: RegExp;
  readonly variables: readonly string[];
  readonly files: (name: string) => string[];
}

const PYTHON: PackageSearch = {
  errorPattern: /^ModuleNotFoundError: No module named '(\w+)'/m,
  variables: ['PYTHONPATH'],
  files: (name) => [name, `${name}.py`],
};
const SEARCHES: readonly PackageSearch[] = [
  PYTHON,
  {
    errorPattern: /(?:Cannot find module|Could not resolve) ['"](@?[\w-]+(?:[./][\w-]+)*)['"]/,
    variables: ['NODE_PATH'],
    files: (name) => [name, `${name}.js`],
  },
  {
    errorPattern: /fatal error: '?([\w-]+(?:[./][\w-]+)*)(?:: No such file|' file not found)/,
    variables: ['CPATH', 'C_INCLUDE_PATH', 'CPLUS_INCLUDE_PATH'],
    files: (name) => [name],
  },
  {
    errorPattern: /error: package (\w+(?:\.\w+)*) does not exist/,
    variables: ['CLASSPATH'],
    files: (name) => [name.replaceAll('.', '/')],
  },
];
const PROBE_TIMEOUT_MS = 5000;

/** Returns the folders that this Python searches in the user's shell. The probe imports nothing from a submission. */
const findPythonPath = memoize((python: string): string[] => {
  if (!/^(python|pypy)[\d.]*(-c)?(\.exe)?$/.test(basename(python))) return [];
  const args = ['-E', '-B', '-c', 'import sys; print(*sys.path[1:], sep="\\n")'];
  const { stdout } = runTool([python, ...args], { env: process.env, timeoutMs: PROBE_TIMEOUT_MS });
  return (stdout ?? '').split(/\r?\n/);
});

/**
 * Returns a hint if the output of a compiler, or of the interpreter `tool`, reports a missing package that the user has
 * installed and the judge hides.
 */
export function explainHiddenPackage(output: string, tool?: string): string | undefined {
  for (const search of SEARCHES) {
    const name = search.errorPattern.exec(output)?.[1];
    if (name === undefined) continue;
    const isIn = (folders: readonly string[] = []): boolean =>
      folders.some((folder) => folder && search.files(name).some((file) => existsSync(resolve(folder, file))));
    const variable = search.variables.find((key) => isIn(process.env[key]?.split(delimiter)));
    if (variable) return `${name} is in your ${variable}, which the judge hides; run it with --cmd to keep that`;
    if (search === PYTHON && tool && isIn(findPythonPath(tool)))
      return `${name} is among your own packages (pip install --user), which the judge hides; run it with --cmd to keep them`;
  }
  return undefined;
}
