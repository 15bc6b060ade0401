import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readFolder } from '../../system/listing.js';
import { withFileError } from '../../system/system-error.js';
import { findProjectFile } from '../snapshot.js';
import { hasMain, readSource } from './imports.js';
import type { Project } from './placeholders.js';

/** Go refuses or ignores a file whose name does not match this pattern. */
const USABLE_NAME = /^[\p{L}\d].*(?<!_test)\.go$/u;

/** Returns a go.mod that the installed Go accepts. The student's may ask for a later Go, or for modules to download. */
function rewriteModule(text: string, toolVersion: string): string {
  const name = /^\s*module\s+(\S+)/m.exec(text)?.[1] ?? 'program';
  const installed = Number(/go1\.(\d+)/.exec(toolVersion)?.[1] ?? 16);
  const asked = Number(/^\s*go\s+1\.(\d+)/m.exec(text)?.[1] ?? installed);
  return `module ${name}\ngo 1.${Math.min(asked, installed)}\n`;
}

/**
 * Writes an overlay, which makes Go read other files in place of the `replaced` paths and of go.mod. Returns the
 * arguments that pass the overlay to Go.
 */
function writeOverlay({ snapshot, toolchain }: Project, build: string, replaced: Record<string, string>): string[] {
  const ownModule = findProjectFile(snapshot, 'go.mod');
  const [module, overlay] = [join(build, 'go.mod'), join(build, 'overlay.json')];
  withFileError(`write in ${build}`, () => {
    writeFileSync(module, rewriteModule(ownModule ? readSource(ownModule) : '', toolchain.version));
    const modulePath = ownModule ?? join(dirname(snapshot.main), 'go.mod');
    writeFileSync(overlay, JSON.stringify({ Replace: { ...replaced, [modulePath]: module } }));
  });
  return ['-overlay', overlay];
}

/** The arguments of `go build` for the main file's folder, without the other programs in it. Go chooses the files. */
export function stageGoFolder(project: Project, build: string): string[] {
  const { main, files, beside } = project.snapshot;
  const folder = dirname(main);
  const copied = new Set([...files, ...beside]);
  const isOtherProgram = (path: string): boolean =>
    path !== main && (!copied.has(path) || hasMain(readSource(path), project.language));
  const sources = readFolder(folder).flatMap(({ name }) => (name.endsWith('.go') ? join(folder, name) : []));
  const hidden = sources.filter(isOtherProgram).map((path) => [path, '']);
  return [...writeOverlay(project, build, Object.fromEntries(hidden)), '.'];
}

/** The arguments of `go build` that list these sources. A file whose name Go would refuse gets an alias. */
export function stageGoFiles(project: Project, sources: readonly string[], build: string): string[] {
  const { main } = project.snapshot;
  const folder = dirname(main);
  const replaced: Record<string, string> = {};
  // Go finds the packages in other folders by itself.
  const members = sources.filter((path) => path === main || (dirname(path) === folder && !path.endsWith('_test.go')));
  const names = members.map((path) => {
    if (USABLE_NAME.test(basename(path))) return path;
    const alias = join(folder, `file ${basename(path)}.go`);
    replaced[alias] = path;
    return alias;
  });
  return [...writeOverlay(project, build, replaced), ...names];
}
