import type { DataSet, ORBIT_FIELDS } from "../messages/data-sets.js";
import { EARTH, ORBIT_REFERENCES, SEMICIRCLE } from "../messages/orbit.js";
import { systemOfName } from "../messages/satellite.js";
import { modulo, WEEK } from "../time/gps-time.js";
import { addScaled, norm, rotation, scaled, transform, type Vector } from "./matrix.js";
import { LIGHT_SPEED } from "./site.js";

// A satellite's position and clock: IS-GPS-200 Table 30-II, which QZSS follows. `elapsed` is seconds since t_oe.

/** The constant F of the relativistic clock correction, in s/√m. */
const RELATIVITY = -4.442807633e-10;
/** The step of the central difference that gives velocity, in seconds. The resulting error is 3 µm/s. */
const DIFFERENCE_STEP = 1;

/** The terms of types 10 and 11 that describe an orbit. */
export type Elements = Pick<DataSet, "sat" | "epoch" | (typeof ORBIT_FIELDS)[number]>;

function semiMajorAxis({ sat, deltaA }: Elements): number {
  return ORBIT_REFERENCES.semiMajorAxis[systemOfName(sat)] + deltaA;
}

/** The mean motion in rad/s, averaged from t_oe to t_oe + `elapsed`. */
export function meanMotion(elements: Elements, elapsed: number): number {
  const { deltaN0, deltaN0Dot } = elements;
  return Math.sqrt(EARTH.gm / semiMajorAxis(elements) ** 3) + (deltaN0 + (deltaN0Dot * elapsed) / 2) * SEMICIRCLE;
}

function eccentricAnomaly(elements: Elements, elapsed: number): number {
  const { e, m0 } = elements;
  const mean = m0 * SEMICIRCLE + meanMotion(elements, elapsed) * elapsed;
  let anomaly = mean;
  // Newton's method on Kepler's equation. Seven steps are enough for the field's largest eccentricity, 0.5.
  for (let step = 0; step < 7; step++)
    anomaly -= (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
  return anomaly;
}

/** Earth-fixed, in metres. */
export function positionAt(elements: Elements, elapsed: number): Vector {
  const { e, omega, aDot, epoch } = elements;
  const { cus, cuc, crs, crc, cis, cic, i0, i0Dot, omega0, deltaOmegaDot } = elements;
  const anomaly = eccentricAnomaly(elements, elapsed);
  const phi = omega * SEMICIRCLE + Math.atan2(Math.sqrt(1 - e * e) * Math.sin(anomaly), Math.cos(anomaly) - e);
  const [sine, cosine] = [Math.sin(2 * phi), Math.cos(2 * phi)];
  const u = phi + cus * sine + cuc * cosine;
  const radius = (semiMajorAxis(elements) + aDot * elapsed) * (1 - e * Math.cos(anomaly)) + crs * sine + crc * cosine;
  const inclination = (i0 + i0Dot * elapsed) * SEMICIRCLE + cis * sine + cic * cosine;
  const node =
    (omega0 + (ORBIT_REFERENCES.nodeRate + deltaOmegaDot) * elapsed) * SEMICIRCLE -
    EARTH.rate * (elapsed + modulo(epoch, WEEK));
  return transform(
    rotation(3, -node),
    transform(rotation(1, -inclination), [radius * Math.cos(u), radius * Math.sin(u), 0]),
  );
}

/** Earth-fixed, in m/s. */
export function velocityAt(elements: Elements, elapsed: number): Vector {
  const [before, after] = [-0.5, 0.5].map((side) => positionAt(elements, elapsed + side * DIFFERENCE_STEP));
  return scaled(addScaled(after, before, -1), 1 / DIFFERENCE_STEP);
}

/** The satellite's clock offset in seconds, including the relativistic term but not the group delay. */
export function clockAt(set: DataSet, elapsed: number): number {
  const relativistic = RELATIVITY * set.e * Math.sqrt(semiMajorAxis(set)) * Math.sin(eccentricAnomaly(set, elapsed));
  const since = elapsed + (set.epoch - set.clockEpoch);
  return set.af0 + (set.af1 + set.af2 * since) * since + relativistic;
}

/** The vector from a site to the satellite at transmission, in the Earth-fixed frame at the time of reception. */
export function lineOfSight(elements: Elements, elapsed: number, site: Vector): Vector {
  let line: Vector = [0, 0, 0];
  for (let step = 0; step < 4; step++) {
    const delay = norm(line) / LIGHT_SPEED;
    line = addScaled(transform(rotation(3, EARTH.rate * delay), positionAt(elements, elapsed - delay)), site, -1);
  }
  return line;
}
