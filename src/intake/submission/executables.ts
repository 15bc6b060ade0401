import { unlessAbsent } from '../../system/system-error.js';
import { readStart } from '../../system/read.js';
import { looksLikeOutput } from './outputs.js';

type System = 'Linux' | 'Windows' | 'macOS';

/** The first bytes of executable files, in hexadecimal. A script's #! may follow a byte-order mark, or be in UTF-16. */
const SCRIPT_MAGIC = /^((efbbbf)?2321|fffe23002100|feff00230021)/;
const BINARY_MAGIC: readonly (readonly [System, RegExp])[] = [
  ['Linux', /^7f454c46/],
  ['Windows', /^4d5a/],
  ['macOS', /^(cffaedfe|cafebabe)/],
];
const THIS_SYSTEM: System =
  process.platform === 'win32' ? 'Windows' : process.platform === 'darwin' ? 'macOS' : 'Linux';
/** The offset of e_machine, the field of an ELF header that names the processor. */
const ELF_MACHINE_OFFSET = 18;
/** The values of e_machine that each of Node's architectures can run. */
const ELF_MACHINES: Record<string, readonly number[]> = { x64: [0x3e, 0x03], arm64: [0xb7, 0x28] };
const HEAD_BYTES = 20;
const NEVER_PROGRAMS = /\.(o|so|dll|dylib|class|in|txt|ans)$/i;

const hexOf = (content: Uint8Array): string => Buffer.from(content.subarray(0, HEAD_BYTES)).toString('hex');

export function isScript(content: Uint8Array): boolean {
  return SCRIPT_MAGIC.test(hexOf(content));
}

export function isExecutableContent(content: Uint8Array): boolean {
  return isScript(content) || BINARY_MAGIC.some(([, magic]) => magic.test(hexOf(content)));
}

/** Judges by content rather than by the executable bit, which a zip loses, and which some disks set on every file. */
export function isProgram(name: string, content: Uint8Array): boolean {
  // Compilers name their binaries a.out, but a text file with such a name is an output, even if it starts with #!.
  if (NEVER_PROGRAMS.test(name) || (looksLikeOutput(name) && isScript(content))) return false;
  return isExecutableContent(content);
}

export function executableKind(path: string): 'script' | 'binary' | undefined {
  const head = NEVER_PROGRAMS.test(path) ? undefined : unlessAbsent(() => readStart(path), undefined);
  if (!head || !isProgram(path, head)) return undefined;
  return isScript(head) ? 'script' : 'binary';
}

/** Returns the system or processor that a binary was built for, or undefined if this machine can run it. */
export function findForeignSystem(path: string): string | undefined {
  const head = readStart(path);
  const system = BINARY_MAGIC.find(([, magic]) => magic.test(hexOf(head)))?.[0];
  if (system !== THIS_SYSTEM) return system;
  const fits = system !== 'Linux' || (ELF_MACHINES[process.arch]?.includes(head[ELF_MACHINE_OFFSET]) ?? true);
  return fits ? undefined : 'another kind of processor';
}
