import { ConvolutionalEncoder } from "../../fec/code.js";
import { OVERLAYS } from "../../fec/overlay.js";
import type { Frame } from "../../messages/frame.js";
import type { WriteOptions, Writer } from "../format.js";
import { gaussianNoise } from "./noise.js";

export const RAW_NAMES = ["i8", "u8", "i16", "f32", "cf32"] as const;
export type RawName = (typeof RAW_NAMES)[number];
type SymbolFormat = RawName | "symbols";

function scaled(values: Float32Array, amplitude: number, limit: number): Float32Array {
  return values.map((value) => Math.max(-limit, Math.min(limit, Math.round(value * amplitude))));
}

/** Each takes values of amplitude 1, where a positive value means bit 0. */
const SERIALISERS: Readonly<Record<SymbolFormat, (values: Float32Array) => ArrayBufferView>> = {
  symbols: (values) => new TextEncoder().encode(`${Array.from(values, (value) => Number(value < 0)).join("")}\n`),
  i8: (values) => new Int8Array(scaled(values, 32, 127)),
  u8: (values) => new Uint8Array(scaled(values, 32, 127).map((value) => value + 128)),
  i16: (values) => new Int16Array(scaled(values, 1000, 32767)),
  f32: (values) => values,
  cf32: (values) => values,
};

export function symbolWriter(format: SymbolFormat, { noise, prompts }: WriteOptions): Writer {
  const encoder = new ConvolutionalEncoder();
  const nextNoise = noise ? gaussianNoise(noise) : () => 0;
  const lanes = format === "cf32" ? 2 : 1;
  return {
    write(frame: Frame): Uint8Array {
      const chips = prompts ? OVERLAYS[frame.signal ?? "L5"] : [1];
      const symbols = encoder.encode(frame.bytes);
      const values = new Float32Array(symbols.length * chips.length * lanes);
      for (let index = 0; index < values.length; index++) {
        const chip = index / lanes;
        const signal =
          index % lanes === 0 ? (1 - 2 * symbols[Math.floor(chip / chips.length)]) * chips[chip % chips.length] : 0;
        values[index] = signal + nextNoise() * Math.sqrt(chips.length);
      }
      const stored = SERIALISERS[format](values);
      return new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength);
    },
  };
}
