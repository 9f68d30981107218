import { FRAME_BYTES, PREAMBLE } from "../../bits/crc24q.js";
import { HEX_DIGITS } from "../../messages/decode.js";
import { satelliteOfPrn } from "../../messages/satellite.js";
import { LAST_WEEK, WEEK } from "../../time/gps-time.js";
import type { Sink } from "../sink.js";
import { CR, LF } from "./lines.js";
import { SIGNALS_BY_CODE } from "./signal-codes.js";

const [TAB, SPACE, ZERO] = [9, 32, 48];
const COLUMNS = 5;
const LONGEST_RUN = 80;
/** Enough for any line that is taken here, so that no read goes past the chunk. */
const REACH = 160;
const NOT_HEX = 0x100;
const NIBBLES = new Uint16Array(256).fill(NOT_HEX);
for (let value = 0; value < 16; value++) {
  for (const digit of [value.toString(16), value.toString(16).toUpperCase()]) NIBBLES[digit.charCodeAt(0)] = value;
}

/**
 * Reads a clean line of six columns, or of bare hex, straight from its bytes.
 * Anything at all unusual is left to the general reader, which gives the same result more slowly.
 */
export class QuickLine {
  private readonly columns = new Int32Array(COLUMNS);

  constructor(private readonly sink: Sink) {}

  read(chunk: Uint8Array, start: number, number: number): number {
    if (start + REACH > chunk.length) return -1;
    const bare = NIBBLES[chunk[start + 1]] === 0xb;
    const hexAt = bare ? start : this.readColumns(chunk, start);
    const end = hexAt < 0 ? -1 : this.readHex(chunk, hexAt);
    if (end < 0) return -1;
    const frame = this.sink.frame.reset("line", number);
    if (!bare) {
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
    const limit = start + REACH - LONGEST_RUN - 16;
    let at = start;
    for (let column = 0; column < COLUMNS; column++) {
      const first = at;
      let value = 0;
      for (let digit = chunk[at] - ZERO; digit >>> 0 <= 9 && at < limit; digit = chunk[++at] - ZERO)
        value = (value * 10 + digit) | 0;
      if (at === first || at - first > 6 || (chunk[at] !== TAB && chunk[at] !== SPACE)) return -1;
      for (at++; chunk[at] === SPACE && at < limit; ) at++;
      this.columns[column] = value;
    }
    return at;
  }

  private readHex(chunk: Uint8Array, start: number): number {
    const { bytes } = this.sink.frame;
    let seen = 0;
    let at = start;
    for (let index = 0; index < FRAME_BYTES - 1; index++, at += 2) {
      const value = (NIBBLES[chunk[at]] << 4) | NIBBLES[chunk[at + 1]];
      bytes[index] = value;
      seen |= value;
    }
    const last = NIBBLES[chunk[at]] << 4;
    bytes[FRAME_BYTES - 1] = last;
    if ((seen | last) >= NOT_HEX || bytes[0] !== PREAMBLE) return -1;
    for (at = start + HEX_DIGITS; at < start + LONGEST_RUN && NIBBLES[chunk[at]] !== NOT_HEX; ) at++;
    return chunk[at] === LF || chunk[at] === CR ? at : -1;
  }
}
