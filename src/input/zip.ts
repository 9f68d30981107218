// Zip archives, read as a stream by their members' own headers (PKWARE's APPNOTE, 4.3).

import crc32 from "crc/calculators/crc32";
import { joined } from "../bits/bytes.js";
import { DataError } from "../errors.js";
import { decodeLine } from "../formats/scanning/encoding.js";
import { u16, u32 } from "../formats/scanning/records.js";
import { grouped, printable, quoted } from "../text.js";
import { Gunzip } from "./gunzip.js";
import { type Chunks, PAUSED } from "./sources.js";

export const MOST_MEMBERS = 1000;
const MEMBER_MARK = [0x50, 0x4b, 3, 4];
const DESCRIPTOR_MARK = 0x08074b50;
const HEADER_BYTES = 30;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
const SIZE_FOLLOWS = 8;
/** Spreadsheets are zip archives too, and start with one of these. */
const OFFICE = /^(\[Content_Types\]\.xml|mimetype|_rels\/|docProps\/|xl\/)/;
/** Folders, and what macOS adds. */
const NO_FILE = /\/$|^__MACOSX\/|(^|\/)\.DS_Store$/;

/** A file to decode: a member of an archive, or all of the input. */
export interface Unzipped {
  readonly name: string;
  readonly chunks: Chunks;
  readonly archive?: string;
}

/** Chunks, with a look ahead. */
class Cursor {
  bytes: Uint8Array = new Uint8Array();

  constructor(readonly chunks: Chunks) {}

  /** Whether so many bytes are at hand, after waiting for them. */
  async has(count: number): Promise<boolean> {
    while (this.bytes.length < count) {
      // The source may fill its buffer again.
      const kept = this.bytes.slice();
      const { done, value } = await this.chunks.next();
      this.bytes = done || value === PAUSED ? kept : kept.length > 0 ? joined([kept, value]) : value;
      if (done) return false;
    }
    return true;
  }

  take(count: number): Uint8Array {
    const taken = this.bytes.subarray(0, count);
    this.bytes = this.bytes.subarray(taken.length);
    return taken;
  }

  async startsMember(): Promise<boolean> {
    for (const [index, byte] of MEMBER_MARK.entries())
      if (!(await this.has(index + 1)) || this.bytes[index] !== byte) return false;
    return true;
  }

  async *upTo(count: number): AsyncGenerator<Uint8Array> {
    for (let left = count; left > 0 && (await this.has(1)); ) {
      const part = this.take(left);
      left -= part.length;
      yield part;
    }
  }

  /** For a member whose size is given only after it, in a descriptor that must agree. */
  async *upToDescriptor(): AsyncGenerator<Uint8Array> {
    for (let size = 0; await this.has(16); ) {
      const { bytes } = this;
      let at = 0;
      while (
        at + 16 <= bytes.length &&
        !(bytes[at] === 0x50 && u32(bytes, at) === DESCRIPTOR_MARK && u32(bytes, at + 8) === (size + at) % 2 ** 32)
      )
        at++;
      size += at;
      yield this.take(at);
      if (at + 16 <= bytes.length) return;
    }
    yield this.take(this.bytes.length);
  }
}

interface Member {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly headerBytes: number;
}

async function memberAt(cursor: Cursor): Promise<Member | null> {
  if (!(await cursor.startsMember()) || !(await cursor.has(HEADER_BYTES))) return null;
  const extraAt = HEADER_BYTES + u16(cursor.bytes, 26);
  const headerBytes = extraAt + u16(cursor.bytes, 28);
  if (!(await cursor.has(headerBytes))) return null;
  const { bytes } = cursor;
  let size = u32(bytes, 18);
  // Zip64 has the size in extra field 1.
  for (let at = extraAt; size === 0xffffffff && at + 20 <= headerBytes; at += 4 + u16(bytes, at + 2)) {
    if (u16(bytes, at) === 1) size = u32(bytes, at + 12) + 2 ** 32 * u32(bytes, at + 16);
  }
  const name = decodeLine(bytes.subarray(HEADER_BYTES, extraAt));
  return { name, flags: u16(bytes, 6), method: u16(bytes, 8), crc: u32(bytes, 14), size, headerBytes };
}

/** What is left of `stored` when the reader gives up stays there, to be passed over without inflating it. */
async function* contentOf(
  member: Member,
  stored: AsyncGenerator<Uint8Array>,
  cursor: Cursor,
  warn: (text: string) => void,
): Chunks {
  const inflater = member.method === DEFLATED ? new Gunzip("raw") : null;
  let crc = 0;
  for (let step = await stored.next(); !step.done; step = await stored.next()) {
    for (const piece of inflater?.push(step.value) ?? [step.value]) {
      // The package takes a CRC of 0 for a start without the usual inversion.
      crc = crc32(piece, crc || undefined) >>> 0;
      yield piece;
    }
  }
  inflater?.end();
  const stated = member.flags & SIZE_FOLLOWS ? u32(cursor.bytes, 4) : member.crc;
  if (inflater?.fault) warn(`its member ${quoted(member.name)} ${inflater.fault}; what came before that was read`);
  else if (crc !== stated) warn(`its member ${quoted(member.name)} fails its CRC-32, so it is damaged or cut short`);
}

async function* whole(cursor: Cursor): Chunks {
  yield cursor.take(cursor.bytes.length);
  yield* cursor.chunks;
}

/** Each member of a zip archive in turn; anything else as it is. Throws `DataError` past the limit on members. */
export async function* unzipped(name: string, chunks: Chunks, warn: (text: string) => void): AsyncGenerator<Unzipped> {
  const cursor = new Cursor(chunks);
  try {
    let member = await memberAt(cursor);
    if (!member || OFFICE.test(member.name)) return yield { name, chunks: whole(cursor) };
    for (let count = 0; member; member = await memberAt(cursor)) {
      const { flags, method, size } = member;
      if (!NO_FILE.test(member.name) && ++count > MOST_MEMBERS)
        throw new DataError("", {
          reasons: [
            {
              kind: "archive-limit",
              message: `${printable(name)} has over ${grouped(MOST_MEMBERS)} members; unpack it`,
            },
          ],
        });
      cursor.take(member.headerBytes);
      const stored = flags & SIZE_FOLLOWS ? cursor.upToDescriptor() : cursor.upTo(size);
      if (flags & ENCRYPTED || (method !== STORED && method !== DEFLATED)) {
        warn(
          `its member ${quoted(member.name)} is ${flags & ENCRYPTED ? "encrypted" : "not compressed by deflate"}, and is not read; unpack it`,
        );
      } else if (!NO_FILE.test(member.name))
        yield { name: `${name}/${member.name}`, chunks: contentOf(member, stored, cursor, warn), archive: name };
      for await (const _ of stored);
      // A descriptor has sizes of four bytes, or of eight.
      if (flags & SIZE_FOLLOWS && (await cursor.has(24)))
        cursor.take(u16(cursor.bytes, 16) === 0x4b50 && cursor.bytes[18] < 7 ? 16 : 24);
    }
    if (!(await cursor.has(4)) || u32(cursor.bytes, 0) !== 0x02014b50)
      warn("the archive is damaged or cut short, so members may be missing");
  } finally {
    // This is not awaited, because a silent source would never finish closing.
    chunks.return(undefined).catch(() => {});
  }
}
