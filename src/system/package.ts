import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let packageRoot: string | undefined;

/** A path inside this package, whether it runs from src/ or from the bundle. */
export function packagePath(...parts: string[]): string {
  if (packageRoot === undefined) {
    let folder = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(folder, 'judge', 'languages.json')) && folder !== dirname(folder)) folder = dirname(folder);
    packageRoot = folder;
  }
  return join(packageRoot, ...parts);
}

export function packageText(...parts: string[]): string {
  return readFileSync(packagePath(...parts), 'utf8');
}

export function packageVersion(): string {
  return (JSON.parse(packageText('package.json')) as { version: string }).version;
}
