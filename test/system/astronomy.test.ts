import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tempPaths } from "../support/following.js";
import { jsonLines } from "../support/product.js";
import { describeReference, LIVE, referencePath } from "../support/reference.js";
import { expectPointing } from "../support/sky.js";
import { DAY, upload, WEEK } from "../support/uploads.js";

/** Debian's packages are installed for the system's Python. */
const python = (...args) => spawnSync("/usr/bin/python3", args, { encoding: "utf8" });

function expectAgreement(log, counts) {
  expect(python("scripts/check-astronomy.py", log)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(`^Skyfield: .*TAI-UTC .${counts}., .*\nastropy: .*TAI-UTC .${counts}., `),
  });
}

test("Skyfield and astropy load an exported table and give our UT1, across a leap second", () => {
  expectAgreement("test-vectors/leap-second.txt", "36, 37");
});

test.each([1, -1])("they give the right TAI and UT1 on both sides of a hypothetical leap second of %i", (step) => {
  // 2028-01-01 is the Saturday of week 2503.
  const leap = 2503 * WEEK + 6 * DAY;
  const uploads = [-3.5, -2.5, -1.5, -0.5, 0.5, 1.5].map((days) =>
    upload({
      receivedAt: leap + days * DAY,
      ut1: (days < 0 ? -0.375 : 0.625) * step,
      ls: days < 0 ? 18 : 18 + step,
      lsf: 18 + step,
      wnLsf: 2503,
      dn: 6,
    }),
  );
  const [log] = tempPaths("log.txt");
  writeFileSync(log, uploads.join(""));
  expectAgreement(log, `37, ${37 + step}`);
});

describeReference("Skyfield and astropy on a live capture", () => {
  test("give our UT1", () => {
    expectAgreement(referencePath(LIVE[2]), "37");
  });
});

test("matrices and directions match ERFA's, at 500 random times from 1990 to 2060", () => {
  const cases = jsonLines(python("scripts/pointing.py", "500").stdout);
  expect(cases).toHaveLength(500);
  for (const each of cases) expectPointing(each, each);
});
