// The Earth rotation angle and sidereal time: IERS Conventions (2010), chapter 5.

import type { DayTime } from "./calendar.js";
import { DAY, type GpsTime, modulo } from "./gps-time.js";

export const TURN = 2 * Math.PI;
export const ARCSECOND = TURN / 1296000;
/** Days from the GPS epoch to J2000. */
export const J2000_DAY = 7300.5;
const TT_MINUS_GPS = 51.184;

/** In radians. Each day adds a full turn plus a small excess, so the full turns are left out to keep precision. */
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
