import { describe, expect, test } from "vitest";
import { readEop } from "../../src/index.js";
import { vector } from "../support/product.js";

describe("a time given as text", () => {
  test.each([
    "1930:17.5",
    " 1930 : 17,5 ",
    "2016-12-31T23:59:60.5Z",
    "2016-12-31 23:59:60,5 utc",
    "2017-01-01T08:59:60.5+09:00",
  ])("may be %j", async (time) => {
    expect((await readEop(vector("leap-second.txt"))).at(time).utc).toBe("2016-12-31T23:59:60.500Z");
  });

  test.each([
    ["2016-12-31T12:00:00", /no zone/],
    ["2016-12-31", /no time of day/],
    ["01/02/2017", /WEEK:SECONDS/],
    ["12:30", /time of day/],
    ["1930:1,800", /decimals or thousands/],
    ["1930:604800", /under 604800/],
    ["2017-02-30T00:00:00Z", /no such date/],
    ["2016-12-30T23:59:60Z", /no leap second/],
  ])("is refused if it is ambiguous or invalid: %j", async (time, error) => {
    const tracker = await readEop(vector("leap-second.txt"));
    expect(() => tracker.at(time)).toThrow(error);
  });

  test("can't be the second that a negative leap second removed", async () => {
    const tracker = await readEop(vector("negative-leap-second.txt"));
    expect(() => tracker.at("2032-06-30T23:59:59Z")).toThrow(/removed/);
  });
});
