import { isUtcContinuous } from "../time/leap-list.js";
import type { Frame } from "./frame.js";
import { readRaw } from "./layout.js";
import { earthOrientation } from "./tables.js";

/** What type 32's UT1 field holds. No flag indicates which, so it is detected from the size of the value. */
export type Convention = "ut1-utc" | "ut1-gps";
export type ConventionChoice = Convention | "auto";

/** The range of GPS-UTC, in seconds, that is assumed until a type 33 has been received. */
const PLAUSIBLE_LEAP_SECONDS = { min: 10, max: 40 };

/** The scale of the UT1 field, in seconds. A value that fits neither convention (null) gets the `ut1-utc` scale. */
export function ut1Scale(convention: Convention | null): number {
  return earthOrientation.deltaUt1.scale * (convention === "ut1-gps" ? 2 : 1);
}

/**
 * The largest |UT1-UTC| that is detected, in seconds, at a time in seconds since the GPS epoch (null if unknown).
 * Leap seconds keep it below 0.9 s, though it can be larger at an epoch some days after one. Without them it grows,
 * and from 6 s on, the same bits can give a smaller value in the wrong convention.
 */
export function maxUt1MinusUtc(seconds: number | null): number {
  return isUtcContinuous(seconds) ? 5 : 2;
}

/**
 * The convention that gives the smaller |UT1-UTC|, or null if that is over the limit for the time.
 * `asUtc` and `asGps` are the field's value in seconds at each scale. Before the satellite's first type 33, a value
 * within the limit is `ut1-utc`, and any other is tried as `ut1-gps` with every plausible Δt_LS.
 */
export function conventionOfValue(
  asUtc: number,
  asGps: number,
  deltaTLs: number | undefined,
  seconds: number | null,
): Convention | null {
  const limit = maxUt1MinusUtc(seconds);
  const sizeAsUtc = Math.abs(asUtc);
  if (deltaTLs === undefined) {
    if (sizeAsUtc <= limit) return "ut1-utc";
    const { min, max } = PLAUSIBLE_LEAP_SECONDS;
    return -asGps >= min - limit && -asGps <= max + limit ? "ut1-gps" : null;
  }
  const sizeAsGps = Math.abs(asGps + deltaTLs);
  if (Math.min(sizeAsUtc, sizeAsGps) <= limit) return sizeAsUtc <= sizeAsGps ? "ut1-utc" : "ut1-gps";
  return null;
}

/** The convention of a type 32. */
export function detectConvention(frame: Frame, deltaTLs: number | undefined): Convention | null {
  const raw = readRaw(frame.bytes, earthOrientation.deltaUt1);
  return conventionOfValue(raw * ut1Scale("ut1-utc"), raw * ut1Scale("ut1-gps"), deltaTLs, frame.seconds);
}

/** Whether a convention is wrong for a value. Once UTC is continuous, a value that fits neither may be in either. */
export function isMisfit(choice: ConventionChoice, detected: Convention | null, seconds: number | null): boolean {
  if (choice === "auto") return detected === null;
  return detected === null ? !isUtcContinuous(seconds) : detected !== choice;
}
