import { earthOrientation } from "./tables.js";

/** What type 32's UT1 field holds. No bit says which; the ranges tell them apart. */
export type Convention = "ut1-utc" | "ut1-gps";
export type ConventionChoice = Convention | "auto";

/** UT1-UTC is kept within 0.9 s; an epoch days past a leap second can carry it a little further. */
const LARGEST_UT1_MINUS_UTC = 2;
/** What GPS-UTC may be, for a type 32 that comes before any type 33. */
const PLAUSIBLE_LEAP_SECONDS = { least: 10, most: 40 };

/** Seconds per count of the field. One that fits neither convention is shown at the `ut1-utc` scale. */
export function ut1Scale(convention: Convention | null): number {
  return earthOrientation.deltaUt1.scale * (convention === "ut1-gps" ? 2 : 1);
}

/** The convention that a value in seconds fits, given as each convention would read it. */
export function conventionOfValue(asUtc: number, asGps: number, deltaTLs?: number): Convention | null {
  if (Math.abs(asUtc) < LARGEST_UT1_MINUS_UTC) return "ut1-utc";
  const { least, most } = deltaTLs === undefined ? PLAUSIBLE_LEAP_SECONDS : { least: deltaTLs, most: deltaTLs };
  return -asGps > least - LARGEST_UT1_MINUS_UTC && -asGps < most + LARGEST_UT1_MINUS_UTC ? "ut1-gps" : null;
}

export function detectConvention(raw: number, deltaTLs?: number): Convention | null {
  return conventionOfValue(raw * ut1Scale("ut1-utc"), raw * ut1Scale("ut1-gps"), deltaTLs);
}
