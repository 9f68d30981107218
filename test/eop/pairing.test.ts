import { describe, expect, test } from "vitest";
import { decodeMessage, evaluate, pairMessages } from "../../src/index.js";
import { type32, type33 } from "../support/wire.js";

describe("pairing", () => {
  const pair = (eop, utc = {}, options = {}, system = "gps") =>
    pairMessages(
      ...[type32({ tow: 86400, ...eop }), type33({ tow: 86406, ...utc })].map((hex) =>
        decodeMessage(hex, { system, week: 2400 }),
      ),
      options,
    );
  const NEAR = { wnLsf: 2400, dn: 7, lsf: 19 };

  test("has three kinds", () => {
    expect(pair({}).pair.pairing).toBe("upload");
    expect(pair({ tOp: 300 }).pair.pairing).toBe("epoch");
    expect(pair({ tEop: 1600 }, {}, {}, "qzss").pair).toMatchObject({
      pairing: "loose",
      epoch: { week: 2400, tow: 1600 },
    });
  });

  test("accepts a loose GPS pair only on request", () => {
    expect(pair({ tEop: 1600 })).toEqual({ pair: null, refusal: "t_EOP 1600 but t_ot 172800", kind: "loose-pair" });
    expect(pair({ tEop: 600000 }, {}, { pairing: "loose" }).pair.epoch).toEqual({ week: 2399, tow: 600000 });
  });

  test("shortly before or after a leap second, accepts only a pair from a single upload", () => {
    expect(pair({}, NEAR).pair.pairing).toBe("upload");
    expect(pair({ tOp: 300 }, NEAR).refusal).toMatch(/within 7 days/);
    expect(pair({ tEop: 1600 }, { wnLsf: 2399, dn: 4, ls: 19 }, { pairing: "loose" }).refusal).toMatch(/within 7 days/);
  });

  test("a date with equal counts names no leap second unless it is a month's end, and the count is not the list's", () => {
    for (const dn of [4, 7]) expect(pair({ tOp: 300 }, { wnLsf: 2399, dn }).pair.pairing).toBe("epoch");
  });

  test("refuses the alert flag and empty UTC parameters", () => {
    expect(pair({ alert: 1 }).refusal).toMatch(/alert/);
    expect(pair({ tEop: 0 }, { tOt: 0, wnOt: 0 }).refusal).toMatch(/WN_ot = t_ot = 0/);
  });

  test("detects the convention, refuses a value that fits neither, and warns when one is forced on it", () => {
    expect(evaluate(pair({ ut1: -17.75, scale: 2 ** -23 }).pair, "2400:0")).toMatchObject({
      convention: "ut1-gps",
      ut1MinusUtc: 0.25,
    });
    expect(pair({ ut1: 5 }).refusal).toMatch(/fits neither/);
    expect(evaluate(pair({}, {}, { convention: "ut1-gps" }).pair, "2400:0")).toMatchObject({
      ut1MinusGps: 0.5,
      warnings: [expect.stringMatching(/forced/)],
    });
  });

  test("warns of a time far from the epoch: 7 days, or 6 hours for QZSS", () => {
    expect(evaluate(pair({}).pair, "2401:172800").warnings).toBeUndefined();
    expect(evaluate(pair({}).pair, "2401:172801").warnings[0]).toMatch(/7 days/);
    expect(evaluate(pair({}, {}, {}, "qzss").pair, "2400:200000").warnings[0]).toMatch(/6 hours/);
  });

  test("carries into the UT1 date when ΔUT1 crosses midnight", () => {
    expect(evaluate(pair({ ut1: -0.25 }).pair, "2026-01-05T00:00:00Z")).toMatchObject({
      ut1: "2026-01-04T23:59:59.750000",
      ut1SecondOfDay: 86399.75,
    });
  });
});
