// Polar motion and Earth rotation as matrices: IERS Conventions (2010), chapter 5.

import type { GpsTime } from "../time/gps-time.js";
import { ARCSECOND, centuriesOfTt } from "../time/sidereal.js";
import type { Requiring } from "../util/types.js";
import { type Matrix, product, rotation } from "./matrix.js";

/** The fields of an `EopResult` that the matrices need. */
export interface Attitude extends GpsTime {
  /** Arcseconds. */
  readonly xp: number;
  readonly yp: number;
  /** Radians. */
  readonly era: number;
}

/** W = R3(-s') R2(xp) R1(yp): Earth-fixed coordinates to the terrestrial intermediate frame. */
export function polarMotionMatrix(at: Requiring<Attitude, keyof GpsTime | "xp" | "yp">): Matrix {
  const sPrime = -47e-6 * centuriesOfTt(at) * ARCSECOND;
  return product(rotation(3, -sPrime), poleTilt(at));
}

/** W without s'. */
export function poleTilt({ xp, yp }: Pick<Attitude, "xp" | "yp">): Matrix {
  return product(rotation(2, xp * ARCSECOND), rotation(1, yp * ARCSECOND));
}

/** R3(-era) W: Earth-fixed coordinates to the celestial intermediate frame. */
export function earthFixedToIntermediate(at: Attitude): Matrix {
  return product(rotation(3, -at.era), polarMotionMatrix(at));
}
