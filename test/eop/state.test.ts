import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { EopTracker, followEop, readEop } from "../../src/index.js";
import { tempPaths } from "../support/following.js";
import { all, cnav, jsonLines, scratchFolder } from "../support/product.js";
import { DAY, NOON, timeAt, upload, WEEK } from "../support/uploads.js";

const daily = (from, fields) =>
  [0, 1, 2].map((day) => upload({ receivedAt: from + day * DAY, x: day / 1024, ...fields })).join("");
const [future, live] = [daily(NOON + 3000 * WEEK, { ut1: 0.5 }), daily(NOON)];

test("neither a false date nor an old log evicts the current pair from a saved state", async () => {
  for (const log of [future + live, live + daily(NOON - 50 * WEEK, { ut1: 0.5 })]) {
    const state = (await readEop(log)).save();
    const twice = EopTracker.restore(EopTracker.restore(state).save());
    expect(twice.at(timeAt(NOON + 3 * DAY))).toMatchObject({ ut1MinusUtc: 0.25, xp: 2 / 1024 });
  }
});

test.each([[[]], [["--follow"]]])(
  "the command %j drops messages dated ahead of its clock once it receives a current pair",
  (flags) => {
    const state = join(scratchFolder(onTestFinished), "state.jsonl");
    const weeksKept = () => [...new Set(jsonLines(cnav(["decode", state, "--json"]).stdout).map(({ week }) => week))];
    expect(cnav(["ut1", "-", "--state", state, ...flags], future).stderr).not.toMatch(/ahead/);
    expect(weeksKept()).toEqual([5400]);
    expect(cnav(["ut1", "-", "--state", state, ...flags], live).stderr).toMatch(/G01 is dated over a day ahead/);
    expect(weeksKept()).toEqual([2400]);
  },
);

const textOf = (path) => readFileSync(path, "utf8");
const sortedLines = (path) => textOf(path).split("\n").sort();
const YEAR_AGO = NOON - 52 * WEEK;

test.each(["--sat G03", "--sat G03 --follow", "--sat G09", "--signal L2C", "--system qzss", "--pairing loose"])(
  "%s deletes nothing from the state or the tables",
  (flags) => {
    const [state, finals, leaps] = tempPaths("state.jsonl", "finals2000A.all", "Leap_Second.dat");
    const args = ["ut1", "-", "--json", "--state", state, "--export", finals, "--export", leaps];
    const announcing = ["G01", "G02"].map((sat) =>
      daily(YEAR_AGO + 3 * WEEK, { sat, ls: 18, lsf: 19, wnLsf: 2373, dn: 2 }),
    );
    const old = daily(YEAR_AGO, { sat: "G03" });
    cnav(args, old + announcing.join(""));
    const before = [state, finals, leaps].map(sortedLines);
    expect(textOf(leaps)).toMatch(/2025 +38\n$/);
    const { stdout } = cnav([...args, ...flags.split(" ")], old);
    if (flags.includes("G03")) expect([...new Set(jsonLines(stdout).map(({ sat }) => sat))]).toEqual(["G03"]);
    expect([sortedLines(state), sortedLines(leaps)]).toEqual([before[0], before[2]]);
    // The first run also had the oldest day's pair, which a state doesn't keep.
    if (!flags.includes("pairing")) expect(sortedLines(finals)).toEqual(before[1]);
  },
);

test("loose pairs survive a run that doesn't accept them", async () => {
  const loose = { pairing: "loose" };
  const state = (await readEop(daily(NOON, { utcEpoch: NOON + 3 * DAY }), loose)).save();
  const pairs = EopTracker.restore(EopTracker.restore(state).save(), loose).pairs();
  expect(pairs.map(({ eop }) => eop.pmX * 1024)).toEqual(expect.arrayContaining([1, 2]));
});

test("the pair before the current one is saved, even beside future-dated pairs", async () => {
  const pairs = EopTracker.restore((await readEop(future + live)).save()).pairs();
  expect(pairs.filter(({ complete }) => complete.week === 2400).map(({ eop }) => eop.pmX * 1024)).toEqual([1, 2]);
});

test("a lost vote on a leap second stays lost, through pruning and restarts", async () => {
  let tracker = await readEop(upload({ sat: "G03", receivedAt: NOON, ls: 18, lsf: 19, wnLsf: 2401, dn: 3 }));
  for (let week = 0; week < 16; week++) {
    const log = ["G01", "G02"].map((sat) => daily(NOON + week * WEEK, { sat })).join("");
    await all(followEop(log, { tracker }));
    if (week % 4 === 3) tracker = EopTracker.restore(tracker.save());
  }
  // Noon on the day after the false leap second, with GPS-UTC still 18 s.
  expect(tracker.toGps("2026-01-14T12:00:00Z")).toEqual(timeAt(NOON + WEEK + 18));
  expect(jsonLines(tracker.save())).toHaveLength(2 + 2 * 5);
});
