import { viewOf } from "../../bits/bytes.js";
import { FRAME_BYTES } from "../../bits/crc24q.js";
import type { Frame } from "../../messages/frame.js";
import { SATELLITE_NUMBERS, type System, satelliteOf } from "../../messages/satellite.js";
import type { Reader, Sink } from "../sink.js";

/** What `measure` returns in place of a length. */
export const NO_RECORD = -1;
export const NEEDS_MORE = -2;
export const BAD_LENGTH = -3;

/** A receiver's kind of record: a sync byte, a length and a checksum. */
export interface Framing {
  readonly name: string;
  readonly sync: number;
  /** The length of the record at `start`, which may be more than is `available`. */
  measure(bytes: Uint8Array, start: number, available: number): number;
  intact(bytes: Uint8Array, start: number, length: number): boolean;
  /** Whether a record that is not intact says that it is CNAV. */
  claimsCnav(bytes: Uint8Array, start: number, available: number): boolean;
  /** Takes an intact record. The sink's frame has its place. */
  read(bytes: Uint8Array, start: number, length: number, view: DataView): void;
}

export function u16(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function u32(bytes: Uint8Array, at: number): number {
  return u16(bytes, at) + u16(bytes, at + 2) * 65536;
}

/** Takes a message from ten little-endian words. The 20 bits after it are not zero. */
export function readWords(frame: Frame, words: DataView, at: number): void {
  const { view } = frame;
  for (let index = 0; index < FRAME_BYTES - 2; index += 4) view.setInt32(index, words.getInt32(at + index, true));
  view.setUint16(FRAME_BYTES - 2, words.getUint16(at + FRAME_BYTES, true) & 0xfff0);
}

export function writeWords(frame: Frame, bytes: Uint8Array, at: number): void {
  for (let index = 0; index < FRAME_BYTES; index++) bytes[at + (index ^ 3)] = frame.bytes[index];
}

/** Where the record's number is no satellite's, the message's own PRN stands in. */
export function setSatellite(frame: Frame, system: System, number: number): void {
  frame.logSatellite = satelliteOf(system, number >= 1 && number < SATELLITE_NUMBERS ? number : frame.prnField);
}

/** Takes what lies between records. */
export interface Surroundings {
  /** `offset` is the place of the bytes in the file. */
  stray(bytes: Uint8Array, offset: number): void;
  /** A sound record comes after those bytes, or is of another kind than the last. */
  record(framing: Framing): void;
  /** Whether a record of this kind is expected here, so that a damaged one isn't mere chance. */
  expects(framing: Framing): boolean;
  /** Sets the place of the sink's frame, where that isn't the record's byte. */
  locate?(): void;
}

/** The longest record, 64 KiB and its header, fits with room to spare. */
const BUFFER_BYTES = 3 * 65536;
/** False headers may cost this many checksummed bytes for each byte of input, which keeps time linear. */
const WASTE_PER_BYTE = 32;
const WASTE_ALLOWANCE = 1 << 22;
const ALWAYS_CHECKED = 256;

function nextSync(bytes: Uint8Array, isSync: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && isSync[bytes[at]] === 0) at++;
  return at;
}

/** Finds records among other traffic. After a bad one it moves on a single byte, so a false length hides nothing. */
export class RecordScanner implements Reader {
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly view = viewOf(this.buffer);
  private readonly bySync = new Array<Framing | undefined>(256).fill(undefined);
  private readonly isSync = new Uint8Array(256);
  private cursor = 0;
  private filled = 0;
  private wasted = 0;
  private last: Framing | null = null;
  private cutAt: number | null = null;

  constructor(
    private readonly sink: Sink,
    framings: readonly Framing[],
    private readonly around: Surroundings,
    /** How many bytes came before those in the buffer. */
    private discarded = 0,
  ) {
    for (const framing of framings) [this.bySync[framing.sync], this.isSync[framing.sync]] = [framing, 1];
  }

  push(chunk: Uint8Array): void {
    for (let offset = 0; offset < chunk.length; ) {
      if (this.filled === BUFFER_BYTES) {
        this.buffer.copyWithin(0, this.cursor);
        this.discarded += this.cursor;
        this.filled -= this.cursor;
        this.cursor = 0;
      }
      const part = chunk.subarray(offset, offset + BUFFER_BYTES - this.filled);
      this.buffer.set(part, this.filled);
      this.filled += part.length;
      offset += part.length;
      this.scan(0);
    }
  }

  /** A header that is still waiting for its record is false if a whole record has come in behind it. */
  flush(): void {
    for (let start = this.cursor + 1; start < this.filled; start++) {
      const framing = this.bySync[this.buffer[start]];
      if (!framing || !this.isSound(framing, start, framing.measure(this.buffer, start, this.filled - start))) continue;
      this.scan(start);
      start = this.cursor;
    }
  }

  end(): void {
    this.scan(this.filled);

    if (this.cutAt !== null) this.sink.warn("cut-short", `it is cut short in the record at byte ${this.cutAt}`);
  }

  /** Records that start before `impatientUpTo` are not waited for. */
  private scan(impatientUpTo: number): void {
    const { buffer, bySync, isSync, filled } = this;
    let start = this.cursor;
    let strayFrom = start;
    while (start < filled) {
      if (isSync[buffer[start]] === 0) start = nextSync(buffer, isSync, start, filled);
      if (start === filled) break;
      const framing = bySync[buffer[start]];
      const length = framing ? framing.measure(buffer, start, filled - start) : NO_RECORD;
      if (framing && length !== NO_RECORD) {
        const incomplete = length === NEEDS_MORE || start + length > filled;
        if (incomplete && start >= impatientUpTo) break;
        if (this.isSound(framing, start, length)) {
          if (start > strayFrom) this.passStrays(strayFrom, start);
          if (framing !== this.last) this.around.record(framing);
          this.last = framing;
          this.cutAt = null;
          this.locate(start);
          framing.read(buffer, start, length, this.view);
          strayFrom = start += length;
          continue;
        }
        if (this.around.expects(framing)) this.damaged(framing, start, length, incomplete);
      }
      start++;
    }
    if (start > strayFrom) this.passStrays(strayFrom, start);
    this.cursor = start;
  }

  private passStrays(from: number, to: number): void {
    this.around.stray(this.buffer.subarray(from, to), this.discarded + from);
    this.last = null;
  }

  private locate(start: number): void {
    this.sink.frame.reset("byte", this.discarded + start);
    this.around.locate?.();
  }

  private isSound(framing: Framing, start: number, length: number): boolean {
    if (length < 0 || start + length > this.filled) return false;
    if (length > ALWAYS_CHECKED && this.wasted > WASTE_ALLOWANCE + WASTE_PER_BYTE * (this.discarded + start))
      return false;
    if (framing.intact(this.buffer, start, length)) return true;
    if (length > ALWAYS_CHECKED) this.wasted += length;
    return false;
  }

  private damaged(framing: Framing, start: number, length: number, incomplete: boolean): void {
    this.locate(start);
    if (incomplete) this.cutAt ??= this.discarded + start;
    const cause = incomplete
      ? "is cut short"
      : length === BAD_LENGTH
        ? "has an impossible length"
        : "fails its checksum";
    if (framing.claimsCnav(this.buffer, start, this.filled - start)) {
      this.sink.failed++;
      this.sink.reject(`the ${framing.name} record ${cause}`);
    } else this.sink.skip(`damaged or false ${framing.name} records that are not CNAV`);
  }
}
