import { isAscii, isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry } from 'yauzl';
import { sha256 } from '../hash.js';

interface DecodedName {
  readonly name: string;
  /** The encoding that was assumed, where the zip states none. */
  readonly guess?: string;
}

const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
/** The zip format's codes for Unix and macOS, whose tools write UTF-8 names without setting the flag. */
const UTF8_SYSTEMS = new Set([3, 19]);
/**
 * Matches ASCII and common Chinese characters in GBK. In the DOS code page, the same bytes would be box-drawing
 * characters, which no real name has.
 */
const LOOKS_LIKE_GBK = /^(?:[ -~]|[\xa1\xa3\xb0-\xf7][\xa1-\xfe])*$/;
const MAX_NAME_BYTES = 255;

function statedName({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string | undefined {
  // The field holds a version byte, the CRC of the raw name that it was made for, and then the UTF-8 name.
  const field = extraFields.find(({ id }) => id === UNICODE_PATH_FIELD)?.data;
  if (field && field.length > 5 && field[0] === 1 && field.readUInt32LE(1) === crc32(fileNameRaw))
    return field.subarray(5).toString();
  const stated = isAscii(fileNameRaw) || (generalPurposeBitFlag & UTF8_FLAG && isUtf8(fileNameRaw));
  return stated ? fileNameRaw.toString() : undefined;
}

/**
 * Decodes the entries' names, with / between folders. One name can be valid UTF-8 by chance, so the guess of an
 * encoding looks at all the names.
 */
export function decodeNames(entries: readonly Entry[]): DecodedName[] {
  const stated = entries.map(statedName);
  const unstated = entries.filter((_, at) => stated[at] === undefined).map(({ fileNameRaw }) => fileNameRaw);
  const areGbk = !unstated.every(isUtf8) && unstated.every((raw) => LOOKS_LIKE_GBK.test(raw.toString('latin1')));
  const guessed = ({ fileNameRaw: raw, versionMadeBy }: Entry): DecodedName => {
    if (areGbk) return { name: new TextDecoder('gbk').decode(raw), guess: 'GBK' };
    if (isUtf8(raw)) return { name: raw.toString(), guess: UTF8_SYSTEMS.has(versionMadeBy >> 8) ? undefined : 'UTF-8' };
    return { name: yauzl.getFileNameLowLevel(0, raw, [], true), guess: 'code page 437' };
  };
  return entries.map((entry, at) => {
    const { name, guess }: DecodedName = stated[at] === undefined ? guessed(entry) : { name: stated[at] };
    return { name: name.replaceAll('\\', '/'), guess };
  });
}

/** Changes one segment of a path as little as this system needs to store it. Different names stay different. */
export function storableName(name: string, platform: NodeJS.Platform = process.platform): string {
  const legal =
    platform === 'win32'
      ? name
          .replace(/[<>:"|?*\p{Cc}]|[. ]$/gu, '_')
          .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, (device) => `${device}_`)
      : name.replaceAll('\0', '_');
  if (legal === name && Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const extension = /^\.\w{1,12}$/.test(extname(legal)) ? extname(legal) : '';
  const stem = Array.from(legal.slice(0, legal.length - extension.length)).slice(0, 50);
  return `${stem.join('')}~${sha256(name).slice(0, 6)}${extension}`;
}
