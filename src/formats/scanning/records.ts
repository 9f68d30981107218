import { viewOf } from "../../bits/bytes.js";
import { FRAME_BYTES } from "../../bits/crc24q.js";
import type { Frame } from "../../messages/frame.js";
import { SATELLITE_NUMBERS, type System, satelliteOf } from "../../messages/satellite.js";
import type { Reader, Sink } from "../sink.js";
import { ZeroRuns } from "./zero-runs.js";

/** Values that `measure` returns instead of a length. */
export const NO_RECORD = -1;
export const NEEDS_MORE = -2;
export const BAD_LENGTH = -3;

/** How a receiver protocol frames its records: a sync byte, a length and a checksum. */
export interface Framing {
  readonly name: string;
  readonly sync: number;
  /** The length of the record at `start`, which may be more than is `available`. */
  measure(bytes: Uint8Array, start: number, available: number): number;
  intact(bytes: Uint8Array, start: number, length: number): boolean;
  /** Whether the header of a damaged record identifies it as CNAV. */
  isLabelledCnav(bytes: Uint8Array, start: number, available: number): boolean;
  /** Reads an intact record. The location of the sink's frame is already set. */
  read(bytes: Uint8Array, start: number, length: number, view: DataView): void;
}

export function u16(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function u32(bytes: Uint8Array, at: number): number {
  return u16(bytes, at) + u16(bytes, at + 2) * 65536;
}

/** Reads a message from ten little-endian words. The last 20 bits are padding, which need not be zero. */
export function readWords(frame: Frame, words: DataView, at: number): void {
  const { view } = frame;
  for (let index = 0; index < FRAME_BYTES - 2; index += 4) view.setInt32(index, words.getInt32(at + index, true));
  view.setUint16(FRAME_BYTES - 2, words.getUint16(at + FRAME_BYTES, true) & 0xfff0);
}

export function writeWords(frame: Frame, bytes: Uint8Array, at: number): void {
  for (let index = 0; index < FRAME_BYTES; index++) bytes[at + (index ^ 3)] = frame.bytes[index];
}

/** If the record's satellite number is out of range, the PRN in the message is used instead. */
export function setSatellite(frame: Frame, system: System, number: number): void {
  frame.logSatellite = satelliteOf(system, number >= 1 && number < SATELLITE_NUMBERS ? number : frame.prnField);
}

/** Connects a `RecordScanner` to the log around the records. */
export interface ScanContext {
  /** Receives the bytes between records. `offset` is their offset in the file. */
  stray(bytes: Uint8Array, offset: number): void;
  /** Called before an intact record that follows stray bytes, or whose framing differs from the previous one's. */
  record(framing: Framing): void;
  /** Whether this framing is expected here. If not, a damaged record is treated as a chance match. */
  expects(framing: Framing): boolean;
  /** Overrides the location of the sink's frame, which is otherwise the record's byte offset. */
  locate?(): void;
}

/** Comfortably holds the longest record, which is 64 KiB plus its header. */
const BUFFER_BYTES = 3 * 65536;
/** To keep time linear, false headers may waste at most this many checksummed bytes per byte of input. */
const WASTE_PER_BYTE = 32;
const WASTE_ALLOWANCE = 1 << 22;
const ALWAYS_CHECKED_BYTES = 256;

function nextSync(bytes: Uint8Array, isSync: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && isSync[bytes[at]] === 0) at++;
  return at;
}

/** Finds records among other traffic. After a bad record it advances one byte, so a false length hides nothing. */
export class RecordScanner implements Reader {
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly view = viewOf(this.buffer);
  private readonly bySync = new Array<Framing | undefined>(256).fill(undefined);
  private readonly isSync = new Uint8Array(256);
  private readonly zeroRuns: ZeroRuns;
  private cursor = 0;
  private filled = 0;
  private wasted = 0;
  private last: Framing | null = null;
  private truncatedAt: number | null = null;

  constructor(
    private readonly sink: Sink,
    framings: readonly Framing[],
    private readonly context: ScanContext,
    /** The file offset of the start of the buffer. */
    private discarded = 0,
  ) {
    this.zeroRuns = new ZeroRuns(sink);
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

  /** Gives up on an incomplete record if an intact one has arrived after its header, which must then be false. */
  flush(): void {
    for (let start = this.cursor + 1; start < this.filled; start++) {
      const framing = this.bySync[this.buffer[start]];
      if (!framing || !this.isIntact(framing, start, framing.measure(this.buffer, start, this.filled - start)))
        continue;
      this.scan(start);
      start = this.cursor;
    }
  }

  end(): void {
    this.scan(this.filled);
    this.zeroRuns.end();
    if (this.truncatedAt === null) return;
    const location = { file: this.sink.frame.file, unit: "byte", at: this.truncatedAt } as const;
    this.sink.warn("cut-short", `it is cut short in the record at byte ${location.at}`, location);
  }

  /** An incomplete record is waited for only if it starts at or after `waitFrom`. */
  private scan(waitFrom: number): void {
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
        if (incomplete && start >= waitFrom) break;
        if (this.isIntact(framing, start, length)) {
          if (start > strayFrom) this.emitStrayBytes(strayFrom, start);
          if (framing !== this.last) this.context.record(framing);
          this.last = framing;
          this.truncatedAt = null;
          this.locate(start);
          framing.read(buffer, start, length, this.view);
          strayFrom = start += length;
          continue;
        }
        if (this.context.expects(framing)) this.reportDamaged(framing, start, length, incomplete);
      }
      start++;
    }
    if (start > strayFrom) this.emitStrayBytes(strayFrom, start);
    this.cursor = start;
  }

  private emitStrayBytes(from: number, to: number): void {
    const bytes = this.buffer.subarray(from, to);
    this.zeroRuns.push(bytes, this.discarded + from);
    this.context.stray(bytes, this.discarded + from);
    this.last = null;
  }

  private locate(start: number): void {
    this.sink.frame.reset("byte", this.discarded + start);
    this.context.locate?.();
  }

  private isIntact(framing: Framing, start: number, length: number): boolean {
    if (length < 0 || start + length > this.filled) return false;
    if (length > ALWAYS_CHECKED_BYTES && this.wasted > WASTE_ALLOWANCE + WASTE_PER_BYTE * (this.discarded + start))
      return false;
    if (framing.intact(this.buffer, start, length)) return true;
    if (length > ALWAYS_CHECKED_BYTES) this.wasted += length;
    return false;
  }

  private reportDamaged(framing: Framing, start: number, length: number, incomplete: boolean): void {
    this.locate(start);
    if (incomplete) this.truncatedAt ??= this.discarded + start;
    const fault = length === BAD_LENGTH ? "has an impossible length" : "fails its checksum";
    if (framing.isLabelledCnav(this.buffer, start, this.filled - start)) {
      this.sink.failed++;
      this.sink.reject(`the ${framing.name} record ${incomplete ? "is cut short" : fault}`);
    } else this.sink.skip(`damaged or false ${framing.name} records that are not CNAV`);
  }
}
