import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { EopTracker, readEop } from "../../src/index.js";
import { cnav, jsonLines, scratchFolder } from "../support/product.js";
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
