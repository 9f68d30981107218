// One test for each mistake that decoders are known to make. scripts/mistakes.ts plants each mistake in the
// source, to prove that these tests catch it.
import { expect, test } from "vitest";
import { decodeMessage, pairMessages, readEop } from "../src/index.js";
import { read } from "./support/product.js";
import { line, message, type10, type32, type33 } from "./support/wire.js";

const trackerOf = (...hexes) => readEop(hexes.map((hex) => line(hex)).join(""));
/** A second is added at the end of week 2400, which is 2026-01-10. */
const LEAP = { ls: 18, lsf: 19, wnLsf: 2400, dn: 7 };
const beforeLeap = [
  type32({ tow: 600000, ut1: -0.5, tOp: 540000 }),
  type33({ tow: 600006, ...LEAP, wnOt: 2401, tOp: 540000 }),
];

test("UT1 keeps Δt_LS after the leap second", async () => {
  expect((await trackerOf(...beforeLeap)).at("2401:100")).toMatchObject({ ut1MinusGps: -18.5, ut1MinusUtc: 0.5 });
});

test("the A1 term counts 604800 s to the week", async () => {
  const tracker = await trackerOf(type32({ tow: 6, ut1: 0 }), type33({ tow: 12, a1: 2 ** -40 }));
  expect(tracker.at("2401:172800").ut1MinusGps).toBeCloseTo(-18 - 604800 * 2 ** -40, 12);
});

test("t_EOP may lie in the next week, and rates are per day", async () => {
  const tracker = await trackerOf(
    type32({ tow: 518400, tEop: 86400, rate: 2 ** -10, xRate: 2 ** -9 }),
    type33({ tow: 518406, tOt: 86400, wnOt: 2401 }),
  );
  expect(tracker.at("2400:518400")).toMatchObject({ ut1MinusUtc: 0.25 - 2 ** -9, xp: 0.125 - 2 ** -8 });
});

test("two satellites' messages don't pair", async () => {
  const [eop, utc] = [type32({ tow: 6, prn: 5 }), type33({ tow: 12, prn: 9 })];
  expect(pairMessages(decodeMessage(eop), decodeMessage(utc)).pair).toBeNull();
  expect((await trackerOf(eop, utc)).pairs()).toEqual([]);
});

test("an old type 32 doesn't pair with a new type 33 across a leap second", async () => {
  const fresh = line(type33({ tow: 906, ...LEAP, ls: 19, wnOt: 2401, tOp: 900 }), { week: 2401 });
  const tracker = await readEop(beforeLeap.map((hex) => line(hex)).join("") + fresh);
  expect(tracker.at("2401:1000").ut1MinusGps).toBe(-18.5);
});

test("J03 is not G03", async () => {
  const log = line(type32({ tow: 6, prn: 3 })) + line(type33({ tow: 12, prn: 3 }), { prn: 195, signal: 26 });
  expect(read(log).satellites).toEqual(["G03", "J03"]);
  expect((await readEop(log)).pairs()).toEqual([]);
});

test("a satellite that marks L5 unhealthy is reported, and used", async () => {
  const hexes = [type10({ tow: 6 }, [54, 1, 1]), type32({ tow: 12 }), type33({ tow: 18 })];
  expect(read(hexes.join("\n")).messages[0]).toMatchObject({ type: 10, l5Health: 1 });
  expect((await trackerOf(...hexes)).at("2400:18").ut1MinusUtc).toBe(0.25);
});

test("an announced leap second is not applied early", async () => {
  expect((await trackerOf(...beforeLeap)).at("2401:0")).toMatchObject({
    utc: "2026-01-10T23:59:42.000Z",
    ut1MinusUtc: -0.5,
  });
});

test("nothing is pending where Δt_LSF equals Δt_LS, whatever WN_LSF says", async () => {
  const tracker = await trackerOf(type32({ tow: 600000 }), type33({ tow: 600006, ...LEAP, lsf: 18, wnOt: 2401 }));
  expect(tracker.at("2401:18")).toMatchObject({ utc: "2026-01-11T00:00:00.000Z", ut1MinusUtc: 0.25 });
  expect(() => tracker.at("2026-01-10T23:59:60Z")).toThrow(/no leap second/);
});

test("TOW count 0 ends the old week, and so is second 0 of the new", () => {
  expect(read(type10({ tow: 0, wn: 2400 })).messages).toMatchObject([{ wn: 2400, week: 2401, tow: 0 }]);
});

test("33-bit fields keep their top bit", () => {
  const hex = message({ type: 10, tow: 6 }, [173, 33, -(2 ** 32)], [206, 33, 2 ** 33 - 1], [239, 33, 2 ** 32 - 1]);
  expect(decodeMessage(hex)).toMatchObject({ m0: -1, e: 0.5 - 2 ** -34, omega: 1 - 2 ** -32 });
});

test("300 zeros pass the CRC, but are not a message", () => {
  expect(read(`${"0".repeat(75)}\n`, { format: "hex" })).toMatchObject({ messages: [], rejected: 1 });
  expect(read(Buffer.alloc(380), { format: "bits" }).messages).toEqual([]);
});
