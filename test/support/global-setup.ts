import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { isBuildCurrent } from '../../build/fingerprint.js';

const fakeHost = {
  name: 'fake-host',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/host\.js$/ }, () => ({ path: resolve('test/support/fake-host.ts') })),
};

/** The command line as one file, for workspace.ts. Through Vitest's loader it would load and run far more slowly. */
function bundleCommandLine(outfile, plugins) {
  return build({
    entryPoints: ['src/cli/command-line.ts'],
    outfile,
    plugins,
    bundle: true,
    platform: 'node',
    define: {
      'import.meta.url': JSON.stringify(pathToFileURL(resolve('dist/cli/help.cjs')).href),
      'import.meta.resolve': 'undefined',
    },
  });
}

export default async function setup() {
  // The last of these adds tens of milliseconds to every start of Node.
  for (const name of ['GITHUB_ACTIONS', 'GITHUB_STEP_SUMMARY', 'FORCE_COLOR', 'npm_command', 'NODE_EXTRA_CA_CERTS'])
    delete process.env[name];
  if (!isBuildCurrent()) execFileSync(process.execPath, ['--import', 'tsx', 'build.ts'], { stdio: 'inherit' });
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'blackout-tests-')));
  await bundleCommandLine(join(folder, 'fake.cjs'), [fakeHost]);
  await bundleCommandLine(join(folder, 'real.cjs'), []);
  mkdirSync(join(folder, 'tmp'));
  Object.assign(process.env, {
    BLACKOUT_TEST_FOLDER: folder,
    BLACKOUT_CACHE_DIR: join(folder, 'cache'),
    // Just too small for a precompiled header, whose compiler could outlive the suite. Its own test makes room.
    BLACKOUT_CACHE_MB: '255',
    // Vitest kills its workers, so the judge's code in them never gets to clean up on exit.
    [process.platform === 'win32' ? 'TEMP' : 'TMPDIR']: join(folder, 'tmp'),
  });
  return () => rmSync(folder, { recursive: true, force: true });
}
