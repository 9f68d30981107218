import { expect, test } from "vitest";
import { decodeMessage, encodeMessage, explainMessage } from "../../src/index.js";
import { cnav, read } from "../support/product.js";
import { crc32q, ISM, ISM_CRC, REVISED } from "../support/type-40.js";
import { bitsOf, message } from "../support/wire.js";

const hexOf = (fields) => Buffer.from(encodeMessage(fields)).toString("hex").slice(0, 75);
const encoded = (input) => read(cnav(["encode", "-"], input).stdout).hexes;

const FILLED = message({ type: 12, tow: 6 }, [60, 6, 5], [97, 180, BigInt(`0b${"10".repeat(90)}`)]);
const DEGREES = message({ type: 15, tow: 6 }, [39, 24, 0xf8b041]);

test("the test's own CRC-32Q gives the published check value", () => {
  expect(crc32q(bitsOf(Buffer.from("123456789").toString("hex")))).toBe(0x3010bf7f);
});

test("type 40 has the 2026 layout exactly when its CRC-32Q is valid, and keeps it after an edit", () => {
  const revised = decodeMessage(REVISED);
  expect(revised).toMatchObject({
    mfdSat: 5,
    rConst: 6,
    mfdConst: 7,
    serviceLevel: 3,
    satelliteMask: "1".padEnd(63, "0"),
    ismCrc: ISM_CRC,
  });
  expect(decodeMessage(encodeMessage({ ...revised, rConst: 1 }))).toMatchObject({ rConst: 1 });
  expect(decodeMessage(message({ type: 40, tow: 6 }, ...ISM, [243, 32, ISM_CRC + 1]))).toMatchObject({
    pConst: 5,
    mfd: 6,
  });
});

test("a type 40 of the 2026 layout has pConst and mfd as NaN, null in JSON and empty in CSV", () => {
  expect(decodeMessage(REVISED)).toMatchObject({ pConst: Number.NaN, mfd: Number.NaN });
  // The repeats are written from a cached line.
  const printed = (flag) =>
    cnav(["decode", "-", "--week", "2430", flag], `${REVISED}\n`.repeat(3)).stdout.trim().split("\n");
  for (const line of printed("--json")) expect(JSON.parse(line)).toMatchObject({ pConst: null, mfd: null, mfdSat: 5 });
  const [names, ...rows] = printed("--csv").map((line) => line.split(","));
  for (const row of rows)
    expect(["pConst", "mfd", "mfdSat"].map((key) => row[names.indexOf(key)])).toEqual(["", "", "5"]);
});

test.each([Number.NaN, null, undefined])("a type 40 of the 2026 layout whose older keys are %s round-trips", (none) => {
  const record = { ...decodeMessage(REVISED), pConst: none, mfd: none };
  for (const each of [record, { ...record, hex: undefined }]) {
    expect(hexOf(each)).toBe(REVISED);
    const { stdout, stderr } = cnav(["encode", "-"], JSON.stringify(each));
    expect(read(stdout).hexes).toEqual([REVISED]);
    expect(stderr + read(JSON.stringify(each)).warnings.join()).not.toMatch(/has no field|disagree/);
  }
});

test("a GPS list of almanacs ends at PRN 0, and gets the standard filler; a QZSS list continues", () => {
  const { reserved: _, ...decoded } = decodeMessage(FILLED);
  expect([decoded.almanacs.map(({ prn }) => prn), hexOf(decoded)]).toEqual([[5], FILLED]);
  expect(decodeMessage(FILLED, { system: "qzss" }).almanacs.map(({ prn }) => prn)).toEqual([5, 0, 21, 42, 21, 42, 21]);
});

test("0xF8 is the degree sign, in decoding and encoding", () => {
  expect(decodeMessage(DEGREES).text.slice(0, 3)).toBe("°˚A");
  expect(hexOf({ sat: "G01", type: 15, tow: 6, page: 0, text: "°" }).slice(0, 12)).toBe(
    message({ type: 15, tow: 6, prn: 1 }, [39, 16, 0xf820]).slice(0, 12),
  );
});

test.each(["--json", "--csv"])("every layout variant round-trips bit for bit through %s", (flag) => {
  const hexes = [REVISED, FILLED, DEGREES, message({ type: 31, tow: 6 }, [160, 8, 255])];
  expect(encoded(cnav(["decode", "-", flag], hexes.join("\n")).stdout)).toEqual(hexes);
});

test("stored records with filler almanacs, older keys or Latin-1 round-trip, with or without hex", () => {
  const bits = bitsOf(REVISED);
  const { mfdSat: pConst, rConst: mfd, mfdConst: _, ...common } = decodeMessage(REVISED);
  const stored = [
    {
      ...common,
      pConst,
      mfd,
      serviceLevel: 3,
      satelliteMask: bits.slice(88, 151),
      reserved: bits.slice(151, 276),
      ismCrc: Number.parseInt(bits.slice(244, 276), 2),
    },
    { ...decodeMessage(FILLED, { system: "qzss" }), sat: decodeMessage(FILLED).sat },
    { ...decodeMessage(DEGREES), text: "ø°A".padEnd(29, "\0") },
  ];
  const text = stored.map((record) => JSON.stringify(record)).join("\n");
  expect([encoded(text), read(text).warnings.join()]).toEqual([
    [REVISED, FILLED, DEGREES],
    expect.not.stringContaining("disagree"),
  ]);
  expect(stored.slice(0, 2).map((record) => hexOf({ ...record, hex: undefined }))).toEqual([REVISED, FILLED]);
});

test("type 61 keeps the key wnOp, and shows those bits as reserved", () => {
  const decoded = decodeMessage(message({ type: 61, tow: 6 }, [257, 8, 9]), { system: "qzss" });
  expect([decoded.wnOp, explainMessage(decoded).at(-2)]).toMatchObject([
    9,
    { name: "reserved", start: 257, width: 20 },
  ]);
});
