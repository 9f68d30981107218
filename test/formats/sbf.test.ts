import { describe, expect, test } from "vitest";
import { bytesOf, read } from "../support/product.js";
import { message, messageSequence, sbf } from "../support/wire.js";

const hexes = messageSequence(6);
const [first, second] = hexes;
const withoutWeek = message({ prn: 5, type: 11, tow: 600 });

describe("SBF", () => {
  test("ignores the revision in a block's number", () => {
    expect(read(sbf(first, { block: 4019 | 0x4000 })).hexes).toEqual([first]);
  });

  test("rejects a block of length 0, once", () => {
    const empty = sbf(first).fill(0, 6, 8);
    expect(read(bytesOf(empty, sbf(second)))).toMatchObject({ hexes: [second], rejected: 1 });
  });

  test("reads on after a stray $ and a text reply", () => {
    expect(read(bytesOf("$", sbf(first), "$R: setSBFOutput\r\nCOM1>$", sbf(second)))).toMatchObject({
      hexes: [first, second],
      rejected: 0,
    });
  });

  test("rejects a block whose CRC-passed byte is 0", () => {
    expect(read(bytesOf(sbf(first, { passed: 0 }), sbf(second)))).toMatchObject({ hexes: [second], rejected: 1 });
  });

  test("skips other blocks, even if they hold a valid message", () => {
    expect(read(sbf(first, { block: 4093 }))).toMatchObject({
      hexes: [],
      rejected: 0,
      skipped: { "other SBF blocks": 1 },
    });
  });

  test("reads QZSS PRN 197, and a block with no time", () => {
    const block = sbf(withoutWeek, { block: 4067, svid: 185, week: 0xffff, ms: 0xffffffff });
    expect(read(block).messages).toMatchObject([{ sat: "J05", signal: "L2C", week: null }]);
  });
});
