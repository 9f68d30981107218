import { expect, test } from "vitest";
import { read } from "../support/product.js";
import { describeReference, reference } from "../support/reference.js";

describeReference("streams from a separate encoder", () => {
  const sent = () => `${reference("vectors/stream.expected.hex")}`.trim().toLowerCase().split("\n");

  test.each([
    ["stream-inverted.bits", {}, 0, 100],
    ["stream-symbols.txt", {}, 0, 100],
    ["stream-6dB-inverted-odd.f32", {}, 1, 100],
    ["stream-6dB-prompts-1ms.f32", { prompts: true }, 1, 20],
  ])("%s gives every whole message", (name, options, from, to) => {
    expect(read(reference(`vectors/${name}`), options).hexes).toEqual(sent().slice(from, to));
  });

  test.each([
    [1, 75],
    [64, 95],
  ])("stream-2dB.i8 with a list of %i gives at least %i, and no false message", (list, minCount) => {
    const { hexes } = read(reference("vectors/stream-2dB.i8"), { list });
    expect(hexes.length).toBeGreaterThanOrEqual(minCount);
    expect(sent().filter((hex) => hexes.includes(hex))).toEqual(hexes);
  });
});
