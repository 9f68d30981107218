import { ByteBuffer, viewOf } from "../../bits/bytes.js";
import type { Soft } from "../../fec/symbol-buffer.js";
import type { Format, FormatOptions } from "../format.js";
import { decodeLine } from "../scanning/encoding.js";
import { u16, u32 } from "../scanning/records.js";
import type { Reader, Sink } from "../sink.js";
import { MAX_COLUMNS } from "./column-survey.js";
import { tableFinder } from "./finder.js";
import { eraseNonFinite, type RowStorage, readRows } from "./symbols.js";

// NumPy's .npy format: a magic string, a version, the header's length, a Python dictionary, and then the values.

const MAGIC = [0x93, ...[..."NUMPY"].map((letter) => letter.charCodeAt(0))];
const MAX_HEADER_BYTES = 1 << 16;
const GETTERS: Readonly<Record<string, Extract<keyof DataView, `get${string}`>>> = {
  b1: "getUint8",
  u1: "getUint8",
  i1: "getInt8",
  u2: "getUint16",
  i2: "getInt16",
  u4: "getUint32",
  i4: "getInt32",
  u8: "getBigUint64",
  i8: "getBigInt64",
  f4: "getFloat32",
  f8: "getFloat64",
};

/** Returns null if the array's element type is not supported. */
function storageOf(header: string): RowStorage | null {
  const [, order, letter, size] = /'descr':\s*'([<>|=])([a-z])(\d+)'/.exec(header) ?? [];
  const parts = letter === "c" ? 2 : 1;
  const bytes = Number(size) / parts;
  const getter = GETTERS[`${letter === "c" ? "f" : letter}${bytes}`];
  if (!getter) return null;
  const shape = /'shape':\s*\(([^)]*)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  // The fastest-varying axis is treated as the columns, if it is short enough.
  const fastest = (/'fortran_order':\s*True/.test(header) ? shape[0] : shape.at(-1)) || 1;
  const lanes = parts * (shape.length > 1 && fastest <= MAX_COLUMNS ? fastest : 1);
  const read = (chunk: Uint8Array, sink: Sink): Soft => {
    const view = viewOf(chunk);
    const values = new Float32Array(chunk.length / bytes);
    for (let index = 0; index < values.length; index++)
      values[index] = Number(view[getter](index * bytes, order !== ">"));
    return eraseNonFinite(values, sink);
  };
  return { bytes: bytes * lanes, lanes, read };
}

function openNpy(sink: Sink, options: FormatOptions): Reader {
  const head = new ByteBuffer();
  let rows: Reader | null = null;
  const start = (bytes: Uint8Array): Reader | null => {
    const skipAll = (what: string): Reader => {
      const reader = { push: ({ length }: Uint8Array) => sink.skip(what, length), end: () => {} };
      reader.push(bytes);
      return reader;
    };
    if (bytes.length < 12) return null;
    const dataOffset = bytes[6] === 1 ? 10 + u16(bytes, 8) : 12 + u32(bytes, 8);
    if (MAGIC.some((byte, index) => bytes[index] !== byte) || dataOffset > MAX_HEADER_BYTES)
      return skipAll("bytes with no NumPy header");
    if (bytes.length < dataOffset) return null;
    sink.recognised = true;
    const storage = storageOf(decodeLine(bytes.subarray(10, dataOffset)));
    if (!storage) return skipAll("bytes of an array that isn't of integers, or of 32- or 64-bit floats");
    const reader = readRows(sink, storage, tableFinder(sink, options, storage.lanes));
    reader.push(bytes.subarray(dataOffset));
    return reader;
  };
  return {
    push(chunk): void {
      if (rows) rows.push(chunk);
      else {
        head.add(chunk);
        rows = start(head.bytes);
      }
    },
    flush: () => rows?.flush?.(),
    end: () => (rows ? rows.end() : sink.skip("bytes of a NumPy header that is cut short", head.length)),
  };
}

export const npy: Format<"npy"> = { name: "npy", isSymbols: true, hasColumns: true, open: openNpy };
