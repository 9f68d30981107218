import crc24 from "crc/calculators/crc24";
import fc from "fast-check";
import { expect, test } from "vitest";
import { crcRemainder, writeCrc } from "../../src/bits/crc24q.js";
import { decodeMessage } from "../../src/index.js";
import { bitsOf, crc24q, flipped, hexOf, messageSequence } from "../support/wire.js";

test("any one to three flipped bits are rejected", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...messageSequence(5)),
      fc.uniqueArray(fc.nat(299), { minLength: 1, maxLength: 3 }),
      (hex, flips) => {
        expect(() => decodeMessage(hexOf(flips.reduce(flipped, bitsOf(hex))))).toThrow(/preamble|CRC/);
      },
    ),
    { numRuns: 2000 },
  );
});

test("the remainder of any 38 bytes is that of long division, a bit at a time", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 38, maxLength: 38 }), (bytes) => {
      const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, "0")).join("");
      expect(crcRemainder(bytes)).toBe(Number.parseInt(crc24q(bits), 2));
    }),
    { numRuns: 2000 },
  );
});

test("the remainder is the crc package's CRC-24 with a seed of 0, and is 0 once the CRC is written", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 38, maxLength: 38 }), (frame) => {
      expect(crcRemainder(frame)).toBe(crc24(frame, 0));
      frame[37] = 0;
      writeCrc(frame);
      expect(crc24(frame, 0)).toBe(0);
    }),
  );
});
