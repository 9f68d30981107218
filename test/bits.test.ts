import bitwise from "bitwise";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readSigned, readUnsigned, writeField } from "../src/bits/fields.js";
import { decodeMessage } from "../src/index.js";
import { bytesOf, read } from "./support/product.js";
import { binary, bitsOf, flipped, hexOf, inverted, packed, run } from "./support/wire.js";

const frames = fc.uint8Array({ minLength: 38, maxLength: 38 });
const places = fc.tuple(fc.integer({ min: 1, max: 268 }), fc.integer({ min: 1, max: 33 }));
const digitsOf = (bytes) => [...bytes].flatMap((byte) => bitwise.byte.read(byte)).join("");

describe("fields", () => {
  test("read as bitwise reads them, at any width", () => {
    fc.assert(
      fc.property(frames, places, (bytes, [start, width]) => {
        const value = BigInt(`0b${digitsOf(bytes).slice(start - 1, start - 1 + width)}`);
        expect(readUnsigned(bytes, start, width)).toBe(Number(value));
        expect(readSigned(bytes, start, width)).toBe(Number(BigInt.asIntN(width, value)));
      }),
      { numRuns: 1000 },
    );
  });

  test("are written without touching their neighbours", () => {
    fc.assert(
      fc.property(frames, places, fc.bigInt(), (bytes, [start, width], any) => {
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

test("any one to three flipped bits are rejected", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...run(5)),
      fc.uniqueArray(fc.nat(299), { minLength: 1, maxLength: 3 }),
      (hex, flips) => {
        expect(() => decodeMessage(hexOf(flips.reduce(flipped, bitsOf(hex))))).toThrow(/preamble|CRC/);
      },
    ),
    { numRuns: 2000 },
  );
});

describe("the frame finder", () => {
  const hexes = run(8);
  const stream = hexes.map(bitsOf).join("");
  const without = (lost) => hexes.filter((_, index) => index !== lost);

  test("finds messages at any offset, in either polarity, packed or as text, however they are cut", () => {
    fc.assert(
      fc.property(
        fc.nat(70),
        fc.boolean(),
        fc.boolean(),
        fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 }),
        (offset, upright, asText, sizes) => {
          const bits = "0".repeat(offset) + (upright ? stream : inverted(stream));
          expect(read(asText ? bits : packed(bits), {}, sizes)).toMatchObject({ format: "bits", hexes, rejected: 0 });
        },
      ),
    );
  });

  test.each([
    ["a flipped bit", flipped(stream, 1000)],
    ["a damaged preamble", flipped(stream, 902)],
    ["a dropped bit", stream.slice(0, 1000) + stream.slice(1001)],
    ["added bits", `${stream.slice(0, 1000)}0110${stream.slice(1000)}`],
    ["a change of polarity", stream.slice(0, 1000) + inverted(stream.slice(1000))],
  ])("loses only the message hit by %s, and says where", (_, bits) => {
    expect(read(packed(bits))).toMatchObject({
      hexes: without(3),
      rejected: 1,
      rejections: [{ unit: "bit", at: 900 }],
    });
  });

  test("counts a damaged first or last message", () => {
    expect(read(packed(`101${flipped(stream, 100)}`))).toMatchObject({ hexes: without(0), rejected: 1 });
    expect(read(packed(flipped(stream, 2300)))).toMatchObject({ hexes: without(7), rejected: 1 });
  });

  test("reads text broken anywhere, under a title", () => {
    expect(read(`Run 101 of 2026\n# 0101\n${stream.replace(/.{77}/g, "$&\r\n")}`).hexes).toEqual(hexes);
  });

  test("reads records after a file header, and warns of a cut", () => {
    const records = bytesOf(
      Buffer.alloc(16, 7),
      hexes.map((hex) => packed(bitsOf(hex))),
    );
    expect(read(records)).toMatchObject({ format: "records", hexes, rejected: 0, warnings: [] });
    expect(read(records.subarray(0, -9))).toMatchObject({
      hexes: without(7),
      warnings: [expect.stringContaining("no whole message")],
    });
    expect(read(records.subarray(16, 54))).toMatchObject({ format: "records", hexes: [hexes[0]] });
  });
});
