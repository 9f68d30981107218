import { crcPasses, FRAME_BITS, FRAME_BYTES, PREAMBLE } from "./crc24q.js";

export const INVERTED_PREAMBLE = PREAMBLE ^ 0xff;

/** The eight bits from offset `bit`, counted from 0. */
export function byteAt(bytes: Uint8Array, bit: number): number {
  return (((bytes[bit >> 3] << 8) | bytes[(bit >> 3) + 1]) >> (8 - (bit & 7))) & 0xff;
}

/** Maps each byte to a 16-bit mask of the bit offsets 0-7 where it `fits`: high byte normal, low byte inverted. */
function offsetTable(fits: (byte: number, pattern: number, offset: number) => boolean): Uint16Array {
  const table = new Uint16Array(256);
  for (let byte = 0; byte < 256; byte++) {
    for (let bit = 0; bit < 16; bit++)
      table[byte] |= Number(fits(byte, bit < 8 ? PREAMBLE : INVERTED_PREAMBLE, bit & 7)) << (15 - bit);
  }
  return table;
}

/** A preamble can span two bytes, so one table matches its head and another its tail. */
const HEAD_FITS = offsetTable((byte, pattern, offset) => (byte & (0xff >> offset)) === pattern >> offset);
const TAIL_FITS = offsetTable((byte, pattern, offset) => byte >> (8 - offset) === (pattern & ((1 << offset) - 1)));

/** The first bit offset from `bit` on where a preamble of either polarity starts, or `last` if there is none. */
export function nextPreamble(bytes: Uint8Array, bit: number, last: number): number {
  for (let at = bit; at < last; at = (at | 7) + 1) {
    const first = bytes[at >> 3];
    const offsets = HEAD_FITS[first] & TAIL_FITS[bytes[(at >> 3) + 1]];
    const ahead = (offsets | (offsets >> 8)) & (0xff >> (at & 7));
    if (ahead !== 0) return Math.min(last, (at & ~7) + Math.clz32(ahead) - 24);
  }
  return Math.max(bit, last);
}

/** Copies 300 bits from offset `bit` into `frame`, undoing any inversion. Returns whether the CRC passes. */
export function extractFrame(bytes: Uint8Array, bit: number, inverted: boolean, frame: Uint8Array): boolean {
  const flip = inverted ? 0xff : 0;
  const first = bit >> 3;
  const shift = 8 - (bit & 7);
  for (let index = 0, window = bytes[first]; index < FRAME_BYTES; index++) {
    window = (window << 8) | bytes[first + index + 1];
    frame[index] = (window >> shift) ^ flip;
  }
  frame[FRAME_BYTES - 1] &= 0xf0;
  return crcPasses(frame);
}

export interface FrameListener {
  /** The finder's `frame` holds a message that starts at this bit. */
  found(position: number, inverted: boolean): void;
  /** A preamble starts here but the CRC fails. This is a damaged message or a chance match. */
  nearMiss(position: number): void;
}

/** A frame that loses one of its last bits can still be valid. The next frame then starts inside it. */
export const MAX_OVERLAP_BITS = 8;
const BUFFER_BYTES = 16384;

/** Finds messages in a bit stream in either polarity. It tries every bit offset, so it has no lock to lose. */
export class FrameFinder {
  private readonly buffer = new Uint8Array(BUFFER_BYTES + 2);
  private filled = 0;
  private cursor = 0;
  private discarded = 0;
  private followsFrame = false;

  constructor(
    private readonly frame: Uint8Array,
    private readonly listener: FrameListener,
  ) {}

  get bitsSeen(): number {
    return this.discarded + this.filled;
  }

  /** Appends packed bits and scans them. Don't mix this with `pushBit`. */
  pushBytes(chunk: Uint8Array): void {
    for (let offset = 0; offset < chunk.length; ) {
      const part = chunk.subarray(offset, offset + BUFFER_BYTES - this.filled / 8);
      this.buffer.set(part, this.filled / 8);
      this.filled += part.length * 8;
      offset += part.length;
      this.scan();
    }
  }

  /** Appends one bit. Call `scan` to report the messages in the bits so far. */
  pushBit(bit: number): void {
    if (this.filled === BUFFER_BYTES * 8) this.scan();
    const index = this.filled >> 3;
    const bitInByte = this.filled++ & 7;
    this.buffer[index] = (bitInByte === 0 ? 0 : this.buffer[index]) | (bit << (7 - bitInByte));
  }

  scan(): void {
    while (this.cursor + FRAME_BITS <= this.filled) {
      if (!this.followsFrame) this.cursor = nextPreamble(this.buffer, this.cursor, this.filled - FRAME_BITS);
      const found = this.tryFrameAtCursor();
      if (found) this.cursor += FRAME_BITS;
      else this.cursor += this.followsFrame ? -MAX_OVERLAP_BITS : 1;
      this.followsFrame = found;
    }
    const scannedBytes = Math.max(0, (this.cursor - MAX_OVERLAP_BITS) >> 3);
    this.buffer.copyWithin(0, scannedBytes, (this.filled + 7) >> 3);
    this.filled -= scannedBytes * 8;
    this.cursor -= scannedBytes * 8;
    this.discarded += scannedBytes * 8;
  }

  private tryFrameAtCursor(): boolean {
    const first = byteAt(this.buffer, this.cursor);
    const inverted = first === INVERTED_PREAMBLE;
    if (first !== PREAMBLE && !inverted) return false;
    const isValid = extractFrame(this.buffer, this.cursor, inverted, this.frame);
    if (isValid) this.listener.found(this.discarded + this.cursor, inverted);
    else this.listener.nearMiss(this.discarded + this.cursor);
    return isValid;
  }
}
