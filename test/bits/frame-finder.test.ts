import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOf, read } from "../support/product.js";
import { bitsOf, flipped, inverted, messageSequence, packed } from "../support/wire.js";

describe("the frame finder", () => {
  const hexes = messageSequence(8);
  const stream = hexes.map(bitsOf).join("");
  const without = (lost) => hexes.filter((_, index) => index !== lost);

  test("finds messages at any offset, in either polarity, packed or as text, in chunks of any size", () => {
    fc.assert(
      fc.property(
        fc.nat(70),
        fc.boolean(),
        fc.boolean(),
        fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 }),
        (offset, normalPolarity, asText, sizes) => {
          const bits = "0".repeat(offset) + (normalPolarity ? stream : inverted(stream));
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

  test("reads text with line breaks anywhere, under a title", () => {
    expect(read(`Run 101 of 2026\n# 0101\n${stream.replace(/.{77}/g, "$&\r\n")}`).hexes).toEqual(hexes);
  });

  test("reads records after a file header, and warns of truncation", () => {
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
