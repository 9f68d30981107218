import { expect, test } from "vitest";
import { cnav } from "../support/product.js";

test.each([
  ["ntrip://user:secret@127.0.0.1:2101/ROOF", /ntrip:.* RTCM.* str2str/],
  ["https://127.0.0.1/log.ubx", /https:.* pipe the data in/],
])("%s is refused with advice, and no password is shown", (address, advice) => {
  for (const flags of [[], ["--follow"]]) {
    const { status, stderr } = cnav(["ut1", address, ...flags]);
    expect([status, stderr, stderr.includes("secret")]).toEqual([2, expect.stringMatching(advice), false]);
  }
});

test("a second --ra or --dec replaces the first, with a warning, as in the second release", () => {
  const point = (words) => cnav(`point test-vectors/leap-second.txt --at 1930:18 --site 0,0,0 ${words}`.split(" "));
  expect(point("--ra 10 --dec 5 --ra 20 --dec 6")).toMatchObject({
    status: 0,
    stdout: point("--ra 20 --dec 6").stdout,
    stderr: expect.stringMatching(/--ra is given twice.*--dec is given twice/s),
  });
});
