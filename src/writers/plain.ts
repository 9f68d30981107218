import { FRAME_BYTES } from "../bits/crc24q.js";
import { toHex } from "../bits/digits.js";
import type { Frame } from "../messages/frame.js";
import { prnOf } from "../messages/satellite.js";
import { SIGNAL_CODES } from "../sources/text/signal-codes.js";
import { WEEK } from "../time/gps-time.js";
import type { Writer } from "./writer.js";

const WIDTHS = [4, 6, 3, 1, 3];

/** Week, second, PRN, signal, length and message, with "-" for what isn't known. */
export function hexWriter(): Writer {
  const encoder = new TextEncoder();
  return {
    write(frame: Frame): Uint8Array {
      const { satellite, signal } = frame;
      const { week, tow } = frame.stamp;
      const code = signal && SIGNAL_CODES[satellite.system][signal];
      const cells = [week, tow < WEEK ? tow : null, prnOf(satellite), code, FRAME_BYTES];
      const columns = cells.map((cell, index) => String(cell ?? "-").padStart(WIDTHS[index]));
      return encoder.encode(`${columns.join("\t")}\t${toHex(frame.bytes)}0000\n`);
    },
  };
}

export function recordWriter(): Writer {
  return { write: (frame) => frame.bytes.slice() };
}

/** A message is 37½ bytes, so every other one leaves half a byte for the next. */
export function bitWriter(): Writer {
  let half: number | null = null;
  return {
    write({ bytes }: Frame): Uint8Array {
      const before = half;
      half = before === null ? bytes[FRAME_BYTES - 1] : null;
      if (before === null) return bytes.slice(0, -1);
      return bytes.map((byte, index) => (index === 0 ? before : bytes[index - 1] << 4) | (byte >> 4));
    },
    end: () => Uint8Array.from(half === null ? [] : [half]),
  };
}
