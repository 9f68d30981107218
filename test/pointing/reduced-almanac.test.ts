import { expect, test } from "vitest";
import { reducedAlmanacPositions } from "../../src/pointing/almanac.js";

const positions = (phi0, seconds) =>
  reducedAlmanacPositions({ sat: "J02", wnA: 0, tOa: 0 }, { deltaA: 0, omega0: 0, phi0 }, seconds);
const longitude = ([x, y]) => Math.atan2(y, x);

test("a QZSS reduced almanac has the inclination and node rate of IS-QZSS-PNT-005 Table 5.7.2-6", () => {
  const [[x, y, z]] = positions(0.5, 0);
  expect(Math.atan2(z, Math.hypot(x, y)) / Math.PI).toBeCloseTo(0.2389, 9);
  // After whole orbits, only the Earth's rotation and the node's drift have changed the longitude.
  const period = 2 * Math.PI * Math.sqrt(42_164_200 ** 3 / 3.986005e14);
  const earthTurn = 7.2921151467e-5 * period - 2 * Math.PI;
  const rates = positions(0.5, period).map((each) => (longitude(each) - Math.PI / 2 + earthTurn) / Math.PI / period);
  expect(1e10 * rates[0]).toBeCloseTo(-8.7, 4);
  expect(1e10 * rates[1]).toBeCloseTo(0, 4);
});
