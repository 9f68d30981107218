// IERS Conventions (2010), chapter 5.

import type { DayTime } from "../time/calendar.js";
import { DAY, type GpsTime, modulo } from "../time/gps-time.js";
import { type Matrix, product, rotation } from "./matrix.js";

export const TURN = 2 * Math.PI;
export const ARCSECOND = TURN / 1296000;
/** Days from the GPS epoch to J2000. */
export const J2000_DAY = 7300.5;
const TT_MINUS_GPS = 51.184;

/** Radians. Whole days are whole turns plus a little, so they are kept apart from the fraction. */
export function earthRotationAngle(ut1: DayTime): number {
  const fraction = ut1.second / DAY;
  const sinceJ2000 = ut1.day - J2000_DAY + fraction;
  return TURN * modulo(fraction + 0.5 + 0.779057273264 + 0.00273781191135448 * sinceJ2000, 1);
}

export function centuriesOfTt(time: GpsTime): number {
  return (time.week * 7 - J2000_DAY + (time.tow + TT_MINUS_GPS) / DAY) / 36525;
}

/** Greenwich mean sidereal time, IAU 2006, in radians. */
export function meanSiderealTime(era: number, time: GpsTime): number {
  const t = centuriesOfTt(time);
  const precession = 0.014506 + t * (4612.156534 + t * (1.3915817 + t * (-4.4e-7 + t * (-2.9956e-5 - t * 3.68e-8))));
  return modulo(era + precession * ARCSECOND, TURN);
}

/** The part of an evaluator's result that the matrices need. */
export interface Attitude extends GpsTime {
  /** Arcseconds. */
  readonly xp: number;
  readonly yp: number;
  /** Radians. */
  readonly era: number;
}

/** W = R3(-s') R2(xp) R1(yp): Earth-fixed coordinates to the terrestrial intermediate frame. */
export function polarMotionMatrix(at: Attitude): Matrix {
  const sPrime = -47e-6 * centuriesOfTt(at) * ARCSECOND;
  return product(rotation(3, -sPrime), poleTilt(at));
}

/** W without s'. */
export function poleTilt({ xp, yp }: Attitude): Matrix {
  return product(rotation(2, xp * ARCSECOND), rotation(1, yp * ARCSECOND));
}

/** R3(-era) W: Earth-fixed coordinates to the celestial intermediate frame. */
export function earthFixedToIntermediate(at: Attitude): Matrix {
  return product(rotation(3, -at.era), polarMotionMatrix(at));
}
