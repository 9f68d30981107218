import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Decoder } from "../../src/index.js";
import { bytesOf, read } from "../support/product.js";
import { messageSequence, novatel, novatelAscii, sbf, sfrbx } from "../support/wire.js";

const hexes = messageSequence(6);
const [first, second] = hexes;
const NMEA = "$GNGGA,070000.00,,,,,0,00,99.99,,,,,,*7F\r\n";

describe.each([
  ["ubx", sfrbx],
  ["sbf", sbf],
  ["novatel", novatel],
  ["novatel", novatelAscii],
])("%s %#", (format, wrap) => {
  const log = bytesOf(hexes.flatMap((hex) => [NMEA, wrap(hex)]));

  test("is read among other traffic, however it is cut into chunks", () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 }), (sizes) => {
        const result = read(log, {}, sizes);
        expect(result).toMatchObject({ format, hexes, rejected: 0, warnings: [] });
        expect(result.messages[0]).toMatchObject({ sat: "G24", signal: "L5", week: 2400, tow: 600 });
      }),
      { numRuns: 20 },
    );
  });

  test("gives each message as soon as it is whole", () => {
    const decoder = new Decoder();
    for (const hex of hexes) expect(decoder.push(bytesOf(wrap(hex)))).toMatchObject([{ hex }]);
  });

  test("loses only a damaged record", () => {
    const damaged = bytesOf(wrap(second));
    damaged[45] ^= 1;
    const at = bytesOf(wrap(first)).length;
    expect(read(bytesOf(wrap(first), damaged, wrap(hexes[2])))).toMatchObject({
      hexes: [first, hexes[2]],
      rejections: [{ unit: "byte", at }],
    });
  });

  test("is recognised even if its only record is damaged", () => {
    expect(read(bytesOf(wrap(first)).fill(0x31, 45, 47))).toMatchObject({ format, rejected: 1 });
  });

  test("gives every message before a truncation, with a warning", () => {
    expect(read(log.subarray(0, -20))).toMatchObject({
      hexes: hexes.slice(0, -1),
      warnings: [expect.stringContaining("cut short")],
    });
  });
});
