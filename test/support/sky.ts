import { expect } from "vitest";
import { frameMatrix, pointAt } from "../../src/index.js";

/** Arcseconds between two nearby directions, each [longitude, latitude] in degrees. */
export function separation([lonA, latA], [lonB, latB]) {
  const across = ((lonA - lonB + 540) % 360) - 180;
  return 3600 * Math.hypot(across * Math.cos((latA * Math.PI) / 180), latA - latB);
}

export function expectDirection(found, expected, arcseconds) {
  for (const keys of [
    ["azimuth", "elevation"],
    ["hourAngle", "declination"],
  ].filter(([key]) => key in expected))
    expect(separation(...[found, expected].map((each) => keys.map((key) => each[key])))).toBeLessThan(arcseconds);
}

export const largestDifference = (a, b) =>
  Math.max(...a.flat().map((value, index) => Math.abs(value - b.flat()[index])));

/** `expected` is a case of scripts/pointing.py. */
export function expectPointing(at, expected) {
  for (const frame of ["gcrs", "teme"])
    expect(largestDifference(frameMatrix("itrs", frame, at), expected[frame])).toBeLessThan(1e-9);
  const [latitude, longitude, height] = expected.site;
  const [plain, refracted] = [{}, { pressure: 900 }].map((air) =>
    pointAt(expected.star, { latitude, longitude, height }, air)(at),
  );
  expectDirection(plain, expected.observed, 0.005);
  expect(separation([plain.siderealTime, 0], [expected.observed.siderealTime, 0])).toBeLessThan(0.001);
  if (plain.elevation > 20) expectDirection(refracted, expected.at900hPa, 0.02);
}
