import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { withFileError, errorCode } from './system-error.js';
import { onDisk, readableName } from './file-names.js';

/** The path that means standard input. */
export const STDIN = '-';

const block: Buffer = Buffer.allocUnsafeSlow(2 ** 16);

export function displayName(path: string): string {
  return path === STDIN ? 'stdin' : path;
}

/** Sleeps for 5 ms, to wait for a pipe that another process left non-blocking and that is not ready. */
export function waitForPipe(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
}

function readBlock(file: number): number {
  for (;;) {
    try {
      return readSync(file, block, 0, block.length, null);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      waitForPipe();
    }
  }
}

/**
 * Reads a file, but only a little past `limit` bytes: enough to tell that it is too large. A regular file is known
 * to have ended when a read comes back short, which saves a call for each of a batch's thousands of outputs.
 */
export function readUpTo(path: string, limit: number, isRegular: boolean = false): Buffer {
  return withFileError(`read ${displayName(path)}`, () => {
    const file = path === STDIN ? 0 : openSync(onDisk(path), 'r');
    try {
      const chunks: Buffer[] = [];
      for (let length = 0, got; length <= limit && (got = readBlock(file)) > 0; length += got) {
        const chunk = Buffer.allocUnsafe(got);
        block.copy(chunk, 0, 0, got);
        chunks.push(chunk);
        if (isRegular && got < block.length) break;
      }
      return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    } finally {
      if (path !== STDIN) closeSync(file);
    }
  });
}

/** Reads up to the first 64 KiB of a file, to tell what kind it is. Here `-` is a file's name, and never stdin. */
export function readStart(path: string): Buffer {
  return readUpTo(path === STDIN ? `./${path}` : path, 0);
}

/** JSON and sources start with an ASCII character, so the first bytes tell the encoding without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

export function readText(path: string): string {
  const bytes = withFileError(`read ${readableName(path)}`, () => readFileSync(onDisk(path)));
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

export function readJson(path: string): unknown {
  const text = readText(path);
  return withFileError(`read ${path} as JSON`, (): unknown => JSON.parse(text));
}
