import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeMessage, EopTracker, readEop, series } from "../../src/index.js";
import { read, vector } from "../support/product.js";
import { line, type32, type33 } from "../support/wire.js";

describe("the tracker", () => {
  const upload = ({ tow, ut1, tOp = 0, prn = 24, tEop = 172800 }, where = {}) =>
    line(type32({ tow, ut1, tOp, prn, tEop }), where) + line(type33({ tow: tow + 6, tOp, prn }), where);

  test("uses the newest upload received by then, or the first upload for an earlier time", async () => {
    const tracker = await readEop(
      upload({ tow: 6000, ut1: 0.5, tOp: 3000 }) +
        upload({ tow: 9000, ut1: 0.25, tOp: 6000, prn: 5 }) +
        upload({ tow: 9600, ut1: 0.125, prn: 7 }),
    );
    expect([0, 9005, 9006, 9900].map((tow) => tracker.at({ week: 2400, tow }).ut1MinusUtc)).toEqual([
      0.5, 0.5, 0.25, 0.25,
    ]);
  });

  test("prefers GPS to a newer QZSS pair", async () => {
    const tracker = await readEop(
      upload({ tow: 6000, ut1: 0.5 }) + upload({ tow: 9000, ut1: 0.25, tOp: 6000, prn: 3 }, { prn: 195, signal: 26 }),
    );
    expect([tracker.at("2400:9900").sat, tracker.at("2400:9900", "J03").sat]).toEqual(["G24", "J03"]);
  });

  test("doesn't let a weaker pair displace a stronger one", async () => {
    const tracker = await readEop(upload({ tow: 6000, ut1: 0.5 }) + line(type32({ tow: 9000, ut1: 0.25, tOp: 6000 })));
    expect(tracker.at("2400:9900")).toMatchObject({ pairing: "upload", ut1MinusUtc: 0.5 });
  });

  test("gives the same pairs for messages in any order", async () => {
    const messages = read(vector("leap-second.txt")).messages.filter(({ type }) => type > 31);
    const expected = (await readEop(vector("leap-second.txt"))).pairs();
    expect(expected).toHaveLength(2);
    fc.assert(
      fc.property(fc.shuffledSubarray(messages, { minLength: messages.length }), (shuffled) => {
        const tracker = new EopTracker();
        for (const message of shuffled) tracker.add(message);
        expect(tracker.pairs()).toEqual(expected);
      }),
      { numRuns: 30 },
    );
  });

  test("accepts a list-decoded message only once a second copy agrees", () => {
    const tracker = new EopTracker();
    const addListDecoded = (fields) => tracker.add({ ...decodeMessage(type32(fields), { week: 2400 }), listRank: 2 });
    tracker.add(decodeMessage(type33({ tow: 6 })));
    addListDecoded({ tow: 12 });
    addListDecoded({ tow: 12 });
    addListDecoded({ tow: 60, ut1: 0.5 });
    expect(() => tracker.at("2400:600")).toThrow(/no second copy/);
    addListDecoded({ tow: 108 });
    expect(tracker.pairs()).toMatchObject([{ complete: { tow: 108 }, eop: { deltaUt1: 0.25 } }]);
  });

  test("gives a range with both its ends, and refuses one past the limit", async () => {
    const tracker = await readEop(vector("leap-second.txt"));
    const seconds = [...series(tracker, "2016-12-31T23:59:59Z", "2017-01-01T00:00:00Z", 1)].map(({ utc }) =>
      utc.slice(17),
    );
    expect(seconds).toEqual(["59.000Z", "60.000Z", "00.000Z"]);
    expect(() => series(tracker, "1930:0", "1931:0", 0.001)).toThrow(/limit is 10,000,000/);
  });
});
