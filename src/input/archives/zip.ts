// Zip archives, read as a stream by their members' own headers (PKWARE's APPNOTE, 4.3).

import crc32 from "crc/calculators/crc32";
import { decodeLine } from "../../formats/scanning/encoding.js";
import { u16, u32 } from "../../formats/scanning/records.js";
import { quoted } from "../../util/text.js";
import { Gunzip } from "../gunzip.js";
import type { Chunks } from "../pauses.js";
import { type Cursor, type Entry, startsWith } from "./cursor.js";

/** Every signature starts with "PK". */
const P = 0x50;
const MEMBER_SIGNATURE = 0x04034b50;
const DIRECTORY_SIGNATURE = 0x02014b50;
const END_SIGNATURE = 0x06054b50;
const ZIP64_END_SIGNATURE = 0x06064b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const DESCRIPTOR_SIGNATURE = 0x08074b50;
/** A split archive starts with one of these, even if it has only one part. */
const SPLIT_SIGNATURES = [DESCRIPTOR_SIGNATURE, 0x30304b50];
const HEADER_BYTES = 30;
const DIRECTORY_ENTRY_BYTES = 46;
const END_BYTES = 22;
const ZIP64_LOCATOR_BYTES = 20;
/** A descriptor's CRC-32 and two sizes, which have four bytes each, or eight. */
const DESCRIPTOR_BYTES = { short: 12, long: 20 };
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
const SIZE_FOLLOWS = 8;
/** Spreadsheets are zip archives too, and start with one of these. */
const OFFICE = /^(\[Content_Types\]\.xml|mimetype|_rels\/|docProps\/|xl\/)/;

/** Undefined if there are too few bytes to decide. */
export function isZip(head: Uint8Array): boolean | undefined {
  if (!startsWith(head, [P, 0x4b]) || head.length < 8) return startsWith(head, [P, 0x4b]) && undefined;
  const at = SPLIT_SIGNATURES.includes(u32(head, 0)) ? 4 : 0;
  if (u32(head, at) !== MEMBER_SIGNATURE) return false;
  const nameEnd = at + HEADER_BYTES + u16(head, at + 26);
  return head.length < nameEnd ? undefined : !OFFICE.test(decodeLine(head.subarray(at + HEADER_BYTES, nameEnd)));
}

interface Member {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  crc: number;
  readonly size: number;
}

async function memberAt(cursor: Cursor): Promise<Member | null> {
  if (!(await cursor.has(HEADER_BYTES)) || u32(cursor.bytes, 0) !== MEMBER_SIGNATURE) return null;
  const extraAt = HEADER_BYTES + u16(cursor.bytes, 26);
  const headerBytes = extraAt + u16(cursor.bytes, 28);
  if (!(await cursor.has(headerBytes))) return null;
  const bytes = cursor.take(headerBytes);
  let size = u32(bytes, 18);
  // Zip64 has the size in extra field 1.
  for (let at = extraAt; size === 0xffffffff && at + 20 <= headerBytes; at += 4 + u16(bytes, at + 2)) {
    if (u16(bytes, at) === 1) size = u32(bytes, at + 12) + 2 ** 32 * u32(bytes, at + 16);
  }
  const name = decodeLine(bytes.subarray(HEADER_BYTES, extraAt)).replaceAll("\\", "/");
  return { name, flags: u16(bytes, 6), method: u16(bytes, 8), crc: u32(bytes, 14), size };
}

/** Searches for a member's data descriptor. `before` is the number of the member's bytes that were already consumed. */
function findDescriptor(bytes: Uint8Array, before: number): { start: number; end: number; crc: number } | null {
  const isHeaderAt = (at: number): boolean => [MEMBER_SIGNATURE, DIRECTORY_SIGNATURE].includes(u32(bytes, at));
  const givesSize = (at: number, start: number): boolean => start >= 0 && u32(bytes, at) === (before + start) % 2 ** 32;
  for (let at = bytes.indexOf(P); at >= 0 && at + 4 <= bytes.length; at = bytes.indexOf(P, at + 1)) {
    if (u32(bytes, at) === DESCRIPTOR_SIGNATURE && givesSize(at + 8, at)) {
      const short = at + 4 + DESCRIPTOR_BYTES.short;
      if (short + 4 > bytes.length) return null;
      return { start: at, end: isHeaderAt(short) ? short : at + 4 + DESCRIPTOR_BYTES.long, crc: u32(bytes, at + 4) };
    }
    if (bytes[at + 1] !== 0x4b || !isHeaderAt(at)) continue;
    // The descriptor's signature is optional. Without it, the descriptor is found by the header that follows.
    const start = [at - DESCRIPTOR_BYTES.long, at - DESCRIPTOR_BYTES.short].find((each) => givesSize(each + 4, each));
    if (start !== undefined) return { start, end: at, crc: u32(bytes, start) };
  }
  return null;
}

/** Yields the stored bytes of a member whose size and CRC come only after it, in a data descriptor. */
async function* upToDescriptor(cursor: Cursor, member: Member): AsyncGenerator<Uint8Array> {
  const heldBack = DESCRIPTOR_BYTES.long + 4;
  for (let size = 0, hasMore = true; hasMore; ) {
    hasMore = await cursor.has(heldBack + 1);
    const found = findDescriptor(cursor.bytes, size);
    const part = cursor.take(found?.start ?? cursor.bytes.length - (hasMore ? heldBack : 0));
    size += part.length;
    yield part;
    if (!found) continue;
    member.crc = found.crc;
    for await (const _ of cursor.upTo(found.end - found.start));
    return;
  }
}

/** If the caller stops early, the rest stays in `stored`, where it can be skipped without inflating it. */
async function* contentOf(member: Member, stored: AsyncGenerator<Uint8Array>, warn: (text: string) => void): Chunks {
  const inflater = member.method === DEFLATED ? new Gunzip("raw") : null;
  let crc = 0;
  for (let step = await stored.next(); !step.done; step = await stored.next()) {
    for (const piece of inflater?.push(step.value) ?? [step.value]) {
      // The crc package treats a previous value of 0 as a start without the usual inversion.
      crc = crc32(piece, crc || undefined) >>> 0;
      yield piece;
    }
  }
  inflater?.end();
  if (inflater?.fault) warn(`its member ${quoted(member.name)} ${inflater.fault}; what came before that was read`);
  else if (crc !== member.crc)
    warn(`its member ${quoted(member.name)} fails its CRC-32, so it is damaged or cut short`);
}

/** Skips the central directory. Returns the number of members that it lists, or null if it is damaged or cut short. */
async function skipDirectory(cursor: Cursor): Promise<number | null> {
  for (let listed = 0; await cursor.has(END_BYTES); ) {
    const signature = u32(cursor.bytes, 0);
    let length: number;
    if (signature === DIRECTORY_SIGNATURE && (await cursor.has(DIRECTORY_ENTRY_BYTES))) {
      length = DIRECTORY_ENTRY_BYTES + u16(cursor.bytes, 28) + u16(cursor.bytes, 30) + u16(cursor.bytes, 32);
      listed++;
    } else if (signature === ZIP64_END_SIGNATURE) length = 12 + u32(cursor.bytes, 4);
    else if (signature === ZIP64_LOCATOR_SIGNATURE) length = ZIP64_LOCATOR_BYTES;
    else if (signature === END_SIGNATURE) length = END_BYTES + u16(cursor.bytes, 20);
    else break;
    for await (const _ of cursor.upTo(length));
    if (signature === END_SIGNATURE) return listed;
  }
  return null;
}

/** Skips padding of zeros. Returns false if nothing follows it. */
async function skipPadding(cursor: Cursor): Promise<boolean> {
  while (await cursor.has(1)) {
    const at = cursor.bytes.findIndex((byte) => byte !== 0);
    cursor.take(at < 0 ? cursor.bytes.length : at);
    if (at >= 0) return true;
  }
  return false;
}

/** Returns the number of members. */
async function* membersOf(cursor: Cursor, warn: (text: string) => void): AsyncGenerator<Entry, number> {
  let count = 0;
  if (SPLIT_SIGNATURES.includes(u32(cursor.bytes, 0))) cursor.take(4);
  for (let member = await memberAt(cursor); member; member = await memberAt(cursor)) {
    count++;
    const { name: path, flags, method, size } = member;
    const stored = flags & SIZE_FOLLOWS ? upToDescriptor(cursor, member) : cursor.upTo(size);
    if (flags & ENCRYPTED || (method !== STORED && method !== DEFLATED))
      warn(
        `its member ${quoted(path)} is ${flags & ENCRYPTED ? "encrypted" : "not compressed by deflate"}, and is not read; unpack it`,
      );
    else yield { path, chunks: path.endsWith("/") ? null : contentOf(member, stored, warn) };
    for await (const _ of stored);
  }
  return count;
}

/** Another archive may follow the first, as when two files have been joined. */
export async function* zipEntries(cursor: Cursor, warn: (text: string) => void): AsyncGenerator<Entry> {
  do {
    const found = yield* membersOf(cursor, warn);
    const listed = await skipDirectory(cursor);
    if (listed === null || listed > found)
      return warn("the archive is damaged or cut short, so members may be missing");
    if (!(await skipPadding(cursor))) return;
  } while (await cursor.sniff(isZip));
  warn("other data follows the end of the archive, and is not read");
}
