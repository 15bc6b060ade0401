import { crc32, deflateRawSync } from 'node:zlib';

const u16 = (value) => Buffer.from(Uint16Array.of(value).buffer);
const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);

/** A zip of `[name, content, overrides]`, which may be as wrong as a test likes. A name in bytes states no encoding. */
export function rawZip(entries) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [name, given, overrides = {}] of entries) {
    const [raw, content] = [Buffer.from(name), Buffer.from(given)];
    const { method = 8, crc = crc32(content), size = content.length, system = 0, mode = 0, unicode } = overrides;
    const { flags = typeof name === 'string' ? 0x800 : 0, data = method === 8 ? deflateRawSync(content) : content } =
      overrides;
    const field = unicode && Buffer.concat([Buffer.of(1), u32(crc32(raw)), Buffer.from(unicode)]);
    const extra = field ? Buffer.concat([u16(0x7075), u16(field.length), field]) : Buffer.alloc(0);
    const sizes = [u32(crc), u32(data.length), u32(size), u16(raw.length), u16(extra.length)];
    const common = [u16(20), u16(flags), u16(method), u32(0x210000), ...sizes];
    const body = Buffer.concat([u32(0x04034b50), ...common, raw, extra, data]);
    const place = [Buffer.alloc(6), u32(mode << 16), u32(offset)];
    directory.push(Buffer.concat([u32(0x02014b50), Buffer.of(20, system), ...common, ...place, raw, extra]));
    bodies.push(body);
    offset += body.length;
  }
  const list = Buffer.concat(directory);
  const end = [
    u32(0x06054b50),
    u32(0),
    u16(entries.length),
    u16(entries.length),
    u32(list.length),
    u32(offset),
    u16(0),
  ];
  return Buffer.concat([...bodies, list, ...end]);
}

/** A sound zip of some files, given by name. */
export const zip = (files) => rawZip(Object.entries(files));
