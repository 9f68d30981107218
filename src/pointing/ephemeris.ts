import type { DataSet } from "../messages/data-sets.js";
import type { Values } from "../messages/layout.js";
import { EARTH, ORBIT_REFERENCES, SEMICIRCLE } from "../messages/orbit.js";
import type { MessageOf } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import type { ephemeris2 } from "../messages/tables.js";
import { norm, plus, rotation, scaled, turned, type Vector } from "./matrix.js";
import { LIGHT_SPEED } from "./site.js";

// A satellite's position and clock: IS-GPS-200 Table 30-II, which QZSS follows. `elapsed` is seconds since t_oe.

/** Seconds for each √m. */
const RELATIVITY = -4.442807633e-10;
/** A velocity from positions this many seconds apart errs by 3 µm/s. */
const DIFFERENCE_STEP = 1;

/** The terms of types 10 and 11 that describe an orbit. */
export interface Elements {
  readonly first: Pick<
    MessageOf<10>,
    "sat" | "tOe" | "deltaA" | "aDot" | "deltaN0" | "deltaN0Dot" | "m0" | "e" | "omega"
  >;
  readonly second: Omit<Values<typeof ephemeris2>, "tOe">;
}

function semiMajorAxis({ sat, deltaA }: Elements["first"]): number {
  return ORBIT_REFERENCES.semiMajorAxis[systemOfName(sat)] + deltaA;
}

function eccentricAnomaly(first: Elements["first"], elapsed: number): number {
  const { e, m0, deltaN0, deltaN0Dot } = first;
  const motion = Math.sqrt(EARTH.gm / semiMajorAxis(first) ** 3) + (deltaN0 + (deltaN0Dot * elapsed) / 2) * SEMICIRCLE;
  const mean = m0 * SEMICIRCLE + motion * elapsed;
  let anomaly = mean;
  // Enough for the largest eccentricity that the field holds, 0.5.
  for (let step = 0; step < 7; step++)
    anomaly -= (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
  return anomaly;
}

/** Earth-fixed, in metres. */
export function positionAt({ first, second }: Elements, elapsed: number): Vector {
  const { e, omega, aDot, tOe } = first;
  const { cus, cuc, crs, crc, cis, cic, i0, i0Dot, omega0, deltaOmegaDot } = second;
  const anomaly = eccentricAnomaly(first, elapsed);
  const phi = omega * SEMICIRCLE + Math.atan2(Math.sqrt(1 - e * e) * Math.sin(anomaly), Math.cos(anomaly) - e);
  const [sine, cosine] = [Math.sin(2 * phi), Math.cos(2 * phi)];
  const u = phi + cus * sine + cuc * cosine;
  const radius = (semiMajorAxis(first) + aDot * elapsed) * (1 - e * Math.cos(anomaly)) + crs * sine + crc * cosine;
  const inclination = (i0 + i0Dot * elapsed) * SEMICIRCLE + cis * sine + cic * cosine;
  const node =
    (omega0 + (ORBIT_REFERENCES.nodeRate + deltaOmegaDot) * elapsed) * SEMICIRCLE - EARTH.rate * (elapsed + tOe);
  return turned(rotation(3, -node), turned(rotation(1, -inclination), [radius * Math.cos(u), radius * Math.sin(u), 0]));
}

/** Earth-fixed, in metres a second. */
export function velocityAt(elements: Elements, elapsed: number): Vector {
  const [before, after] = [-0.5, 0.5].map((side) => positionAt(elements, elapsed + side * DIFFERENCE_STEP));
  return scaled(plus(after, before, -1), 1 / DIFFERENCE_STEP);
}

/** Seconds that the satellite's clock is ahead, with the relativistic term and no group delay. */
export function clockAt({ first, clock }: DataSet, elapsed: number): number {
  const relativistic =
    RELATIVITY * first.e * Math.sqrt(semiMajorAxis(first)) * Math.sin(eccentricAnomaly(first, elapsed));
  return clock.af0 + (clock.af1 + clock.af2 * elapsed) * elapsed + relativistic;
}

/** From a site to where the satellite was one light time earlier, in the Earth-fixed frame of reception. */
export function lineOfSight(elements: Elements, elapsed: number, site: Vector): Vector {
  let line: Vector = [0, 0, 0];
  for (let step = 0; step < 4; step++) {
    const delay = norm(line) / LIGHT_SPEED;
    line = plus(turned(rotation(3, EARTH.rate * delay), positionAt(elements, elapsed - delay)), site, -1);
  }
  return line;
}
