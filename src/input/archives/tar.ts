// Tar archives (POSIX.1-2001's pax, ustar, and GNU's long names). The modern-tar package streams them too, but at a
// damaged header it also drops the intact members before it, and it stops silently where two archives are joined.

import { decodeLine } from "../../formats/scanning/encoding.js";
import { modulo } from "../../time/gps-time.js";
import { counted, formatCount, quoted } from "../../util/text.js";
import type { Chunks } from "../pauses.js";
import type { Cursor, Entry } from "./cursor.js";

const BLOCK = 512;
const CHECKSUM = { start: 148, end: 156 };
const SPACE = 32;
/** The size limit for a long name or a set of attributes. */
const MAX_ATTRIBUTE_BYTES = 1 << 20;
/** Type flags: regular files, entries that describe the next entry, and other attributes. */
const FILES = ["", "0", "7"];
const NEXT_ENTRY_ATTRIBUTES = ["x", "X", "L"];
const OTHER_ATTRIBUTES = ["g", "K"];
/** Links, devices, folders, pipes, GNU's folder listings and volume labels. */
const WITHOUT_CONTENT = [..."123456DV"];

/** Two blocks of zeros end an archive, and most writers then pad it to a whole record of 20 blocks. */
const END_BYTES = 2 * BLOCK;
const RECORD_BYTES = 20 * BLOCK;
/** For tapes, `tar -b` sets a larger record, normally a power of two from 32 KiB to 4 MiB. */
const RECORD_SIZES = [RECORD_BYTES, ...Array.from({ length: 8 }, (_, power) => 32768 << power)];

/** Whether this many zero bytes are the end of an archive of this length. If not, they may have replaced members. */
function isPadding(zeros: number, length: number): boolean {
  const fillsRecord = (size: number): boolean => length % size === 0 && zeros > END_BYTES && zeros < END_BYTES + size;
  return zeros === END_BYTES || RECORD_SIZES.some(fillsRecord);
}

function textAt(bytes: Uint8Array, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  return decodeLine(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
}

/** A numeric field is octal text, or binary if its first byte is 0x80. */
function numberAt(header: Uint8Array, start: number, length: number): number {
  if (header[start] === 0x80)
    return header.subarray(start + 1, start + length).reduce((sum, byte) => 256 * sum + byte, 0);
  const digits = textAt(header, start, length).trim();
  return /^[0-7]*$/.test(digits) ? Number.parseInt(digits || "0", 8) : Number.NaN;
}

function isHeader(block: Uint8Array): boolean {
  const stated = numberAt(block, CHECKSUM.start, CHECKSUM.end - CHECKSUM.start);
  if (!(stated > 0)) return false;
  const sum = block.reduce((total, byte, at) => total + (at >= CHECKSUM.start && at < CHECKSUM.end ? SPACE : byte), 0);
  return sum === stated && numberAt(block, 124, 12) >= 0;
}

/** Undefined if there are too few bytes to decide. A name has no control character, which soon rules out a log. */
export function isTar(head: Uint8Array): boolean | undefined {
  if (head.length >= BLOCK) return isHeader(head.subarray(0, BLOCK));
  return head.subarray(0, 100).some((byte) => byte > 0 && byte < SPACE) ? false : undefined;
}

interface Attributes {
  path?: string;
  size?: number;
  isSparse?: boolean;
}

function attributesIn(type: string, bytes: Uint8Array): Attributes {
  if (type === "L") return { path: textAt(bytes, 0, bytes.length) };
  const text = decodeLine(bytes);
  const [path, size] = [/^\d+ path=(.*)$/m, /^\d+ size=(\d{1,15})$/m].map((record) => record.exec(text)?.[1]);
  const sparseName = /^\d+ GNU\.sparse\.name=(.*)$/m.exec(text)?.[1];
  return {
    ...((sparseName ?? path) && { path: sparseName ?? path }),
    ...(size && { size: Number(size) }),
    ...(/^\d+ GNU\.sparse\./m.test(text) && { isSparse: true }),
  };
}

function pathIn(header: Uint8Array): string {
  const prefix = textAt(header, 257, 6) === "ustar" ? textAt(header, 345, 155) : "";
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** After a damaged header, reading resumes at the next valid one. Blocks of zeros end an archive, and another may follow. */
export async function* tarEntries(cursor: Cursor, warn: (text: string) => void): AsyncGenerator<Entry> {
  let next: Attributes = {};
  let damaged = 0;
  let zeros = 0;
  let length = 0;
  const warnOfZeros = (): void =>
    warn(`the archive has ${formatCount(zeros)} zero bytes in place of a header, so members may be missing`);
  while (await cursor.has(BLOCK)) {
    const header = cursor.take(BLOCK);
    if (header.every((byte) => byte === 0)) {
      zeros += BLOCK;
      continue;
    }
    const isValid = isHeader(header);
    if (zeros > 0 && isPadding(zeros, length + zeros)) length = 0;
    else length += zeros;
    if (zeros > 0 && length > 0 && isValid) warnOfZeros();
    zeros = 0;
    length += BLOCK;
    if (!isValid) {
      [damaged, next] = [damaged + BLOCK, {}];
      continue;
    }
    const type = textAt(header, 156, 1);
    const isAttributes = NEXT_ENTRY_ATTRIBUTES.includes(type) || OTHER_ATTRIBUTES.includes(type);
    const {
      path = pathIn(header),
      size = numberAt(header, 124, 12),
      isSparse = type === "S",
    } = isAttributes ? {} : next;
    length += size + modulo(-size, BLOCK);
    let left = size;
    const content = async function* (): Chunks {
      for await (const part of cursor.upTo(left)) {
        left -= part.length;
        yield part;
      }
    };
    if (!isAttributes) {
      next = {};
      if (isSparse) warn(`its member ${quoted(path)} is a sparse file, and is not read; unpack it`);
      else if (!FILES.includes(type) && !WITHOUT_CONTENT.includes(type))
        warn(`its member ${quoted(path)} has the unsupported type ${quoted(type)}, and is not read; unpack it`);
      else yield { path, chunks: FILES.includes(type) && !path.endsWith("/") ? content() : null };
    } else if (NEXT_ENTRY_ATTRIBUTES.includes(type) && size <= MAX_ATTRIBUTE_BYTES && (await cursor.has(size)))
      next = { ...next, ...attributesIn(type, cursor.bytes.subarray(0, size)) };
    for await (const _ of content());
    for await (const _ of cursor.upTo(modulo(-size, BLOCK)));
  }
  if (damaged > 0)
    warn(`${counted(damaged, "byte")} of the archive were skipped, since their member's header is damaged`);
  if (zeros >= END_BYTES + RECORD_BYTES && !isPadding(zeros, length + zeros)) warnOfZeros();
  if (zeros === 0 || cursor.bytes.some((byte) => byte !== 0))
    warn("the archive is cut short, so its last member may be incomplete, and others may be missing");
}
