import { choiceOf } from "../util/arguments.js";
import { bitText, packedBits, records } from "./bits.js";
import { csv } from "./decoded/csv.js";
import { jsonl } from "./decoded/jsonl.js";
import type { Format, WritableFormat } from "./format.js";
import { greis } from "./greis.js";
import { hex } from "./hex/hex.js";
import { novatel } from "./novatel.js";
import { rinex } from "./rinex/rinex.js";
import { sbf } from "./sbf.js";
import { gnssSdrDumps } from "./symbols/gnss-sdr-dump.js";
import { npy } from "./symbols/npy.js";
import { numbers } from "./symbols/numbers.js";
import { packedSymbols } from "./symbols/packed.js";
import { rawSymbols, symbolText } from "./symbols/symbols.js";
import { ubx } from "./ubx.js";
import { ubxText } from "./ubx-text.js";

/** All formats, in order of detection priority. Containers come before the formats that they may contain. */
const BY_PRIORITY = [
  npy,
  ubx,
  sbf,
  novatel,
  greis,
  rinex,
  jsonl,
  csv,
  ubxText,
  hex,
  ...gnssSdrDumps,
  packedBits,
  records,
  bitText,
  symbolText,
  numbers,
  ...rawSymbols,
  packedSymbols,
] as const;

/** The formats that can be read; docs/formats.md describes them. */
export type FormatName = (typeof BY_PRIORITY)[number]["name"];
/** The formats that can be written. */
export type OutputFormat = Extract<(typeof BY_PRIORITY)[number], { write: unknown }>["name"];

export const FORMATS: readonly Format<FormatName>[] = BY_PRIORITY;
const WRITABLE_FORMATS = FORMATS.filter((format): format is WritableFormat<OutputFormat> => "write" in format);
export const LOG_FORMATS = FORMATS.flatMap(({ log }) => log ?? []);
export const FORMAT_NAMES = [...new Set(FORMATS.map(({ name }) => name))];
export const OUTPUT_FORMATS = WRITABLE_FORMATS.map(({ name }) => name);
export const SYMBOL_FORMAT_NAMES = [...new Set(FORMATS.filter(({ isSymbols }) => isSymbols).map(({ name }) => name))];

/** Throws `UsageError` if `name` is not an output format. */
export function writableFormat(name: OutputFormat): WritableFormat<OutputFormat> {
  return WRITABLE_FORMATS[OUTPUT_FORMATS.indexOf(choiceOf("the output format", name, OUTPUT_FORMATS))];
}
