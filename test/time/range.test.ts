import { expect, test } from "vitest";
import { readEop, series } from "../../src/index.js";
import { threeWeeks } from "../support/uploads.js";

test.each([1, -1])("steps of whole days keep the UTC time of day across a leap second of %i s", async (step) => {
  const tracker = await readEop(threeWeeks(step, ["G01"]).join(""));
  const clocks = (from, to, seconds) => [...series(tracker, from, to, seconds)].map(({ utc }) => utc.slice(8, 19));
  expect(clocks("2016-12-31T00:00:00Z", "2017-01-02T00:00:00Z", 86400)).toEqual([
    "31T00:00:00",
    "01T00:00:00",
    "02T00:00:00",
  ]);
  expect(clocks("2016-12-30T12:00:00Z", "2017-01-03T11:59:59Z", 172800)).toEqual(["30T12:00:00", "01T12:00:00"]);
  expect([...series(tracker, "1929:561600", "1930:43200", 86400)].map(({ tow }) => tow)).toEqual([561600, 43200]);
});
