import { existsSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt } from '../../system/system-error.js';
import { foldersUpTo, readSource } from './imports.js';
import type { Project } from './placeholders.js';

/** Go refuses or ignores a file with any other name. */
const USABLE_NAME = /^[\p{L}\d].*(?<!_test)\.go$/u;

const SYSTEM_TAGS = process.platform === 'win32' ? ['windows'] : [process.platform, 'unix'];
const TAGS = ['ONLINE_JUDGE', 'EVAL', 'gc', process.arch === 'x64' ? 'amd64' : process.arch, ...SYSTEM_TAGS];
const BRACKETS = /\(([^()]*)\)/;

/** A go.mod that this Go accepts. The student's own may name a later version, or modules to download. */
function rewriteModule(text: string, toolVersion: string): string {
  const name = /^\s*module\s+(\S+)/m.exec(text)?.[1] ?? 'program';
  const installed = Number(/go1\.(\d+)/.exec(toolVersion)?.[1] ?? 16);
  const asked = Number(/^\s*go\s+1\.(\d+)/m.exec(text)?.[1] ?? installed);
  return `module ${name}\ngo 1.${Math.min(asked, installed)}\n`;
}

/** Whether a file's `//go:build` line holds here. Go itself does not ask that of a file that it is given by name. */
function isBuilt(path: string): boolean {
  const [head] = readSource(path).split(/^package\s/m, 1);
  let condition = /^\/\/go:build (.*)/m.exec(head)?.[1] ?? 'gc';
  condition = condition.replace(/[\w.]+/g, (tag) => (TAGS.includes(tag) || tag.startsWith('go1.') ? '1' : '0'));
  const isTrue = (flat: string): boolean =>
    flat.split('||').some((terms) => terms.split('&&').every((term) => ['1', '!0'].includes(term.replace(/\s/g, ''))));
  while (BRACKETS.test(condition))
    condition = condition.replace(BRACKETS, (_, flat: string) => (isTrue(flat) ? '1' : '0'));
  return isTrue(condition);
}

/** The arguments of `go build` for the main file's package. An overlay shows Go a go.mod and names that it accepts. */
export function stageGoPackage({ snapshot, toolchain }: Project, sources: readonly string[], build: string): string[] {
  const { top, main } = snapshot;
  const folder = dirname(main);
  const places = foldersUpTo(top, main).map((root) => join(root, 'go.mod'));
  const ownModule = places.find((path) => existsSync(path));
  const module = join(build, 'go.mod');
  const replaced = { [ownModule ?? places[0]]: module };
  // Go finds the packages in other folders by itself.
  const members = sources.filter(
    (path) => path === main || (dirname(path) === folder && !path.endsWith('_test.go') && isBuilt(path)),
  );
  const names = members.map((path) => {
    if (USABLE_NAME.test(basename(path))) return path;
    const alias = join(folder, `file ${basename(path)}.go`);
    replaced[alias] = path;
    return alias;
  });
  const overlay = join(build, 'overlay.json');
  attempt(`write in ${build}`, () => {
    writeFileSync(module, rewriteModule(ownModule ? readSource(ownModule) : '', toolchain.version));
    writeFileSync(overlay, JSON.stringify({ Replace: replaced }));
  });
  return ['-overlay', overlay, ...names];
}
