import { describe, expect, test } from "vitest";
import { Decoder } from "../../src/index.js";
import { bytesOf, read } from "../support/product.js";
import { message, messageSequence, rawx, sfrbx } from "../support/wire.js";

const hexes = messageSequence(6);
const [first, second] = hexes;
const withoutWeek = message({ prn: 5, type: 11, tow: 600 });

describe("UBX", () => {
  const falseHeader = Buffer.from([0xb5, 0x62, 0x01, 0x07, 0x00, 0x80]);

  test("a false header with a length of 32 kB hides nothing, in a file or live", () => {
    const many = messageSequence(700);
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

  test("a record after 1 MiB of false headers is found", () => {
    expect(read(bytesOf(Buffer.alloc(1 << 20, falseHeader), sfrbx(first)), { format: "ubx" }).hexes).toEqual([first]);
  });

  test("L1, Galileo and BeiDou are skipped, and are not errors", () => {
    const others = [{ sig: 0 }, { gnss: 2, sig: 6 }, { gnss: 3, sig: 7 }].map((signal) => sfrbx(first, signal));
    expect(read(bytesOf(others, sfrbx(second)))).toMatchObject({
      hexes: [second],
      rejected: 0,
      skipped: { "SFRBX records of other signals": 3 },
    });
  });

  test("takes the receiver's week, unless it is 0", () => {
    expect(read(bytesOf(rawx(2411, 600.4), sfrbx(withoutWeek, { gnss: 5, sig: 8 }))).messages).toMatchObject([
      { sat: "J05", week: 2411 },
    ]);
    expect(read(bytesOf(rawx(0, 600), sfrbx(withoutWeek), sfrbx(second))).messages).toMatchObject([
      { week: 2400 },
      { week: 2400 },
    ]);
  });

  test("puts a message just after the end of the receiver's week in the next week", () => {
    expect(read(bytesOf(rawx(2411, 604799.5), sfrbx(message({ type: 11, tow: 0 })))).messages).toMatchObject([
      { week: 2412, tow: 0 },
    ]);
  });
});
