import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeMessage, encodeMessage, explainMessage } from "../../src/index.js";
import { bitsOf, message, type32 } from "../support/wire.js";

const hexOfBytes = (bytes) => Buffer.from(bytes).toString("hex").slice(0, 75);

test.each(["gps", "qzss"])("every %s type is rebuilt from its fields alone, and explained bit for bit", (system) => {
  for (let type = 0; type < 64; type++) {
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 256n - 1n), (body) => {
        const sent = message({ type, tow: 0 }, [21, 256, body]);
        const { hex, ...fields } = decodeMessage(sent, { system });
        expect(hexOfBytes(encodeMessage(JSON.parse(JSON.stringify(fields))))).toBe(sent);
        expect(decodeMessage(encodeMessage(fields), { system })).toEqual({ ...fields, hex });
        expect(
          explainMessage({ ...fields, hex })
            .map(({ bits }) => bits)
            .join(""),
        ).toBe(bitsOf(sent));
      }),
      { numRuns: 15 },
    );
  }
});

test.each([
  [
    12,
    [...[0, 1, 2, 3, 4, 5].map((packet) => [60 + 31 * packet, 6, 1]), [60 + 31 * 6, 6, 9], [66 + 31 * 6, 8, -2]],
    (each) => [each.almanacs[6].prn, each.almanacs[6].deltaA],
    [9, -1024],
  ],
  [
    13,
    [
      [62 + 35 * 5, 8, 200],
      [70 + 35 * 5, 13, -1],
    ],
    (each) => [each.clockCorrections[5].prn, each.clockCorrections[5].deltaAf0],
    [200, -(2 ** -35)],
  ],
  [
    14,
    [
      [62 + 93, 8, 7],
      [149 + 93, 5, -3],
    ],
    (each) => [each.ephemerisCorrections[1].prn, each.ephemerisCorrections[1].udraDot],
    [7, -3],
  ],
  [
    35,
    [
      [157, 3, 2],
      [160, 16, -8],
    ],
    (each) => [each.gnssId, each.a0],
    [2, -(2 ** -32)],
  ],
  [
    36,
    [
      [128, 16, 0x4869],
      [272, 4, 5],
    ],
    (each) => [each.text.slice(0, 2), each.page],
    ["Hi", 5],
  ],
  [
    37,
    [
      [149, 6, 31],
      [191, 17, 82456],
    ],
    (each) => [each.prnA, each.sqrtA],
    [31, 5153.5],
  ],
  [
    40,
    [
      [86, 3, 3],
      [89, 2, 2],
    ],
    (each) => [each.serviceLevel, each.satelliteMask.slice(0, 3)],
    [3, "100"],
  ],
])("type %i has its fields where the specification puts them", (type, fields, pick, expected) => {
  expect(pick(decodeMessage(message({ type, tow: 6 }, ...fields)))).toEqual(expected);
});

test("an unknown type is decoded with its bits, and QZSS-only types are recognised only for QZSS", () => {
  const hex = message({ type: 61, tow: 6 }, [39, 11, 2]);
  expect(decodeMessage(hex)).toMatchObject({ type: 61, hex, reserved: bitsOf(hex).slice(38, 276) });
  expect(decodeMessage(hex, { system: "qzss" })).toMatchObject({ sat: "J24", tOp: 600 });
});

test.each([
  [{ pmX: 1.5 }, /pmX is 1.5; expected -1 to/],
  [{ tEop: 17 }, /tEop is 17; expected a multiple of 16/],
  [{ af0: "1" }, /af0 is "1"; expected a number/],
  [{ pmY: undefined }, /pmY is missing/],
  [{ pmY: Number.NaN }, /pmY is NaN/],
  [{ tow: 604800 }, /tow is 604800/],
  [{ sat: "E11" }, /sat is "E11"/],
  [{ reserved: "01" }, /reserved is "01"/],
])("a value that doesn't fit is refused, naming the field: %o", (edit, error) => {
  expect(() => encodeMessage({ ...decodeMessage(type32({ tow: 6 })), ...edit })).toThrow(error);
});
