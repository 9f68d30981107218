import { describe, expect, test } from "vitest";
import { readEop } from "../../src/index.js";
import { cnav, read } from "../support/product.js";

const header = (leap) =>
  [
    ["     4.00           N: GNSS NAV DATA    M", "RINEX VERSION / TYPE"],
    ...(leap ? [[leap, "LEAP SECONDS"]] : []),
    ["", "END OF HEADER"],
  ]
    .map(([text, label]) => `${text.padEnd(60)}${label}\n`)
    .join("");
const number = (value) =>
  value
    .toExponential(12)
    .replace(/e(.)(\d)$/, "D$10$2")
    .padStart(19);
const BLANK = " ".repeat(19);
const eop = (ut1, sent, sat = "G10", epoch = "2017 01 02 12 00 00") =>
  `> EOP ${sat} CNVX\n    ${epoch}${number(-0.125)}${BLANK}\n    ${BLANK}${number(-0.25)}${number(0)}\n    ${number(sent)}${number(ut1)}${number(0)}\n`;
const sto = (sat = "G10") =>
  `> STO ${sat} CNVX\n    2017 01 02 12 00 00 GPUT\n    ${number(500000)}${number(0)}${number(0)}${number(0)}\n`;
const [ANNOUNCING, AFTER_LEAP, NO_LEAP] = [
  "    17    18  1929     7",
  "    18    18  1929     7",
  "    17    17  1851     3",
];

describe("reading RINEX", () => {
  test("accepts adjacent or blank numbers, a blank satellite number and an unknown transmission time", async () => {
    const tracker = await readEop(header(NO_LEAP) + sto("G  ") + eop(-0.5, 0.9999e9, "G  "));
    expect(tracker.at("1930:129600")).toMatchObject({
      sat: "G00",
      xp: -0.125,
      yp: -0.25,
      ut1MinusGps: -17.5,
      pairing: "epoch",
    });
  });

  test.each([ANNOUNCING, AFTER_LEAP])(
    "uses the sign of ΔUT1 to detect whether it is from before or after the leap second, with header %j",
    async (leap) => {
      const tracker = await readEop(
        header(leap) + eop(0.625, 7200) + eop(-0.375, 600000) + eop(-0.375, 3600, "G05") + sto(),
      );
      const results = ["1929:604000", "1930:17.5", "1930:4000", "1930:8000"].map((time) => tracker.at(time));
      expect(results.map(({ ut1MinusGps }) => ut1MinusGps)).toEqual([-17.375, -17.375, -17.375, -17.375]);
      expect(results.map(({ ut1MinusUtc }) => ut1MinusUtc)).toEqual([-0.375, -0.375, 0.625, 0.625]);
    },
  );

  test("detects the ut1-gps convention", async () => {
    expect((await readEop(header(NO_LEAP) + sto() + eop(-17.25, 3600))).at("1930:0")).toMatchObject({
      convention: "ut1-gps",
      ut1MinusUtc: -0.25,
    });
  });

  test.each([null, AFTER_LEAP, "     0", "    18", "    17", "    18    18   137     7", "    18    18   905     7"])(
    "the leap-second list and the sign of ΔUT1 resolve the ambiguous header %j",
    async (leap) => {
      for (const ut1 of [-0.375, 0.625]) {
        const result = (await readEop(header(leap) + eop(ut1, 3600))).at("1930:3600");
        expect([result.ut1MinusGps, result.ut1MinusUtc, result.notices]).toEqual([-17.375, 0.625, undefined]);
      }
    },
  );

  test("a header with only a count gives a notice only if the list doesn't have it, near 1 January", async () => {
    const noticesOf = async (count, epoch) => {
      const tracker = await readEop(header(`    ${count}`) + eop(-0.375, 0.9999e9, "G10", epoch));
      return tracker.at(tracker.pairs()[0].complete).notices?.map(({ kind }) => kind);
    };
    expect(await noticesOf(19, "2031 01 02 12 00 00")).toEqual(["leap-unknown"]);
    expect(await noticesOf(19, "2031 02 02 12 00 00")).toBeUndefined();
    expect(await noticesOf(18, "2031 01 02 12 00 00")).toBeUndefined();
  });

  test.each([
    [-4800, { week: 1929, tow: 600000 }],
    [600000, { week: 1929, tow: 600000 }],
    [400000, { week: 1930, tow: 400000 }],
    [610000, { week: 1931, tow: 5200 }],
  ])("a transmission time of %i counts from the epoch's week, and needs no STO record", async (sent, complete) => {
    expect((await readEop(header(NO_LEAP) + eop(0.25, sent))).pairs()).toMatchObject([{ complete, pairing: "loose" }]);
  });

  test("a satellite with no EOP record is reported in RINEX terms, not as lacking a type 32", () => {
    expect(cnav(["ut1", "-"], header(NO_LEAP) + sto()).stderr).toContain("G10: it has no EOP record");
  });

  test("rejects a record that is truncated or misaligned", () => {
    const good = header(NO_LEAP) + sto();
    expect(read(good + eop(-0.375, 3600).slice(0, -30))).toMatchObject({
      types: { STO: 1 },
      rejected: 1,
      warnings: [expect.stringContaining("cut short")],
    });
    expect(read(good + eop(-0.375, 3600).replace("-3.75", " -3.75")).rejections).toMatchObject([
      { at: 7, cause: expect.stringContaining("column") },
    ]);
  });
});
