import { test } from 'vitest';
import { requireBubblewrap } from '../../src/run/execute/bubblewrap.js';
import { findOnPath } from '../../src/run/languages/toolchain.js';

function has(tool) {
  if (tool === 'linux') return process.platform === 'linux';
  if (tool !== 'sandbox') return findOnPath(tool) !== undefined;
  try {
    requireBubblewrap();
    return true;
  } catch {
    return false;
  }
}

/** `test`, for tests that need more than Node. Without the tools they are skipped, and in CI they fail. */
export function testWith(...tools) {
  const missing = tools.filter((tool) => !has(tool)).join(', ');
  return (name, body) =>
    test(name, ({ skip }) => {
      if (missing && process.env.CI) throw new Error(`CI needs ${missing}`);
      return missing ? skip(`needs ${missing}`) : body();
    });
}
