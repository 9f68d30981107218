import bitwise from "bitwise";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readSigned, readUnsigned, writeField } from "../../src/bits/fields.js";
import { binary } from "../support/wire.js";

const frames = fc.uint8Array({ minLength: 38, maxLength: 38 });
const ranges = fc.tuple(fc.integer({ min: 1, max: 268 }), fc.integer({ min: 1, max: 33 }));
const digitsOf = (bytes) => [...bytes].flatMap((byte) => bitwise.byte.read(byte)).join("");

describe("fields", () => {
  test("read as bitwise reads them, at any width", () => {
    fc.assert(
      fc.property(frames, ranges, (bytes, [start, width]) => {
        const value = BigInt(`0b${digitsOf(bytes).slice(start - 1, start - 1 + width)}`);
        expect(readUnsigned(bytes, start, width)).toBe(Number(value));
        expect(readSigned(bytes, start, width)).toBe(Number(BigInt.asIntN(width, value)));
      }),
      { numRuns: 1000 },
    );
  });

  test("are written without touching their neighbours", () => {
    fc.assert(
      fc.property(frames, ranges, fc.bigInt(), (bytes, [start, width], any) => {
        const [before, value] = [digitsOf(bytes), BigInt.asIntN(width, any)];
        writeField(bytes, start, width, Number(value));
        expect(digitsOf(bytes)).toBe(
          before.slice(0, start - 1) + binary(value, width) + before.slice(start - 1 + width),
        );
      }),
      { numRuns: 1000 },
    );
  });
});
