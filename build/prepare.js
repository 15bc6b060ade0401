// npm's `prepare` script. It is plain JavaScript, as it may run before any dependency is installed.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/** Scripts inherit `--global`, and these commands are about this folder. */
function runNpm(words) {
  execSync(`npm --global=false --location=project ${words}`, { stdio: 'inherit' });
}

/**
 * To prepare a git URL, npm runs a second `npm install` in a temporary clone. That one inherits `--global`
 * (npm/cli#8440), so it installs no dependency, and puts a link to the clone where the first was unpacking ours.
 */
function findStrayLink() {
  if (!process.env['_PACOTE_NO_PREPARE_'] || existsSync('node_modules')) return undefined;
  const path = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'blackout-judge');
  return existsSync(path) && realpathSync(path) === realpathSync('.') ? path : undefined;
}

const link = findStrayLink();
if (link) {
  // Put back the folder and the dependencies. The first npm then runs this script again, and unpacks the build there.
  runNpm('ci --omit=dev --include=optional --ignore-scripts --no-audit');
  unlinkSync(link);
  cpSync('node_modules', join(link, 'node_modules'), { recursive: true, verbatimSymlinks: true });
} else {
  if (!existsSync('node_modules/tsx')) runNpm('ci --include=dev --ignore-scripts --no-audit');
  runNpm('run build');
}
