import { appendFileSync, existsSync, fstatSync, readdirSync, writeSync } from 'node:fs';
import { errorCode } from '../system-error.js';
import { waitForPipe } from '../read.js';
import { identifyFile, type Target } from './write-target.js';

const NOTHING: Uint8Array = new Uint8Array(0);
const OWN_DESCRIPTORS = '/proc/self/fd';

function takesWrites(descriptor: number): boolean {
  try {
    writeSync(descriptor, NOTHING);
    return true;
  } catch (error) {
    return !['EBADF', 'EINVAL', 'ENXIO'].includes(errorCode(error) ?? '');
  }
}

/** Whether a descriptor is one of Node's internal pipes. Those take low numbers, and Node holds both of their ends. */
function isNodesOwn(descriptor: number): boolean {
  if (descriptor <= 2 || !existsSync(OWN_DESCRIPTORS) || !fstatSync(descriptor).isFIFO()) return false;
  const pipe = identifyFile(descriptor);
  return readdirSync(OWN_DESCRIPTORS)
    .map(Number)
    .some((other) => identifyFile(other) === pipe && !takesWrites(other));
}

/** Throws unless whoever started this process opened the descriptor for writing. */
export function requireOpen(descriptor: number): void {
  if (!takesWrites(descriptor) || isNodesOwn(descriptor)) throw new Error('it is not open for writing');
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      waitForPipe();
    }
  }
}

/** Appends to a device or a descriptor, after all that this process has written there. */
export function writeInPlace(target: Exclude<Target, { kind: 'file' }>, content: string | Uint8Array): void {
  if (target.kind === 'device') return appendFileSync(target.path, content);
  // process.stdout and process.stderr may still be buffering earlier text for a slow reader, so the writes use them.
  if (target.descriptor === 1) return void process.stdout.write(content);
  if (target.descriptor === 2) return void process.stderr.write(content);
  requireOpen(target.descriptor);
  writeAll(target.descriptor, Buffer.from(content));
}
