import { bitText, packedBits, records } from "./bits.js";
import type { Format } from "./format.js";
import { novatel } from "./receivers/novatel.js";
import { sbf } from "./receivers/sbf.js";
import { ubx } from "./receivers/ubx.js";
import { rinex } from "./rinex/rinex.js";
import { rawSymbols, symbolText } from "./symbols.js";
import { hex } from "./text/hex.js";
import { jsonl } from "./text/jsonl.js";

/**
 * Every input format. Where two could read a file, the earlier wins: containers come before what they might contain.
 */
export const FORMATS: readonly Format[] = [
  ubx,
  sbf,
  novatel,
  rinex,
  jsonl,
  hex,
  packedBits,
  records,
  bitText,
  symbolText,
  ...rawSymbols,
];
