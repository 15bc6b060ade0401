import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { decodeText } from '../problem/encoding.js';
import { BlackoutError } from '../problem/error.js';
import { MAX_FILE_BYTES } from '../problem/task.js';
import { causeOf, errorCode } from '../run/error.js';
import { writeAtomically } from '../run/store.js';

/** The path that means standard input. */
export const STDIN = '-';

const block: Buffer = Buffer.allocUnsafeSlow(2 ** 16);

export function displayName(path: string): string {
  return path === STDIN ? 'stdin' : path;
}

/** Runs a file operation, and turns its failure into "cannot <action>: <cause>". */
export function attempt<Result>(action: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw error instanceof BlackoutError ? error : new BlackoutError(`cannot ${action}: ${causeOf(error)}`);
  }
}

function readBlock(file: number): number {
  for (;;) {
    try {
      return readSync(file, block, 0, block.length, null);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      // A pipe that somebody left non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Reads a park or plan, but only a little past the size limit: enough for its parser to refuse it. */
export function readLimited(path: string): Uint8Array {
  return attempt(`read ${displayName(path)}`, () => {
    const file = path === STDIN ? 0 : openSync(path, 'r');
    try {
      const chunks: Buffer[] = [];
      for (let length = 0, got; length <= MAX_FILE_BYTES && (got = readBlock(file)) > 0; length += got) {
        chunks.push(Buffer.from(block.subarray(0, got)));
      }
      return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    } finally {
      if (path !== STDIN) closeSync(file);
    }
  });
}

export function readJson(path: string): unknown {
  const text = decodeText(attempt(`read ${path}`, () => readFileSync(path)));
  return attempt(`read ${path} as JSON`, (): unknown => JSON.parse(text));
}

/** Writes a file whole or not at all, making its folder. Devices such as /dev/stdout are written in place. */
export function saveFile(path: string, content: string | Uint8Array): void {
  attempt(`write ${path}`, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(existing ? realpathSync(path) : path, content);
  });
}

/** Throws if writing any of these paths would replace something. */
export function refuseToReplace(paths: readonly string[]): void {
  const taken = paths.find(
    (path) => existsSync(dirname(path)) && attempt(`write ${path}`, () => lstatSync(path, { throwIfNoEntry: false })),
  );
  if (taken !== undefined)
    throw new BlackoutError(`${taken} already exists; choose another folder, or pass --force to replace it`);
}
