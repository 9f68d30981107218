// If at most one satellite is wrong, the truth lies within the protection level, and a confirmed result has the right UTC.
import { describe, expect, test } from "vitest";
import { EopTracker, exportRinex, readEop, readMessages } from "../../src/index.js";
import { all } from "../support/product.js";
import { randomSky } from "../support/random-sky.js";
import { timeAt } from "../support/uploads.js";

const SKIES = Number(process.env.SKIES ?? 400);

async function throughTracker(files) {
  const tracker = new EopTracker();
  for (const message of await all(readMessages(files))) tracker.add(message);
  return tracker;
}

const ROUTES = {
  batch: async (files) => {
    const converted = (file) =>
      exportRinex(file).then(
        (data) => ({ name: "RINEX", data }),
        () => file,
      );
    return readEop(await Promise.all(files.map((file) => (file.asRinex ? converted(file) : file))));
  },
  tracker: throughTracker,
  "saved state": async (files) => EopTracker.restore((await throughTracker(files)).save()),
};

async function resultsOn(route, hasFault, skies) {
  const results = [];
  for (let seed = 1; seed <= skies; seed++) {
    const { files, fault, times, truthAt, utcAt } = randomSky(seed + (hasFault ? 0 : 1e6), hasFault);
    const tracker = await route(files);
    for (const seconds of times)
      results.push({
        seed,
        fault,
        truth: { ...truthAt(seconds), utc: utcAt(seconds) },
        ...tracker.at(timeAt(seconds)),
      });
  }
  return results;
}

function breaksGuarantee({ truth, ut1MinusGps, ut1MinusUtc, utc, xp, yp, status, ut1Protection, poleProtection }) {
  const isProtected =
    Math.abs(ut1MinusGps - truth.ut1MinusGps) <= ut1Protection &&
    Math.max(Math.abs(xp - truth.xp), Math.abs(yp - truth.yp)) <= poleProtection;
  const hasRightUtc =
    Math.round(ut1MinusUtc - ut1MinusGps) === truth.count &&
    Math.abs(Date.parse(utc.replace(":60.", ":59.")) - Date.parse(truth.utc.replace(":60.", ":59."))) <= 1 &&
    utc.includes(":60.") === truth.utc.includes(":60.");
  return !isProtected || (status === "confirmed" && !hasRightUtc);
}

const fractionConfirmed = (results) => results.filter(({ status }) => status === "confirmed").length / results.length;

describe.each(Object.entries(ROUTES))("through the %s route", (_, route) => {
  test("one satellite that is wrong in any field never breaks the guarantee", async () => {
    const results = await resultsOn(route, true, SKIES);
    expect(results.filter(breaksGuarantee).slice(0, 2)).toEqual([]);
    expect(fractionConfirmed(results)).toBeGreaterThan(0.9);
  });

  test("with no faulty satellite, every result is confirmed and has no notice except stale", async () => {
    const results = await resultsOn(route, false, SKIES / 4);
    const isUnexpected = ({ kind }) => kind !== "stale";
    const faulty = (result) =>
      breaksGuarantee(result) || result.status !== "confirmed" || result.notices?.some(isUnexpected);
    expect(results.filter(faulty).slice(0, 2)).toEqual([]);
  });
});
