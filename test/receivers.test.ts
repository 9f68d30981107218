import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Decoder } from "../src/index.js";
import { bytesOf, read } from "./support/product.js";
import { message, novatel, novatelAscii, rawx, run, sbf, sfrbx } from "./support/wire.js";

const hexes = run(6);
const [first, second] = hexes;
const undated = message({ prn: 5, type: 11, tow: 600 });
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

  test("gives all before a cut, with a warning", () => {
    expect(read(log.subarray(0, -20))).toMatchObject({
      hexes: hexes.slice(0, -1),
      warnings: [expect.stringContaining("cut short")],
    });
  });
});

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

  test("chooses by block, whatever passes the CRC", () => {
    expect(read(sbf(first, { block: 4093 }))).toMatchObject({
      hexes: [],
      rejected: 0,
      skipped: { "other SBF blocks": 1 },
    });
  });

  test("knows QZSS PRN 197, and an unknown time", () => {
    const block = sbf(undated, { block: 4067, svid: 185, week: 0xffff, ms: 0xffffffff });
    expect(read(block).messages).toMatchObject([{ sat: "J05", signal: "L2C", week: null }]);
  });
});

describe("UBX", () => {
  const falseHeader = Buffer.from([0xb5, 0x62, 0x01, 0x07, 0x00, 0x80]);

  test("a false header that claims 32 kB hides nothing, in a file or live", () => {
    const many = run(700);
    expect(
      read(
        bytesOf(
          falseHeader,
          many.map((hex) => sfrbx(hex)),
        ),
      ).hexes,
    ).toEqual(many);
    expect(read(bytesOf(falseHeader, sfrbx(first)))).toMatchObject({ hexes: [first], warnings: [] });
    const decoder = new Decoder();
    expect([...decoder.push(bytesOf(falseHeader, sfrbx(first))), ...decoder.flush()]).toMatchObject([{ hex: first }]);
  });

  test("a flood of false headers is got through", () => {
    expect(read(bytesOf(Buffer.alloc(1 << 20, falseHeader), sfrbx(first)), { format: "ubx" }).hexes).toEqual([first]);
  });

  test("L1, Galileo and BeiDou are passed over, and are not errors", () => {
    const others = [{ sig: 0 }, { gnss: 2, sig: 6 }, { gnss: 3, sig: 7 }].map((signal) => sfrbx(first, signal));
    expect(read(bytesOf(others, sfrbx(second)))).toMatchObject({
      hexes: [second],
      rejected: 0,
      skipped: { "SFRBX records of other signals": 3 },
    });
  });

  test("takes the receiver's week, unless it is 0", () => {
    expect(read(bytesOf(rawx(2411, 600.4), sfrbx(undated, { gnss: 5, sig: 8 }))).messages).toMatchObject([
      { sat: "J05", week: 2411 },
    ]);
    expect(read(bytesOf(rawx(0, 600), sfrbx(undated), sfrbx(second))).messages).toMatchObject([
      { week: 2400 },
      { week: 2400 },
    ]);
  });

  test("puts a message just after the end of the receiver's week in the next", () => {
    expect(read(bytesOf(rawx(2411, 604799.5), sfrbx(message({ type: 11, tow: 0 })))).messages).toMatchObject([
      { week: 2412, tow: 0 },
    ]);
  });
});

test("NovAtel's signal comes from its field, or else from the message's length", () => {
  const log = bytesOf(novatel(first, { length: 12 }), novatel(undated, { id: 2261, prn: 197, signal: [14820] }));
  expect(read(log).messages).toMatchObject([
    { sat: "G24", signal: "L2C" },
    { sat: "J05", signal: "L5" },
  ]);
});

test.each([
  [69, "L2C"],
  [103, "L5"],
])("NovAtel's log 2262 with signal %i is %s", (code, signal) => {
  expect(read(novatel(first, { id: 2262, signal: [code] })).messages).toMatchObject([
    { sat: "G24", signal, hex: first },
  ]);
});

test("NovAtel ASCII survives capitals and UTF-16", () => {
  expect(read(Buffer.from(`\ufeff${novatelAscii(first).toUpperCase()}`, "utf16le")).hexes).toEqual([first]);
});
