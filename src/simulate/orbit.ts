import type { Values } from "../messages/layout.js";
import { EARTH, ORBIT_REFERENCES, UNPERTURBED } from "../messages/orbit.js";
import type { Satellite } from "../messages/satellite.js";
import type { ephemeris1, ephemeris2 } from "../messages/tables.js";
import { modulo, WEEK } from "../time/gps-time.js";

const EARTH_RATE = EARTH.rate / Math.PI;
const ORBIT_SHAPES = { gps: { e: 0.005, i0: 0.305 }, qzss: { e: 0.075, i0: 0.228 } };

type Orbit = Omit<Values<typeof ephemeris1>, "wn" | "tOp"> & Values<typeof ephemeris2>;

/** Wraps an angle in semicircles to [-1, 1), staying below +1 even after rounding to the field's resolution. */
function wrapAngle(angle: number): number {
  return Math.min(modulo(angle + 1, 2) - 1, 1 - 2 ** -32);
}

/** The elements at `epoch` (GPS seconds) of one continuous Kepler orbit. It is not the real satellite's orbit. */
export function nominalOrbit({ system, number }: Satellite, epoch: number): Orbit {
  const meanMotion = Math.sqrt(EARTH.gm / ORBIT_REFERENCES.semiMajorAxis[system] ** 3) / Math.PI;
  const tOe = epoch % WEEK;
  return {
    l1Health: 0,
    l2Health: 0,
    l5Health: 0,
    uraEd: 0,
    integrityFlag: 0,
    l2cPhasing: 0,
    deltaA: 0,
    deltaOmegaDot: 0,
    ...UNPERTURBED,
    ...ORBIT_SHAPES[system],
    tOe,
    m0: wrapAngle(0.37 * number + meanMotion * epoch),
    omega: -0.5,
    omega0: wrapAngle((number % 6) / 3 + ORBIT_REFERENCES.nodeRate * epoch - EARTH_RATE * (epoch - tOe)),
  };
}
