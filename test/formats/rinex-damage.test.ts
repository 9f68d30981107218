import { describe, expect, test } from "vitest";
import { rinex } from "../../src/formats/rinex/rinex.js";
import { Sink } from "../../src/formats/sink.js";

const number = (value) =>
  value === null
    ? " ".repeat(19)
    : value
        .toExponential(12)
        .replace(/e(.)(\d)$/, "E$10$2")
        .padStart(19);
const row = (...values) => `    ${values.map(number).join("")}`;
const header = (version, ...lines) => [
  `${`     ${version}           N: GNSS NAV DATA    M`.padEnd(60)}RINEX VERSION / TYPE`,
  ...lines.map(([text, label]) => text.padEnd(60) + label),
  `${" ".repeat(60)}END OF HEADER`,
];
const first = (start, ...values) => start + values.map(number).join("");
const EPOCH = "2024 01 08 00 00 00";
const orbit = (start) => [
  first(start, 1e-4, 2e-12, 0),
  row(1, 20, 4e-9, 1.5),
  row(1e-6, 0.01, 2e-6, 5153.6),
  row(86400, 1e-7, -2, 2e-7),
  row(0.96, 250, 0.7, -8e-9),
  row(1e-10, 0, 2, 0),
  row(2, 0, -5e-9, 1),
];
const lnav = (start) => [...orbit(start), row(80000, 4)];
const RECORDS = {
  LNAV: ["> EPH G05 LNAV", ...lnav(`G05 ${EPOCH}`)],
  CNAV: ["> EPH G05 CNAV", ...orbit(`G05 ${EPOCH}`), row(1e-9, 2e-9, 3e-9, 4e-9), row(80000, 2296)],
  EOP: ["> EOP G05 CNVX", first(`    ${EPOCH}`, 0.1, 0, 0), row(null, 0.3, 0, 0), row(80000, 0.02, 0, 0)],
  STO: ["> STO G05 LNAV", `    ${EPOCH} GPUT`, row(80000, 1e-9, 0, 0)],
  ION: ["> ION G05 LNAV", first(`    ${EPOCH}`, 1e-8, 0, -6e-8), row(6e-8, 90112, 0, -65536), row(65536)],
};
const GALILEO = ["> EPH E05 INAV", ...lnav(`E05 ${EPOCH}`)];

function read(lines, chunkSize = 1 << 20) {
  const [records, rejections] = [[], []];
  const keep = (record) => records.push(record);
  const sink = new Sink("", { frame() {}, record: keep, navigation: keep, rejection: (r) => rejections.push(r) });
  const reader = rinex.open(sink, { wantsOrbits: true });
  const bytes = Buffer.from(`${lines.join("\n")}\n`);
  for (let at = 0; at < bytes.length; at += chunkSize) reader.push(bytes.subarray(at, at + chunkSize));
  reader.end();
  return { records, rejections, others: sink.others };
}

describe.each(Object.entries(RECORDS))("a RINEX 4 %s record", (_, record) => {
  const between = (lines, size) => read([...header("4.00"), ...GALILEO, ...lines, ...GALILEO], size);

  test.each([1, 7, 100, 1000])("is read between other systems' records, in chunks of %i bytes", (size) => {
    expect(between(record, size)).toMatchObject({ records: [{ location: { at: 12 } }], rejections: [], others: 2 });
  });

  test("is rejected at its line if any line is lost or doubled", () => {
    const damaged = record.map((_, at) => record.toSpliced(at, 1));
    for (let at = 1; at < record.length; at++) damaged.push(record.toSpliced(at, 0, record[at]));
    for (const lines of damaged) expect(between(lines)).toMatchObject({ records: [], rejections: [{ at: 12 }] });
  });

  test("is rejected if its last two lines are swapped", () => {
    const swapped = [...record.slice(0, -2), record.at(-1), record.at(-2)];
    const { records, rejections } = between(swapped);
    expect([records, rejections[0].at]).toEqual([[], 12]);
  });
});

describe("RINEX values and layouts", () => {
  test("a CNAV record's line of group delays may be blank", () => {
    expect(read([...header("4.00"), ...RECORDS.CNAV.with(8, "")]).records).toMatchObject([{ set: { iscL2C: NaN } }]);
  });

  test.each([
    [-32768, 1],
    [33000, 0],
  ])("a Crs of %i m, in a field that holds ±32768 m, gives %i records", (crs, count) => {
    const { records, rejections } = read([...header("4.00"), ...RECORDS.CNAV.with(2, row(1, crs, 4e-9, 1.5))]);
    expect([records.length, rejections.length]).toEqual([count, 1 - count]);
  });

  test.each(["2.11", "3.04", "4.00"])("each record has its own layout under a header of version %s", (version) => {
    const narrow = lnav("  5 24  1  8  0  0  0.0").map((line) => line.slice(1));
    const lines = [...header(version), ...narrow, ...lnav(`G06 ${EPOCH}`), ...lnav("J 2 24  1  8  0  0  0.0")];
    const sets = read(lines).records.map(({ set }) => [set.sat, set.af0, set.crc]);
    expect(sets).toEqual(["G05", "G06", "J02"].map((sat) => [sat, 1e-4, 250]));
  });

  test("a header's exponents may have three digits", () => {
    const lines = header(
      "2.11",
      ["   1.000D-008 2.000D-008-6.000D-008-1.000D-007", "ION ALPHA"],
      ["  0.9000D+050.1000D+06-.6000D+050.0000D+00", "ION BETA"],
      ["    0.100000000000D-008 0.200000000000D-014   405504     2296", "DELTA-UTC: A0,A1,T,W"],
    );
    expect(read(lines).records).toMatchObject([
      { terms: [1e-8, 2e-8, -6e-8, -1e-7, 9e4, 1e5, -6e4, 0] },
      { a0: 1e-9, a1: 2e-15, epoch: 2296 * 604800 + 405504 },
    ]);
  });

  test("an ionosphere of all zeros is no model", () => {
    const zeros = "  0.0000D+00".repeat(4);
    const record = ["> ION G05 LNAV", first(`    ${EPOCH}`, 0, 0, 0), row(0, 0, 0, 0), row(0)];
    const lines = [...header("4.00", [zeros, "ION ALPHA"], [zeros, "ION BETA"]), ...record];
    expect(read(lines)).toMatchObject({ records: [], rejections: [] });
  });
});
