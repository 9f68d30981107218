import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simdViterbi } from "../../src/fec/simd.js";
import { Synchroniser } from "../../src/fec/synchroniser.js";
import { PlainViterbi } from "../../src/fec/viterbi.js";
import { read } from "../support/product.js";
import { f32, i8, messageSequence, noisy, symbolsOf } from "../support/wire.js";

const hexes = messageSequence(12);
const clean = symbolsOf(hexes);
const strong = noisy(clean, 7);
const without = (...lost) => hexes.filter((_, index) => !lost.includes(index));
const negated = (values) => values.map((value) => -value);

test("pairing, polarity and boundary are found, for any chunk sizes", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 599 }),
      fc.boolean(),
      fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 1 }),
      (start, isNormal, sizes) => {
        const result = read(f32((isNormal ? strong : negated(strong)).slice(start)), { format: "f32" }, sizes);
        expect(result).toMatchObject({
          hexes: without(0),
          symbols: { polarity: isNormal ? "normal" : "inverted", slips: 0 },
        });
      },
    ),
    { numRuns: 40 },
  );
});

test("a single message, and messages surrounded by noise, are decoded", () => {
  expect(read(i8(clean.slice(0, 600))).hexes).toEqual([hexes[0]]);
  expect(read(i8(noisy([...Array(5001).fill(0), ...clean.slice(0, 1200), ...Array(5000).fill(0)], 8))).hexes).toEqual(
    hexes.slice(0, 2),
  );
});

describe("only the messages that were damaged are lost", () => {
  test.each([
    ["a dropped symbol", strong.toSpliced(3300, 1), [5], { slips: 1, flips: 0 }],
    ["added symbols", strong.toSpliced(3300, 0, 1, -1, 1), [5], { slips: 1 }],
    [
      "a phase flip",
      [...strong.slice(0, 3300), ...negated(strong.slice(3300))],
      [5],
      { polarity: "mixed", flips: 1, slips: 0 },
    ],
    ["a phase flip between messages", [...strong.slice(0, 3600), ...negated(strong.slice(3600))], [], { flips: 1 }],
    [
      "a fade",
      noisy(
        clean.map((value, at) => (at > 2100 && at < 4500 ? 0 : value)),
        7,
      ),
      [3, 4, 5, 6, 7],
      { slips: 0 },
    ],
    ["a slip in the second-to-last message", strong.toSpliced(6300, 1), [10], { slips: 1 }],
    ["a step in amplitude", strong.map((value, at) => (at < 3600 ? value : value / 1e4)), [], {}],
    ["an outlier", strong.with(3300, 1e30 * strong[3300]), [], {}],
  ])("%s", (_, values, lost, symbols) => {
    expect(read(f32(values))).toMatchObject({ hexes: without(...lost), rejected: lost.length, symbols });
  });

  test("a fade long enough to lose the lock", () => {
    const values = noisy([...clean.slice(0, 3600), ...Array(50001).fill(0), ...clean.slice(3600)], 7);
    expect(read(f32(values)).hexes).toEqual(hexes);
  });
});

describe("in white noise", () => {
  const sent = messageSequence(400);
  const symbols = symbolsOf(sent);
  const recovered = (ebN0, options = {}, values = symbols) =>
    read(i8(noisy(values, ebN0)), { format: "i8", ...options });

  test.each([
    [2.5, 1],
    [1.5, 64],
  ])("nine in ten are recovered at %s dB with a list of %s, with no false message", (ebN0, list) => {
    const { messages, hexes: found } = recovered(ebN0, { list });
    expect(found.length).toBeGreaterThanOrEqual(360);
    expect(sent).toEqual(expect.arrayContaining(found));
    expect(Math.max(...messages.map(({ listRank = 1 }) => listRank))).toBeLessThanOrEqual(list);
    expect(messages.some(({ listRank }) => listRank > 1)).toBe(list > 1);
  });

  test("list decoding adapts to L2C's TOW count increment of two", () => {
    expect(
      recovered(1.5, { list: 64 }, symbolsOf(messageSequence(200, { step: 12 }))).hexes.length,
    ).toBeGreaterThanOrEqual(180);
  });

  test("known bits never hide a change of PRN or TOW", () => {
    const changing = Array.from({ length: 60 }, (_, index) =>
      messageSequence(3, { prn: 1 + (index % 31), start: 6000 * index }),
    ).flat();
    const [plain, listed] = [1, 64].map((list) => recovered(2, { list }, symbolsOf(changing)).hexes);
    expect(listed).toEqual(expect.arrayContaining(plain));
    expect(changing).toEqual(expect.arrayContaining(listed));
    expect(listed.length).toBeGreaterThan(plain.length);
  });

  test("Eb/N0 and the symbol error rate are estimated, from soft values or hard", () => {
    // At 5 dB a symbol is wrong with probability Q(√3.162) = 0.0377.
    for (const values of [noisy(symbols, 5), noisy(symbols, 5).map(Math.sign)]) {
      const { ebN0, symbolErrorRate } = read(i8(values)).symbols;
      expect(Math.abs(ebN0 - 5)).toBeLessThan(0.25);
      expect(Math.abs(symbolErrorRate - 0.0377)).toBeLessThan(0.002);
    }
  });
});

test("the SIMD kernel and the plain decoder find the same messages", () => {
  const kernel = simdViterbi();
  expect(kernel).not.toBeNull();
  const find = (viterbi, values) => {
    const [frame, found] = [new Uint8Array(38), []];
    const synchroniser = new Synchroniser(viterbi, 1, frame, (position) =>
      found.push([position, Buffer.from(frame).toString("hex")]),
    );
    synchroniser.push(new Int8Array(values));
    synchroniser.flush(true);
    return found;
  };
  let total = 0;
  fc.assert(
    fc.property(
      fc.oneof(fc.nat(50), fc.integer({ min: 90, max: 200 })).map((tenths) => tenths / 10),
      fc.integer({ min: 1, max: 127 }),
      fc.nat(700),
      fc.nat(1e6),
      (ebN0, amplitude, start, seed) => {
        const values = i8(noisy(clean.slice(start), ebN0, seed), amplitude);
        const found = find(kernel, values);
        expect(found).toEqual(find(new PlainViterbi(), values));
        total += found.length;
      },
    ),
    { numRuns: 60 },
  );
  expect(total).toBeGreaterThan(100);
});
