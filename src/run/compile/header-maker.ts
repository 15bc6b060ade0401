// A process of its own, which may outlive the judge: header-maker FOLDER COMPILER SETTINGS...
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { removeTree } from '../../system/remove.js';
import { sha256 } from '../../system/hash.js';
import { runTool } from '../execute/processes.js';
import { PRECOMPILED_FILE, RECORD_FILE, recordIn, FALLBACK_HEADER, type HeaderRecord } from './precompiled-header.js';

const [folder, compiler, ...settings] = process.argv.slice(2);
const MAX_MS = 300_000;

/** The draft is also the lock: only one process can make it. */
const draft = join(dirname(folder), `blackout-${basename(folder)}`);

function claimDraft(): void {
  // Not recursively: a cache that was removed stays so.
  if (!existsSync(dirname(folder))) mkdirSync(dirname(folder));
  const abandoned = Date.now() - (statSync(draft, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()) > 2 * MAX_MS;
  if (abandoned) removeTree(draft);
  mkdirSync(draft);
}

if (!recordIn(folder)) {
  setPriority(constants.priority.PRIORITY_LOW);
  claimDraft();
  try {
    const output = join(draft, PRECOMPILED_FILE);
    mkdirSync(dirname(output));
    writeFileSync(join(draft, 'all.h'), '#include <bits/stdc++.h>\n');
    const argv = [compiler, ...settings, '-x', 'c++-header', join(draft, 'all.h'), '-o', output];
    if (runTool(argv, { env: process.env, timeoutMs: MAX_MS }).status !== 0) throw new Error(`${compiler} failed`);
    const content = readFileSync(output);
    writeFileSync(join(dirname(output), 'stdc++.h'), FALLBACK_HEADER);
    writeFileSync(
      join(draft, RECORD_FILE),
      JSON.stringify({ bytes: content.length, sha256: sha256(content) } satisfies HeaderRecord),
    );
    removeTree(folder);
    renameSync(draft, folder);
  } finally {
    removeTree(draft);
  }
}
