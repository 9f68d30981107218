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
