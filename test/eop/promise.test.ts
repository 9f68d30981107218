// If at most one satellite is wrong, the truth lies within the protection level, and a confirmed result has the right UTC.
import { describe, expect, test } from "vitest";
import { EopTracker, exportRinex, readEop, readMessages } from "../../src/index.js";
import { all } from "../support/product.js";
import { randomSky } from "../support/random-sky.js";
import { timeAt } from "../support/uploads.js";

const SKIES = Number(process.env.SKIES ?? 400);

async function byTracker(files) {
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
  tracker: byTracker,
  "saved state": async (files) => EopTracker.restore((await byTracker(files)).save()),
};

async function answersOn(route, hasLiar, skies) {
  const answers = [];
  for (let seed = 1; seed <= skies; seed++) {
    const { files, lie, times, truthAt, utcAt } = randomSky(seed + (hasLiar ? 0 : 1e6), hasLiar);
    const tracker = await route(files);
    for (const seconds of times)
      answers.push({ seed, lie, truth: { ...truthAt(seconds), utc: utcAt(seconds) }, ...tracker.at(timeAt(seconds)) });
  }
  return answers;
}

function breaksPromise({ truth, ut1MinusGps, ut1MinusUtc, utc, xp, yp, status, ut1Protection, poleProtection }) {
  const isProtected =
    Math.abs(ut1MinusGps - truth.ut1MinusGps) <= ut1Protection &&
    Math.max(Math.abs(xp - truth.xp), Math.abs(yp - truth.yp)) <= poleProtection;
  const hasRightUtc =
    Math.round(ut1MinusUtc - ut1MinusGps) === truth.count &&
    Math.abs(Date.parse(utc.replace(":60.", ":59.")) - Date.parse(truth.utc.replace(":60.", ":59."))) <= 1 &&
    utc.includes(":60.") === truth.utc.includes(":60.");
  return !isProtected || (status === "confirmed" && !hasRightUtc);
}

const shareConfirmed = (answers) => answers.filter(({ status }) => status === "confirmed").length / answers.length;

describe.each(Object.entries(ROUTES))("by %s", (_, route) => {
  test("one satellite that lies in any field breaks the promise in no answer", async () => {
    const answers = await answersOn(route, true, SKIES);
    expect(answers.filter(breaksPromise).slice(0, 2)).toEqual([]);
    expect(shareConfirmed(answers)).toBeGreaterThan(0.9);
  });

  test("with no liar every answer is confirmed, and has no notice but that of its age", async () => {
    const answers = await answersOn(route, false, SKIES / 4);
    const isNeedless = ({ kind }) => kind !== "stale";
    const faulty = (answer) =>
      breaksPromise(answer) || answer.status !== "confirmed" || answer.notices?.some(isNeedless);
    expect(answers.filter(faulty).slice(0, 2)).toEqual([]);
  });
});
