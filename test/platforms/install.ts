import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { findOnPath } from '../../src/run/languages/toolchain.js';
import { packagePath } from '../../src/system/package.js';

/** Downloads are kept here for the next run. */
export const TOOLS = process.env.BLACKOUT_PLATFORMS_DIR ?? join(homedir(), '.cache', 'blackout-judge-platforms');

export function run([command, ...args], options = {}) {
  return execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], ...options });
}

/** On Windows, npm itself is a batch file, which only a shell can start. */
function npm(args, cwd) {
  const script = process.env.npm_execpath;
  return run([...(script ? [process.execPath, script] : ['npm']), ...args, '--no-audit', '--no-fund'], { cwd });
}

/** Installs the Debian package of each command that is missing. */
export function fromDebian(packages) {
  const missing = Object.entries(packages).flatMap(([command, name]) => (findOnPath(command) ? [] : [name]));
  if (missing.length === 0) return;
  const apt = [...(process.getuid() === 0 ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  run([...apt, 'update'], { stdio: 'inherit' });
  run([...apt, 'install', '-y', '--no-install-recommends', ...missing], { stdio: 'inherit' });
}

function installInto(folder, what, flags) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(['install', '--ignore-scripts', ...flags, what], folder);
}

/** The path of a file of an npm package, which may be meant for another system. */
export function fromNpm(name, version, file) {
  const folder = join(TOOLS, `${name.replace(/\W/g, '-')}-${version}`);
  const path = join(folder, 'node_modules', name, file);
  if (!existsSync(path)) installInto(folder, `${name}@${version}`, ['--force', '--no-bin-links']);
  return path;
}

/** The folder with the commands of a package from conda-forge, or undefined where micromamba is missing. */
export function fromCondaForge(name, version) {
  const folder = join(TOOLS, `${name}-${version}`);
  if (existsSync(join(folder, 'bin'))) return join(folder, 'bin');
  if (!findOnPath('micromamba')) return undefined;
  run([
    'micromamba',
    'create',
    '--quiet',
    '--yes',
    '--prefix',
    folder,
    '--channel',
    'conda-forge',
    `${name}=${version}`,
  ]);
  return join(folder, 'bin');
}

let packed;

/** Installs the packed judge under `scratch` as a user of this system would, and gives its script. */
export function installJudge(scratch, os = process.platform) {
  if (!packed) {
    run([process.execPath, '--import', 'tsx', 'build.ts'], { cwd: packagePath() });
    const listing = npm(['pack', '--ignore-scripts', '--pack-destination', scratch], packagePath());
    packed = join(scratch, listing.trim().split('\n').at(-1));
  }
  const folder = join(scratch, `judge for ${os}`);
  if (!existsSync(folder)) installInto(folder, packed, [`--os=${os}`]);
  return join(folder, 'node_modules', 'blackout-judge', 'dist', 'blackout.js');
}

/** A new folder with these files, all executable. */
export function folderWith(scratch, files = {}) {
  const folder = mkdtempSync(join(scratch, 'case é '));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: 0o755 });
  }
  return folder;
}
