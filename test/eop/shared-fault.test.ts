// If two satellites contradict a fault that others share, the truth lies within the protection level.
import { describe, expect, test } from "vitest";
import { createPruner } from "../../src/eop/state.js";
import { EopTracker, readEop, readMessages } from "../../src/index.js";
import { all } from "../support/product.js";
import { asFiles, DAY, HOUR, NOON, timeAt, upload } from "../support/uploads.js";
import { random } from "../support/wire.js";

const SKIES = Number(process.env.SKIES ?? 150);
const GPS = ["G01", "G03", "G06", "G09", "G14", "G24", "G25", "G32"];
const QZSS = ["J02", "J03", "J04", "J07"];

async function throughTracker(files) {
  const tracker = new EopTracker();
  for (const message of await all(readMessages(files))) tracker.add(message);
  return tracker;
}

const ROUTES = {
  batch: readEop,
  tracker: throughTracker,
  "pruned tracker": async (files) => {
    const tracker = await throughTracker(files);
    createPruner(tracker.store)(NOON);
    return tracker;
  },
  "saved state": async (files) => EopTracker.restore((await throughTracker(files)).save()),
};

/** One system is wrong by at least 50 ms or 150 mas, and two satellites of the other are right. */
function skyWithSharedFault(seed) {
  const next = random(seed);
  const between = (min, max) => min + (max - min) * next();
  const oneOf = (items) => items[Math.floor(between(0, items.length))];
  for (let warmUp = 0; warmUp < 5; warmUp++) next();
  const truth = { ut1: between(-0.2, 0.2), x: between(-0.2, 0.2), y: between(-0.2, 0.2) };
  const [wrong, right] = next() < 0.6 ? [GPS, QZSS] : [QZSS, GPS];
  const field = oneOf(["ut1", "x", "y"]);
  const fault = oneOf([-1, 1]) * (field === "ut1" ? 0.05 : 0.15) * oneOf([1, between(1, 4)]);
  const sats = [...wrong.slice(0, Math.floor(between(2, wrong.length + 1))), ...right.slice(0, 2)];
  const rounded = (value, bits) => Math.round(value * 2 ** bits) / 2 ** bits;
  const texts = sats.map((sat) => {
    const receivedAt = NOON - 6 * Math.round(between(60, sat.startsWith("J") ? HOUR : 2 * DAY) / 6);
    const values = { ...truth, [field]: truth[field] + (wrong.includes(sat) ? fault : 0) };
    const text = upload({
      sat,
      receivedAt,
      ...(sat.startsWith("J") && { epoch: receivedAt }),
      ut1: rounded(values.ut1 + between(-0.0005, 0.0005), 24),
      x: rounded(values.x + between(-0.0015, 0.0015), 20),
      y: rounded(values.y + between(-0.0015, 0.0015), 20),
    });
    return { text, order: next() };
  });
  const files = asFiles(texts.sort((a, b) => a.order - b.order).map(({ text }) => text));
  return { files, truth, times: [0, between(0, DAY), between(0, 5 * DAY)].map((later) => NOON + Math.round(later)) };
}

const kindsOf = ({ notices = [] }) => notices.map(({ kind }) => kind);
const yesterday = (sat, fields) => upload({ sat, receivedAt: NOON - DAY, uploadedAt: NOON - DAY, ...fields });
const today = (sat, fields) => upload({ sat, receivedAt: NOON - 600, uploadedAt: NOON - HOUR, ...fields });

describe.each(Object.entries(ROUTES))("through the %s route", (_, route) => {
  const at = async (seconds, texts) => (await route(asFiles([texts.join("")]))).at(timeAt(seconds));
  const sats = GPS.slice(0, 3);

  test("when one system shares a fault, the truth is within the protection level", async () => {
    let wrongResults = 0;
    for (let seed = 1; seed <= SKIES; seed++) {
      const { files, truth, times } = skyWithSharedFault(seed);
      const tracker = await route(files);
      for (const seconds of times) {
        const result = tracker.at(timeAt(seconds));
        const ut1Error = Math.abs(result.ut1MinusUtc - truth.ut1);
        const poleError = Math.max(Math.abs(result.xp - truth.x), Math.abs(result.yp - truth.y));
        const isProtected = ut1Error <= result.ut1Protection && poleError <= result.poleProtection;
        const isReported = result.status === "doubtful" && kindsOf(result).includes("shared-fault");
        expect({ seed, isProtected, isReported }).toEqual({ seed, isProtected: true, isReported: true });
        if (ut1Error > 0.04 || poleError > 0.1) wrongResults++;
      }
    }
    // The property means little unless the wrong system often wins the vote.
    expect(wrongResults).toBeGreaterThan(SKIES);
  });

  test("satellites that all jump are doubtful while their previous uploads are fresh", async () => {
    const texts = [...sats.map((sat) => yesterday(sat)), ...sats.map((sat) => today(sat, { ut1: 0.75 }))];
    const result = await at(NOON, texts);
    expect(result).toMatchObject({ ut1MinusUtc: 0.75, status: "doubtful", ut1Protection: expect.closeTo(0.5021, 9) });
    expect(result.warnings).toEqual([expect.stringContaining("500.0 ms in UT1 from G01's previous upload")]);
    expect(kindsOf(result)).toEqual(["shared-fault"]);
    expect((await at(NOON + DAY + 1, texts)).status).toBe("confirmed");
  });

  test("one satellite's estimate and another's previous pair can object together", async () => {
    const texts = [
      yesterday("G01", { x: 0.5 }),
      today("G09", { x: 0.5 }),
      ...sats.map((sat) => today(sat, { x: 0.25 })),
    ];
    expect(await at(NOON, texts)).toMatchObject({
      xp: 0.25,
      status: "doubtful",
      poleProtection: expect.closeTo(0.257015, 9),
    });
  });

  test("a satellite that is wrong twice, or two that are wrong differently, are outvoted", async () => {
    const right = sats.map((sat) => today(sat));
    const twice = [yesterday("G09", { ut1: 0.5 }), today("G09", { ut1: 0.5 + 2 ** -12 })];
    const differently = [today("G09", { ut1: 0.5 }), today("G14", { ut1: 0.75 })];
    for (const wrong of [twice, differently]) {
      const result = await at(NOON, [...wrong, ...right]);
      expect([result.ut1MinusUtc, result.status]).toEqual([0.25, "confirmed"]);
      expect(kindsOf(result)).not.toContain("shared-fault");
    }
  });
});

test("a previous pair that is added after a result was asked for still objects", async () => {
  const tracker = await throughTracker(today("G01", { ut1: 0.75 }) + today("G03", { ut1: 0.75 }));
  expect(tracker.at(timeAt(NOON)).status).toBe("confirmed");
  for (const message of await all(readMessages(yesterday("G01") + yesterday("G03")))) tracker.add(message);
  expect(tracker.at(timeAt(NOON)).status).toBe("doubtful");
});
