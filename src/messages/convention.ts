import { earthOrientation } from "./tables.js";

/** What type 32's UT1 field holds. No flag indicates which, so it is detected from the size of the value. */
export type Convention = "ut1-utc" | "ut1-gps";
export type ConventionChoice = Convention | "auto";

/** In seconds. |UT1-UTC| stays below 0.9 s, but can be larger at an epoch some days after a leap second. */
const MAX_UT1_MINUS_UTC = 2;
/** The range of GPS-UTC, in seconds, that is assumed until a type 33 has been received. */
const PLAUSIBLE_LEAP_SECONDS = { min: 10, max: 40 };

/** The scale of the UT1 field, in seconds. A value that fits neither convention (null) gets the `ut1-utc` scale. */
export function ut1Scale(convention: Convention | null): number {
  return earthOrientation.deltaUt1.scale * (convention === "ut1-gps" ? 2 : 1);
}

/** The convention under which the field is plausible. `asUtc` and `asGps` are its value in seconds at each scale. */
export function conventionOfValue(asUtc: number, asGps: number, deltaTLs?: number): Convention | null {
  if (Math.abs(asUtc) < MAX_UT1_MINUS_UTC) return "ut1-utc";
  const { min, max } = deltaTLs === undefined ? PLAUSIBLE_LEAP_SECONDS : { min: deltaTLs, max: deltaTLs };
  return -asGps > min - MAX_UT1_MINUS_UTC && -asGps < max + MAX_UT1_MINUS_UTC ? "ut1-gps" : null;
}

export function detectConvention(raw: number, deltaTLs?: number): Convention | null {
  return conventionOfValue(raw * ut1Scale("ut1-utc"), raw * ut1Scale("ut1-gps"), deltaTLs);
}
