// Runs a short end-to-end suite against the packed judge, on each platform that is named, or on all in FROM_DEBIAN.
//
//   npm run test:platforms [-- [PLATFORM...] [--only TEXT]]
import { parseArgs } from 'node:util';
import { createTemporaryFolder } from '../../src/system/temporary.js';
import { checksOf } from './checks.js';
import { FROM_DEBIAN, here } from './platforms.js';

const PLATFORMS = { ...FROM_DEBIAN, here };
const { positionals, values } = parseArgs({ allowPositionals: true, options: { only: { type: 'string' } } });
const names = positionals.length > 0 ? positionals : Object.keys(FROM_DEBIAN);
const unknown = names.find((name) => !Object.hasOwn(PLATFORMS, name));
if (unknown) {
  console.error(`There is no platform "${unknown}". Choose from: ${Object.keys(PLATFORMS).join(', ')}`);
  process.exit(2);
}

// So that an interrupted run also removes its files.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
const scratch = createTemporaryFolder();
const counts = { passed: 0, failed: 0, skipped: 0 };

function record(outcome, what, why = '') {
  counts[outcome]++;
  console.log(`${outcome.padEnd(8)}${what}${why && `\n${why.slice(0, 2000).replace(/^/gm, '        ')}`}`);
}

async function tryPlatform(name) {
  const platform = PLATFORMS[name](scratch);
  if (platform.skipped) return record('skipped', name, platform.skipped);
  for (const [check, body] of platform.checks ?? checksOf(platform, scratch)) {
    if (!check.includes(values.only ?? '')) continue;
    try {
      await body();
      record('passed', `${name}: ${check}`);
    } catch (error) {
      record('failed', `${name}: ${check}`, error.message);
    }
    // Lets a signal be handled.
    await new Promise((resolve) => setImmediate(resolve));
  }
  platform.close?.();
}

for (const name of names) await tryPlatform(name).catch((error) => record('failed', `${name}: set-up`, error.message));
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
