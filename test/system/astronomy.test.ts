import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { describeReference, LIVE, referencePath } from "../support/reference.js";

/** Debian's packages are installed for the system's Python. */
const python = (...words) => spawnSync("/usr/bin/python3", words, { encoding: "utf8" });

function expectAgreement(log) {
  expect(python("scripts/check-astronomy.py", log)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Skyfield: .*\nastropy: /),
  });
}

test("Skyfield and astropy load an exported table and give our UT1, across a leap second", () => {
  expectAgreement("test-vectors/leap-second.txt");
});

describeReference("Skyfield and astropy on a live capture", () => {
  test("give our UT1", () => {
    expectAgreement(referencePath(LIVE[2]));
  });
});
