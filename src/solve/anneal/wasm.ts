// Just enough of the WebAssembly binary format to assemble the flood kernel. Each helper returns the bytes of its
// operands followed by those of one instruction, so that nested calls read as expressions.

export type Code = readonly number[];

export const I32 = 0x7f;
export const V128 = 0x7b;

function unsignedLeb128(value: number): Code {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsignedLeb128(value >>> 7)];
}

function signedLeb128(value: number): Code {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signedLeb128(value >> 7)];
}

function operator(...opcode: number[]): (...operands: Code[]) => Code {
  return (...operands) => [...operands.flat(), ...opcode];
}

function vectorOperator(opcode: number): (...operands: Code[]) => Code {
  return operator(0xfd, ...unsignedLeb128(opcode));
}

export const constant = (value: number): Code => [0x41, ...signedLeb128(value)];
export const get = (local: number): Code => [0x20, ...unsignedLeb128(local)];
export const set = (local: number, value: Code): Code => [...value, 0x21, ...unsignedLeb128(local)];
export const when = (condition: Code, ...body: Code[]): Code => [...condition, 0x04, 0x40, ...body.flat(), 0x0b];
export const doWhile = (body: Code[], condition: Code): Code => [
  0x03,
  0x40,
  ...body.flat(),
  ...condition,
  0x0d,
  0,
  0x0b,
];
export const earlyReturn = operator(0x0f);
/** select(a, b, condition) is a if the condition holds, else b. */
export const select = operator(0x1b);

export const i32 = {
  add: operator(0x6a),
  subtract: operator(0x6b),
  multiply: operator(0x6c),
  greater: operator(0x4a),
  fromI64: operator(0xa7),
  store: (address: number, value: Code): Code => [...constant(0), ...value, 0x36, 2, ...unsignedLeb128(address)],
};

export const i64 = {
  load: (address: number): Code => [...constant(0), 0x29, 3, ...unsignedLeb128(address)],
  add: operator(0x7c),
  countBits: operator(0x7b),
};

export const v128 = {
  zero: [0xfd, 0x0c, ...Array.from({ length: 16 }, () => 0)] as Code,
  load: (address: number): Code => [...constant(0), 0xfd, 0x00, 4, ...unsignedLeb128(address)],
  store: (address: number, value: Code): Code => [...constant(0), ...value, 0xfd, 0x0b, 4, ...unsignedLeb128(address)],
  /** Four lanes of `low` followed by `high`, starting at lane `first`. */
  window: (low: Code, high: Code, first: number): Code =>
    [low, high, [0xfd, 0x0d], Array.from({ length: 16 }, (_, byte) => 4 * first + byte)].flat(),
  and: vectorOperator(0x4e),
  andNot: vectorOperator(0x4f),
  or: vectorOperator(0x50),
  xor: vectorOperator(0x51),
  anyBit: vectorOperator(0x53),
  shiftLanesRight: vectorOperator(0xad),
  addLanes: vectorOperator(0xae),
};

function section(id: number, ...entries: Code[]): Code {
  const content = [...unsignedLeb128(entries.length), ...entries.flat()];
  return [id, ...unsignedLeb128(content.length), ...content];
}

export interface WasmFunction {
  readonly run: (argument: number) => number;
  /** One page of memory. */
  readonly words: Int32Array;
}

/** Compiles a function from one i32 (local 0) to one i32, whose further locals have the given types. */
export function assemble(localTypes: readonly number[], body: readonly Code[]): WebAssembly.Module {
  const code = [...unsignedLeb128(localTypes.length), ...localTypes.flatMap((type) => [1, type]), ...body.flat(), 0x0b];
  const name = (letter: string): Code => [1, letter.charCodeAt(0)];
  const bytes = [
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // magic number and version
    section(1, [0x60, 1, I32, 1, I32]), // types
    section(3, [0]), // functions
    section(5, [1, 1, 1]), // memories
    section(7, [...name('f'), 0, 0], [...name('m'), 2, 0]), // exports
    section(10, [...unsignedLeb128(code.length), ...code]), // code
  ];
  return new WebAssembly.Module(Uint8Array.from(bytes.flat()));
}

/** An assembled function, with a memory of its own. */
export function instantiate(module: WebAssembly.Module): WasmFunction {
  const { exports } = new WebAssembly.Instance(module);
  return { run: exports.f as WasmFunction['run'], words: new Int32Array((exports.m as WebAssembly.Memory).buffer) };
}
