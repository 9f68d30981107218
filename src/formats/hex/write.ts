import { BytePool } from "../../bits/bytes.js";
import { FRAME_BYTES } from "../../bits/crc24q.js";
import { putHex, putText } from "../../bits/digits.js";
import type { Frame } from "../../messages/frame.js";
import { prnOf } from "../../messages/satellite.js";
import { WEEK } from "../../time/gps-time.js";
import type { Writer } from "../format.js";
import { SIGNAL_CODES } from "../signal-codes.js";

const ENDING = "0000\n";

/** Writes six columns: week, second, PRN, signal, length and message. An unknown value is "-". */
export function hexWriter(): Writer {
  const pool = new BytePool();
  return {
    write(frame: Frame): Uint8Array {
      const { satellite, signal } = frame;
      const { week, tow } = frame.stamp;
      const code = signal && SIGNAL_CODES[satellite.system][signal];
      const cell = (value: number | null, width: number): string => String(value ?? "-").padStart(width);
      const columns = [
        cell(week, 4),
        cell(tow < WEEK ? tow : null, 6),
        cell(prnOf(satellite), 3),
        cell(code, 1),
        cell(FRAME_BYTES, 3),
      ];
      const line = pool.take(columns.reduce((sum, { length }) => sum + length + 1, 2 * FRAME_BYTES + ENDING.length));
      let at = 0;
      for (const column of columns) at = putText(line, putText(line, at, column), "\t");
      putText(line, putHex(line, at, frame.bytes, 2 * FRAME_BYTES), ENDING);
      return line;
    },
  };
}
