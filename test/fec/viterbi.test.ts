import fc from "fast-check";
import { expect, test } from "vitest";
import { simdViterbi } from "../../src/fec/simd.js";
import { MAX_STEPS, PlainViterbi } from "../../src/fec/viterbi.js";

const [kernel, plain] = [simdViterbi(), new PlainViterbi()];

/** Encodes with the generators 171 and 133 octal, whose top bit taps the newest input. */
function codeWord(start, bits) {
  const recent = [0, 1, 2, 3, 4, 5].map((age) => (start >> age) & 1);
  const signs = bits.flatMap((bit) => {
    recent.unshift(bit);
    return [0o171, 0o133].map((taps) =>
      recent.slice(0, 7).reduce((sign, value, age) => (value & (taps >> (6 - age)) ? -sign : sign), 1),
    );
  });
  return { signs, end: recent.slice(0, 6).reduce((state, value, age) => state | (value << age), 0) };
}

function decoded(viterbi, symbols, start, end) {
  const steps = symbols.length / 2;
  viterbi.symbols.set(symbols);
  viterbi.decode(steps, start, end);
  return Array.from({ length: steps - 6 }, (_, at) => (viterbi.bits[at >> 3] >> (7 - (at & 7))) & 1);
}

function expectAgreement(symbols, start, end) {
  const expected = decoded(plain, symbols, start, end).join("");
  expect(decoded(kernel, symbols, start, end).join("")).toBe(expected);
}

const state = fc.nat(63);
const input = fc
  .oneof(fc.integer({ min: 24, max: 130 }), fc.constantFrom(298, 298, MAX_STEPS))
  .chain((steps) => fc.array(fc.nat(1), { minLength: steps, maxLength: steps }));
const options = { numRuns: 150, seed: 705 };

test("a code word of any length and amplitude decodes to the bits that were sent", () => {
  fc.assert(
    fc.property(state, input, fc.integer({ min: 1, max: 128 }), (start, bits, amplitude) => {
      const { signs, end } = codeWord(start, bits);
      const symbols = signs.map((sign) => Math.min(127, sign * amplitude));
      expect(decoded(kernel, symbols, start, end)).toEqual(bits.slice(0, -6));
      expectAgreement(symbols, start, end);
    }),
    options,
  );
});

test("one wrong or erased symbol is corrected, wherever it is", () => {
  const bits = Array.from({ length: 298 }, (_, at) => ((at * at) % 7) & 1);
  const { signs, end } = codeWord(11, bits);
  const symbols = signs.map((sign) => 32 * sign);
  const sent = bits.slice(0, -6).join("");
  for (let at = 0; at < symbols.length; at++)
    for (const value of [0, -symbols[at]])
      expect(decoded(kernel, symbols.with(at, value), 11, end).join("")).toBe(sent);
});

test("the kernel agrees with the plain decoder on a code word between other states", () => {
  fc.assert(
    fc.property(state, input, state, fc.boolean(), (start, bits, other, isStart) => {
      const { signs, end } = codeWord(start, bits);
      expectAgreement(signs, isStart ? other : start, isStart ? end : other);
    }),
    options,
  );
});

test("the kernel breaks a tie as the plain decoder does, when all that separates two code words is 0 or very weak", () => {
  fc.assert(
    fc.property(state, input, fc.nat(), fc.nat(8), (start, bits, position, weak) => {
      const at = position % (bits.length - 6);
      const { signs, end } = codeWord(start, bits);
      const rival = codeWord(start, bits.with(at, 1 - bits[at])).signs;
      const symbols = signs.map((sign, index) => sign * (sign === rival[index] ? 127 : weak));
      expectAgreement(symbols, start, end);
    }),
    options,
  );
  expectAgreement(Array(596).fill(0), 0, 0);
});
