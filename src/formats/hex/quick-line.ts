import { viewOf } from "../../bits/bytes.js";
import { FRAME_BYTES, PREAMBLE } from "../../bits/crc24q.js";
import { HEX_DIGITS } from "../../messages/decode.js";
import { satelliteOfPrn } from "../../messages/satellite.js";
import { LAST_WEEK, WEEK } from "../../time/gps-time.js";
import { CR, LF, QUICK_LOOKAHEAD } from "../scanning/lines.js";
import { SIGNALS_BY_CODE } from "../signal-codes.js";
import type { Sink } from "../sink.js";

const TAB = 9;
const SPACE = 32;
const ZERO = 48;
const NINE = 57;
const COLUMNS = 5;
const MAX_HEX_DIGITS = 80;
const DIGITS = [..."0123456789abcdefABCDEF"].map((digit) => [digit.charCodeAt(0), Number.parseInt(digit, 16)]);
/** The value of one hex digit by its character code, and of two by their codes as a big-endian number; else -1. */
const NIBBLES = new Int8Array(1 << 8).fill(-1);
const BYTES = new Int16Array(1 << 16).fill(-1);
for (const [first, high] of DIGITS) {
  NIBBLES[first] = high;
  for (const [second, low] of DIGITS) BYTES[(first << 8) | second] = (high << 4) | low;
}

/**
 * A fast path that reads a clean line of six columns, or of bare hex, directly from its bytes. It leaves any other line
 * to the general reader, which gives the same result. `ut1` on a million lines takes 1.3 s with it and 17 s without.
 */
export class QuickLine {
  private readonly columns = new Int32Array(COLUMNS);
  private chunk: Uint8Array = new Uint8Array();
  private text = viewOf(this.chunk);

  constructor(private readonly sink: Sink) {}

  read(chunk: Uint8Array, start: number): number {
    if (start + QUICK_LOOKAHEAD > chunk.length) return -1;
    const isBareHex = NIBBLES[chunk[start + 1]] === 0xb;
    const hexAt = isBareHex ? start : this.readColumns(chunk, start);
    const end = hexAt < 0 ? -1 : this.readHex(chunk, hexAt);
    if (end < 0) return -1;
    const { frame } = this.sink;
    if (!isBareHex) {
      const { columns } = this;
      const satellite = satelliteOfPrn(columns[2]);
      const coded = SIGNALS_BY_CODE[columns[3]];
      if (!satellite || satellite.system !== coded?.system) return -1;
      if (columns[0] === 0 || columns[0] > LAST_WEEK || columns[1] > WEEK || columns[4] !== FRAME_BYTES) return -1;
      frame.logWeek = columns[0];
      frame.logSeconds = columns[1];
      frame.logSatellite = satellite;
      frame.signal = coded.signal;
    }
    this.sink.offer();
    return end;
  }

  private readColumns(chunk: Uint8Array, start: number): number {
    const limit = start + QUICK_LOOKAHEAD - MAX_HEX_DIGITS - 16;
    const { columns } = this;
    let at = start;
    let code = chunk[at];
    for (let column = 0; column < COLUMNS; column++) {
      const first = at;
      let value = 0;
      for (; code >= ZERO && code <= NINE && at < limit; code = chunk[++at]) value = (value * 10 + code - ZERO) | 0;
      if (at === first || at - first > 6 || (code !== TAB && code !== SPACE)) return -1;
      do code = chunk[++at];
      while (code === SPACE && at < limit);
      columns[column] = value;
    }
    return at;
  }

  private readHex(chunk: Uint8Array, start: number): number {
    if (chunk !== this.chunk) [this.chunk, this.text] = [chunk, viewOf(chunk)];
    const { text } = this;
    const { view } = this.sink.frame;
    // Eight digits are converted at a step: one at a time, `ut1` on a live log takes a fifth longer.
    // A -1 from any of them leaves `all` negative.
    let all = 0;
    for (let index = 0; index < 36; index += 4) {
      const left = text.getInt32(start + 2 * index);
      const right = text.getInt32(start + 2 * index + 4);
      const high = (BYTES[left >>> 16] << 8) | BYTES[left & 0xffff];
      const low = (BYTES[right >>> 16] << 8) | BYTES[right & 0xffff];
      view.setInt32(index, (high << 16) | low);
      all |= high | low;
    }
    const last = (BYTES[text.getUint16(start + 72)] << 8) | (NIBBLES[chunk[start + 74]] << 4);
    view.setUint16(36, last);
    if ((all | last) < 0 || view.getUint8(0) !== PREAMBLE) return -1;
    let at = start + HEX_DIGITS;
    while (at < start + MAX_HEX_DIGITS && NIBBLES[chunk[at]] >= 0) at++;
    return chunk[at] === LF || chunk[at] === CR ? at : -1;
  }
}
