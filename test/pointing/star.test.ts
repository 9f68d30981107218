import { expect, test } from "vitest";
import { parseAngle } from "../../src/pointing/angles.js";
import { cnav, jsonLines } from "../support/product.js";

const point = (...words) =>
  cnav([
    "point",
    "test-vectors/leap-second.txt",
    "--site",
    "-31.27,-149.06,1165",
    ...(words.includes("--ra") ? [] : ["--ra", "6:45:09"]),
    "--dec",
    "-16.7",
    ...words,
  ]);

test("the hour angle runs evenly through a leap second", () => {
  const rows = jsonLines(
    point("--from", "2016-12-31T23:59:58Z", "--to", "2017-01-01T00:00:02Z", "--step", "0.5", "--json").stdout,
  );
  expect(rows.map(({ utc }) => utc)).toContain("2016-12-31T23:59:60.500Z");
  const steps = rows.slice(1).map(({ hourAngle }, index) => 3600 * (hourAngle - rows[index].hourAngle));
  expect(steps).toEqual(Array(10).fill(expect.closeTo(15.04107 / 2, 3)));
});

test("a row has the bounds and notices of its Earth orientation", () => {
  const { status, stdout } = point("--at", "2017-03-01T00:00:00Z", "--json", "--strict");
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { sat: "G10", ut1Bound: expect.closeTo(0.089, 2), notices: [{ kind: "stale" }] },
  ]);
  expect(point("--at", "2017-03-01T00:00:00Z", "--json", "--max-age", "86400")).toMatchObject({
    status: 1,
    stdout: "",
  });
});

test.each([
  [
    "right ascension",
    97.5,
    ["97.5", "97,5", "6:30", "06:30:00.0", "6h30m", "6H30M00S", "6.5h", "6 30 00", "97d30m", "97.5°", "6h 30m 0s"],
  ],
  [
    "declination",
    -0.51,
    ["-0.51", "-00:30:36", "−0°30′36″", "-0d30m36s", `-0°30'36"`, "0:30:36S", "0d30m36sS", "0.51 s", "-.51"],
  ],
  ["longitude", -155.5, ["155.5W", "155:30w", "-155d30m"]],
])("a %s of %s", (name, degrees, texts) => {
  expect(texts.map((text) => parseAngle(name, text))).toEqual(texts.map(() => expect.closeTo(degrees, 12)));
});

test.each(["", "91", "1:60", "1.5:30", "3h", "-3S", "12:", "1d2m3S", "0x10", "NaN", "1:2:3:4"])(
  "%j is not a declination",
  (text) => {
    expect(() => parseAngle("declination", text)).toThrow(/write degrees, as/);
  },
);

test.each([
  [["--site", "35.68,139.77"], /LAT,LON,HEIGHT/],
  [["--site", "139.77,35.68,40"], /as a latitude: it runs from -90° to 90°/],
  [["--ra", "25:00:00"], /6h45m08.9s/],
  [["--pressure", "101325"], /hPa/],
  [["--temperature", "-5"], /needs a pressure/],
])("%j is refused", (words, text) => {
  expect(point("--at", "1930:0", ...words)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(text),
  });
});

test("refraction at low elevation has a notice", () => {
  const point = (...words) =>
    cnav(["point", "test-vectors/leap-second.txt", "--at=1930:0", "--site=90,0,0", "--ra=0", "--json", ...words]);
  const kinds = (...words) => JSON.parse(point(...words).stdout).notices?.map(({ kind }) => kind);
  expect([kinds("--dec=5", "--pressure=1000"), kinds("--dec=5"), kinds("--dec=15", "--pressure=1000")]).toEqual([
    ["rough-refraction"],
    undefined,
    undefined,
  ]);
});
