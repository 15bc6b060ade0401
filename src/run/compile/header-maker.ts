// Builds the precompiled header, in a process that may outlive the judge: header-maker FOLDER COMPILER SETTINGS...
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { removeTree } from '../../system/remove.js';
import { sha256 } from '../../system/hash.js';
import { runTool } from '../execute/processes.js';
import {
  PRECOMPILED_FILE,
  RECORD_FILE,
  readHeaderRecord,
  FALLBACK_HEADER,
  type HeaderRecord,
} from './precompiled-header.js';

const [folder, compiler, ...settings] = process.argv.slice(2);
const MAX_COMPILE_MS = 300_000;

/** The temporary folder is also the lock: only one process can create it. */
const temporaryFolder = join(dirname(folder), `blackout-${basename(folder)}`);

function claimTemporaryFolder(): void {
  // This mkdir is not recursive, so that a cache folder that was removed is not created again.
  if (!existsSync(dirname(folder))) mkdirSync(dirname(folder));
  const abandoned =
    Date.now() - (statSync(temporaryFolder, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()) > 2 * MAX_COMPILE_MS;
  if (abandoned) removeTree(temporaryFolder);
  mkdirSync(temporaryFolder);
}

if (!readHeaderRecord(folder)) {
  setPriority(constants.priority.PRIORITY_LOW);
  claimTemporaryFolder();
  try {
    const output = join(temporaryFolder, PRECOMPILED_FILE);
    mkdirSync(dirname(output));
    writeFileSync(join(temporaryFolder, 'all.h'), '#include <bits/stdc++.h>\n');
    const argv = [compiler, ...settings, '-x', 'c++-header', join(temporaryFolder, 'all.h'), '-o', output];
    if (runTool(argv, { env: process.env, timeoutMs: MAX_COMPILE_MS }).status !== 0)
      throw new Error(`${compiler} failed`);
    const content = readFileSync(output);
    writeFileSync(join(dirname(output), 'stdc++.h'), FALLBACK_HEADER);
    writeFileSync(
      join(temporaryFolder, RECORD_FILE),
      JSON.stringify({ bytes: content.length, sha256: sha256(content) } satisfies HeaderRecord),
    );
    removeTree(folder);
    renameSync(temporaryFolder, folder);
  } finally {
    removeTree(temporaryFolder);
  }
}
