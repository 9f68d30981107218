import { concat } from "../../bits/bytes.js";
import type { Soft } from "../../fec/symbol-buffer.js";
import { counted } from "../../util/text.js";
import type { Format, FormatOptions, WritableFormat } from "../format.js";
import { DigitReader, mightHaveDigits } from "../scanning/digits.js";
import { asText } from "../scanning/encoding.js";
import type { Reader, Sink } from "../sink.js";
import { SymbolFinder } from "./finder.js";
import { RAW_NAMES, type RawName, symbolWriter } from "./write.js";

/** How a format stores one row: its size in bytes, and its number of values (`lanes`). */
export interface RowStorage {
  readonly bytes: number;
  readonly lanes: number;
  read(bytes: Uint8Array, sink: Sink): Soft;
}

/** Replaces NaN and infinite values with erasures, and counts them as skipped. */
export function eraseNonFinite(values: Float32Array, sink: Sink): Float32Array {
  let erased = 0;
  for (let index = 0; index < values.length; index++) {
    if (Number.isFinite(values[index])) continue;
    values[index] = 0;
    erased++;
  }
  sink.skip("NaN or infinite values, taken as erasures", erased);
  return values;
}

/** The copy aligns the bytes for the typed array. Typed arrays are little-endian on every supported platform. */
function floats(bytes: Uint8Array, sink: Sink): Float32Array {
  return eraseNonFinite(new Float32Array(bytes.slice().buffer), sink);
}

/** Computes byte × scale + offset. It uses a loop because `map` is several times slower. */
function shiftedBytes(bytes: Uint8Array, scale: number, offset: number): Int8Array {
  const values = new Int8Array(bytes.length);
  for (let index = 0; index < values.length; index++) values[index] = bytes[index] * scale + offset;
  return values;
}

const STORAGE: Readonly<Record<RawName, RowStorage>> = {
  i8: { bytes: 1, lanes: 1, read: (bytes) => new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length) },
  u8: { bytes: 1, lanes: 1, read: (bytes) => shiftedBytes(bytes, 1, -128) },
  i16: { bytes: 2, lanes: 1, read: (bytes) => new Float32Array(new Int16Array(bytes.slice().buffer)) },
  f32: { bytes: 4, lanes: 1, read: floats },
  cf32: { bytes: 8, lanes: 2, read: floats },
};
const DIGITS: RowStorage = { bytes: 1, lanes: 1, read: (digits) => shiftedBytes(digits, -2, 1) };

/** Reads fixed-size rows, including those that span two chunks. */
export function readRows(sink: Sink, storage: RowStorage, finder: SymbolFinder): Reader {
  let partial: Uint8Array = new Uint8Array();
  return {
    push(chunk): void {
      const bytes = partial.length > 0 ? concat([partial, chunk]) : chunk;
      const whole = bytes.length - (bytes.length % storage.bytes);
      partial = bytes.slice(whole);
      finder.push(storage.read(bytes.subarray(0, whole), sink));
    },
    flush: () => finder.flush(),
    end(): void {
      finder.end();
      if (partial.length > 0)
        sink.warn("cut-short", `its last value is partial: ${counted(partial.length, "byte")} of ${storage.bytes}`);
    },
  };
}

export function readSymbols(sink: Sink, storage: RowStorage, options: FormatOptions): Reader {
  return readRows(sink, storage, new SymbolFinder(sink, options, storage.lanes, [0, 1].slice(0, storage.lanes)));
}

/** Hard symbols, as a text of 0s and 1s. */
export const symbolText: WritableFormat<"symbols"> = {
  name: "symbols",
  isSymbols: true,
  isText: true,
  mightBeIn: mightHaveDigits,
  container: "none",
  write: (options) => symbolWriter("symbols", options),
  open: (sink, options) => asText(new DigitReader(sink, readSymbols(sink, DIGITS, options))),
};

/** i8 and u8 can decode the same file, since they differ only in polarity and in which values are the strong ones. */
const U8_RIVAL: Format["alternative"] = {
  name: "u8",
  fitsBetter({ accepted, symbols: u8 }, { accepted: i8Accepted, symbols: i8 }): boolean {
    const byFit = u8 && i8 ? i8.errorWeight - u8.errorWeight || i8.amplitude - u8.amplitude : 0;
    return (accepted - i8Accepted || byFit) > 0;
  },
};

export const rawSymbols = RAW_NAMES.map(
  (name): WritableFormat<RawName> => ({
    name,
    isSymbols: true,
    container: "none",
    alternative: name === "i8" ? U8_RIVAL : undefined,
    open: (sink, options) => readSymbols(sink, STORAGE[name], options),
    write: (options) => symbolWriter(name, options),
  }),
);
