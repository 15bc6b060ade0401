import { unlessAbsent } from '../../system/system-error.js';
import { readStart } from '../../system/read.js';
import { looksLikeOutput } from './outputs.js';

type System = 'Linux' | 'Windows' | 'macOS';

/** How files start, in hexadecimal. A script's #! may follow a byte-order mark, or be in UTF-16. */
const SCRIPT = /^((efbbbf)?2321|fffe23002100|feff00230021)/;
const BINARIES: readonly (readonly [System, RegExp])[] = [
  ['Linux', /^7f454c46/],
  ['Windows', /^4d5a/],
  ['macOS', /^(cffaedfe|cafebabe)/],
];
const THIS_SYSTEM: System =
  process.platform === 'win32' ? 'Windows' : process.platform === 'darwin' ? 'macOS' : 'Linux';
/** The number by which an ELF file names its processor, where it lies, and those that this machine runs. */
const ELF_MACHINE_AT = 18;
const ELF_MACHINES: Record<string, readonly number[]> = { x64: [0x3e, 0x03], arm64: [0xb7, 0x28] };
const HEAD_BYTES = 20;
const NEVER_PROGRAMS = /\.(o|so|dll|dylib|class|in|txt|ans)$/i;

const hexOf = (content: Uint8Array): string => Buffer.from(content.subarray(0, HEAD_BYTES)).toString('hex');

export function isScript(content: Uint8Array): boolean {
  return SCRIPT.test(hexOf(content));
}

export function isExecutableContent(content: Uint8Array): boolean {
  return isScript(content) || BINARIES.some(([, magic]) => magic.test(hexOf(content)));
}

/** By content: a zip loses the executable bit, and on some disks every file has it. */
export function isProgram(name: string, content: Uint8Array): boolean {
  // Compilers call their binaries a.out, but a text with such a name is an output, whatever its first line says.
  if (NEVER_PROGRAMS.test(name) || (looksLikeOutput(name) && isScript(content))) return false;
  return isExecutableContent(content);
}

export function executableKind(path: string): 'script' | 'binary' | undefined {
  const head = NEVER_PROGRAMS.test(path) ? undefined : unlessAbsent(() => readStart(path), undefined);
  if (!head || !isProgram(path, head)) return undefined;
  return isScript(head) ? 'script' : 'binary';
}

/** What an executable was built for, if that is not this machine. */
export function findForeignSystem(path: string): string | undefined {
  const head = readStart(path);
  const system = BINARIES.find(([, magic]) => magic.test(hexOf(head)))?.[0];
  if (system !== THIS_SYSTEM) return system;
  const fits = system !== 'Linux' || (ELF_MACHINES[process.arch]?.includes(head[ELF_MACHINE_AT]) ?? true);
  return fits ? undefined : 'another kind of processor';
}
