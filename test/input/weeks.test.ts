import { describe, expect, test } from "vitest";
import { readMessages } from "../../src/index.js";
import { all, read } from "../support/product.js";
import { line, message, type10, type33 } from "../support/wire.js";

describe("a message's week", () => {
  const weeks = (hexes, options) => read(hexes.join("\n"), options).messages.map(({ week }) => week);
  const plain = (tow) => message({ type: 11, tow });

  test("comes from the log first, with a warning if type 10 differs", () => {
    const result = read(line(type10({ tow: 60, wn: 2300 })));
    expect(result).toMatchObject({
      messages: [{ week: 2400 }],
      warnings: [expect.stringContaining("type 10 says week 2300")],
    });
  });

  test("else from type 10, even a later one, and before WN_ot or the caller's", () => {
    expect(weeks([plain(604794), type33({ tow: 0, wnOt: 2000 }), type10({ tow: 6, wn: 2401 })], { week: 5 })).toEqual([
      2400, 2401, 2401,
    ]);
  });

  test("else is the nearest to WN_ot, unless the caller knows", () => {
    const hexes = [plain(600000), type33({ tow: 600006, wnOt: 2401, tOt: 86400 })];
    expect([weeks(hexes), weeks(hexes, { week: 5 })]).toEqual([
      [2400, 2400],
      [5, 5],
    ]);
  });

  test("else is the caller's, running on; else is unknown", () => {
    expect(weeks([plain(604794), plain(0), plain(6)], { week: 2400 })).toEqual([2400, 2401, 2401]);
    expect(weeks([plain(6)])).toEqual([null]);
  });

  test("has its upper bits from WN_ot or the caller if WN has only ten", () => {
    const short = type10({ tow: 6, wn: 352 });
    expect(weeks([short, type33({ tow: 12, wnOt: 2395 })])).toEqual([2400, 2400]);
    expect(weeks([short], { week: 2400 })).toEqual([2400]);
    for (const wnOt of [352, 2300]) expect(weeks([short, type33({ tow: 12, wnOt })])).toEqual([352, 352]);
  });

  test("runs on where a ten-bit WN wraps, and after a gap with no type 33", () => {
    const hexes = [type10({ tow: 604794, wn: 1023 }), type33({ tow: 0, wnOt: 2047 }), type10({ tow: 6, wn: 0 })];
    expect(weeks([...hexes, type10({ tow: 9000, wn: 0 })])).toEqual([2047, 2048, 2048, 2048]);
  });

  test("is assigned again where logs are joined", () => {
    expect(weeks([type10({ tow: 60 }), plain(300000), type10({ tow: 300006, wn: 2450 })])).toEqual([2400, 2450, 2450]);
  });
});

describe("a receiver's week that is 1024 out", () => {
  /** Each satellite sends a type 11 and then a type 10 with its WN. */
  const log = (week, ...wns) =>
    [message({ type: 11, tow: 54, prn: 30 }), ...wns.map((wn, at) => type10({ tow: 60, wn, prn: 11 + at }))]
      .map((hex) => line(hex, { week }))
      .join("");
  async function weeksOf(text) {
    const kinds = [];
    const messages = await all(readMessages(text, { onWarning: (_text, _file, kind) => kinds.push(kind) }));
    return [messages.map(({ week }) => week), kinds];
  }

  test.each([1376, 3424])("is corrected from %i, also before the first type 10", async (week) => {
    expect(await weeksOf(log(week, 2400))).toEqual([[2400, 2400], ["week-rollover"]]);
  });

  test("is not moved by one satellite against others, or to a week before CNAV", async () => {
    expect((await weeksOf(log(2400, 3424, 2400, 2400)))[0]).toEqual([2400, 2400, 2400, 2400]);
    expect((await weeksOf(log(2400, 352, 352)))[0]).toEqual([2400, 2400, 2400]);
  });

  test("is checked again where logs are joined", async () => {
    expect((await weeksOf(log(1376, 2400, 2400) + log(2400, 2400)))[0]).toEqual([2400, 2400, 2400, 2400, 2400]);
  });
});
