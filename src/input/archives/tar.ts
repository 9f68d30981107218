// Tar archives (POSIX.1-2001's pax, ustar, and GNU's long names). The modern-tar package streams them too, but at a
// damaged header it also drops the sound members before it, and it stops in silence where two archives are joined.

import { decodeLine } from "../../formats/scanning/encoding.js";
import { modulo } from "../../time/gps-time.js";
import { counted, quoted } from "../../util/text.js";
import type { Chunks } from "../pauses.js";
import type { Cursor, Entry } from "./cursor.js";

const BLOCK = 512;
const CHECKSUM = { start: 148, end: 156 };
const SPACE = 32;
/** A long name, or a set of attributes, has no more bytes than this. */
const MAX_ATTRIBUTES = 1 << 20;
/** Type flags. */
const FILES = ["", "0", "7"];
const ABOUT_THE_NEXT = ["x", "X", "L"];
const OTHER_ATTRIBUTES = ["g", "K"];

function textAt(bytes: Uint8Array, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  return decodeLine(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
}

/** Octal; or, after a byte with its top bit set, binary. */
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

/** Undefined while there are too few bytes to tell. A header has no control character, so a log is soon told from one. */
export function isTar(head: Uint8Array): boolean | undefined {
  if (head.length >= BLOCK) return isHeader(head.subarray(0, BLOCK));
  return head.subarray(0, 100).some((byte) => byte > 0 && byte < SPACE) ? false : undefined;
}

interface Attributes {
  path?: string;
  size?: number;
}

function attributesIn(type: string, bytes: Uint8Array): Attributes {
  if (type === "L") return { path: textAt(bytes, 0, bytes.length) };
  const text = decodeLine(bytes);
  const [path, size] = [/^\d+ path=(.*)$/m, /^\d+ size=(\d{1,15})$/m].map((record) => record.exec(text)?.[1]);
  return { ...(path && { path }), ...(size && { size: Number(size) }) };
}

function pathIn(header: Uint8Array): string {
  const prefix = textAt(header, 257, 6) === "ustar" ? textAt(header, 345, 155) : "";
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** After a damaged header it goes on at the next sound one. Blocks of zeros end an archive, and another may follow. */
export async function* tarEntries(cursor: Cursor, warn: (text: string) => void): AsyncGenerator<Entry> {
  let next: Attributes = {};
  let damaged = 0;
  let hasEnded = false;
  while (await cursor.has(BLOCK)) {
    const header = cursor.take(BLOCK);
    hasEnded = header.every((byte) => byte === 0);
    if (hasEnded) continue;
    if (!isHeader(header)) {
      [damaged, next] = [damaged + BLOCK, {}];
      continue;
    }
    const type = textAt(header, 156, 1);
    const isAttributes = ABOUT_THE_NEXT.includes(type) || OTHER_ATTRIBUTES.includes(type);
    const { path = pathIn(header), size = numberAt(header, 124, 12) } = isAttributes ? {} : next;
    let left = size;
    const content = async function* (): Chunks {
      for await (const part of cursor.upTo(left)) {
        left -= part.length;
        yield part;
      }
    };
    if (!isAttributes) {
      next = {};
      if (type === "S") warn(`its member ${quoted(path)} is a sparse file, and is not read; unpack it`);
      else yield { path, chunks: FILES.includes(type) && !path.endsWith("/") ? content() : null };
    } else if (ABOUT_THE_NEXT.includes(type) && size <= MAX_ATTRIBUTES && (await cursor.has(size)))
      next = { ...next, ...attributesIn(type, cursor.bytes.subarray(0, size)) };
    for await (const _ of content());
    for await (const _ of cursor.upTo(modulo(-size, BLOCK)));
  }
  if (damaged > 0)
    warn(`${counted(damaged, "byte")} of the archive are passed over, since their member's header is damaged`);
  if (!hasEnded) warn("the archive is cut short, so its last member may be, and others may be missing");
}
