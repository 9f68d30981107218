import { expect, test } from "vitest";
import { summarise } from "../../src/explain/summarise.js";
import { decodeMessage, encodeMessage, explainMessage } from "../../src/index.js";
import { message } from "../support/wire.js";

const decoded = (type, system, ...fields) => decodeMessage(message({ type, tow: 6 }, ...fields), { system });
const meanings = (record) => Object.fromEntries(explainMessage(record).map(({ name, meaning }) => [name, meaning]));
const filler = (start, width) => [start, width, BigInt(`0b${"10".repeat(width).slice(0, width)}`)];

test("GNSS ID 3 is GPS only in QZSS's own type 35", () => {
  const records = [decoded(35, "qzss", [157, 3, 3]), decoded(35, "gps", [157, 3, 3]), decoded(51, "qzss", [157, 3, 3])];
  expect(records.map((each) => meanings(each).gnssId)).toEqual(["GPS", "reserved", "reserved"]);
  expect(summarise(records[1])).toContain("from reserved system 3");
});

test("type 40's ID and service level depend on its layout", () => {
  const older = decoded(40, "gps", [86, 3, 2]);
  expect(meanings(older)).toMatchObject({ gnssId: "no data", serviceLevel: "Level 3" });
  const fields = { pConst: null, mfd: null, reserved: undefined, hex: undefined, mfdSat: 1, rConst: 1, mfdConst: 1 };
  const newer = decodeMessage(encodeMessage({ ...older, ...fields }));
  expect(meanings(newer)).toMatchObject({ gnssId: "a test", serviceLevel: undefined });
});

test("bit 273 is the L2C phase on GPS, and the age of the ephemeris on QZSS", () => {
  expect(["gps", "qzss"].map((system) => meanings(decoded(10, system, [273, 1, 1])).l2cPhasing)).toEqual([
    "in phase with P(Y)",
    "ephemeris uploaded over an hour ago",
  ]);
});

test("the bits after PRN 255 are filler, up to the next packet that names a satellite", () => {
  const toTheEnd = decoded(13, "gps", [62, 8, 7], [97, 8, 255], filler(105, 166));
  expect(meanings(toTheEnd)).toMatchObject({
    "clockCorrections[0].udra": "within 2.4 m",
    "clockCorrections[1].prn": "no satellite",
    "clockCorrections[1].udra": "filler",
    "clockCorrections[2].prn": "filler",
    "clockCorrections[5].deltaAf0": "filler",
  });
  expect(summarise(toTheEnd)).toMatch(/clock of PRN 7$/);
  const onePacket = decoded(34, "gps", [151, 8, 255], filler(159, 26), [185, 8, 9]);
  expect(meanings(onePacket)).toMatchObject({
    "clockCorrections[0].deltaAf0": "filler",
    "ephemerisCorrections[0].prn": "G09",
  });
  expect(summarise(onePacket)).toMatch(/clock of none, orbit of PRN 9$/);
});
