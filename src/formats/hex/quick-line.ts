import { viewOf } from "../../bits/bytes.js";
import { FRAME_BYTES } from "../../bits/crc24q.js";
import { HEX_DIGITS } from "../../messages/decode.js";
import { satelliteOfPrn } from "../../messages/satellite.js";
import { LAST_WEEK, WEEK } from "../../time/gps-time.js";
import { NIBBLES, readMessageHex } from "../scanning/hex-digits.js";
import { CR, LF, REACH } from "../scanning/lines.js";
import { SIGNALS_BY_CODE } from "../signal-codes.js";
import type { Sink } from "../sink.js";

const TAB = 9;
const SPACE = 32;
const ZERO = 48;
const NINE = 57;
const COLUMNS = 5;
const MAX_RUN = 80;

/**
 * Reads a clean line of six columns, or of bare hex, straight from its bytes.
 * Anything at all unusual is left to the general reader, which gives the same result more slowly.
 */
export class QuickLine {
  private readonly columns = new Int32Array(COLUMNS);

  private chunk: Uint8Array = new Uint8Array();
  private text = viewOf(this.chunk);

  constructor(private readonly sink: Sink) {}

  read(chunk: Uint8Array, start: number): number {
    if (start + REACH > chunk.length) return -1;
    const bare = NIBBLES[chunk[start + 1]] === 0xb;
    const hexAt = bare ? start : this.readColumns(chunk, start);
    const end = hexAt < 0 ? -1 : this.readHex(chunk, hexAt);
    if (end < 0) return -1;
    const { frame } = this.sink;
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
    const limit = start + REACH - MAX_RUN - 16;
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

    if (!readMessageHex(this.text, start, this.sink.frame.view)) return -1;
    let at = start + HEX_DIGITS;
    while (at < start + MAX_RUN && NIBBLES[chunk[at]] >= 0) at++;
    return chunk[at] === LF || chunk[at] === CR ? at : -1;
  }
}
