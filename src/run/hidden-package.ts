// Programs run without the user's own packages. One that works in the user's shell then fails here, which needs a word.
import { existsSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { runTool } from './execute/processes.js';

interface Search {
  /** Finds the name in a complaint. It cannot hold "..", so it stays inside the folders. */
  readonly complaint: RegExp;
  readonly variables: readonly string[];
  readonly files: (name: string) => string[];
}

const PYTHON: Search = {
  complaint: /^ModuleNotFoundError: No module named '(\w+)'/m,
  variables: ['PYTHONPATH'],
  files: (name) => [name, `${name}.py`],
};
const SEARCHES: readonly Search[] = [
  PYTHON,
  {
    complaint: /(?:Cannot find module|Could not resolve) ['"](@?[\w-]+(?:[./][\w-]+)*)['"]/,
    variables: ['NODE_PATH'],
    files: (name) => [name, `${name}.js`],
  },
  {
    complaint: /fatal error: '?([\w-]+(?:[./][\w-]+)*)(?:: No such file|' file not found)/,
    variables: ['CPATH', 'C_INCLUDE_PATH', 'CPLUS_INCLUDE_PATH'],
    files: (name) => [name],
  },
  {
    complaint: /error: package (\w+(?:\.\w+)*) does not exist/,
    variables: ['CLASSPATH'],
    files: (name) => [name.replaceAll('.', '/')],
  },
];
const PROBE_TIMEOUT_MS = 5000;
const sitesByPython: Map<string, string[]> = new Map();

/** Where this Python looks in the user's shell. No folder of a submission is on the probe's own path. */
function askForSites(python: string): string[] {
  if (!/^(python|pypy)[\d.]*(-c)?(\.exe)?$/.test(basename(python))) return [];
  const args = ['-E', '-B', '-c', 'import sys; print(*sys.path[1:], sep="\\n")'];
  const ask = (): string => runTool([python, ...args], { env: process.env, timeoutMs: PROBE_TIMEOUT_MS }).stdout ?? '';
  const sites = sitesByPython.get(python) ?? ask().split(/\r?\n/);
  sitesByPython.set(python, sites);
  return sites;
}

/** Says so if what a compiler, or the interpreter `tool`, complains of is a package that the user has, and the judge hides. */
export function explainHiddenPackage(words: string, tool?: string): string | undefined {
  for (const search of SEARCHES) {
    const name = search.complaint.exec(words)?.[1];
    if (name === undefined) continue;
    const isIn = (folders: readonly string[] = []): boolean =>
      folders.some((folder) => folder && search.files(name).some((file) => existsSync(resolve(folder, file))));
    const variable = search.variables.find((one) => isIn(process.env[one]?.split(delimiter)));
    if (variable) return `${name} is in your ${variable}, which the judge hides; run it with --cmd to keep that`;
    if (search === PYTHON && tool && isIn(askForSites(tool)))
      return `${name} is among your own packages (pip install --user), which the judge hides; run it with --cmd to keep them`;
  }
  return undefined;
}
