import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup() {
  execFileSync(process.execPath, ['--import', 'tsx', 'build.ts'], { stdio: 'inherit' });
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'blackout-tests-')));
  process.env.BLACKOUT_TEST_FOLDER = folder;
  process.env.BLACKOUT_CACHE_DIR = join(folder, 'cache');
  // The last of these adds tens of milliseconds to every start of Node.
  for (const name of ['GITHUB_ACTIONS', 'GITHUB_STEP_SUMMARY', 'FORCE_COLOR', 'npm_command', 'NODE_EXTRA_CA_CERTS'])
    delete process.env[name];
  return () => rmSync(folder, { recursive: true, force: true });
}
