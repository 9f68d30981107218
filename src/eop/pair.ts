import type { Convention } from "../messages/convention.js";
import { type System, systemOfName } from "../messages/satellite.js";
import type { EopValues } from "../messages/value-records.js";
import { DAY, type GpsTime, secondsBetween } from "../time/gps-time.js";
import type { LeapSecond, UtcParameters } from "../time/utc.js";
import { wrongTypeError } from "../util/arguments.js";

/** How certain it is that a type 32 and a type 33 belong together, from strongest to weakest. */
export type Pairing = "upload" | "epoch" | "loose";
export const PAIRINGS: readonly Pairing[] = ["upload", "epoch", "loose"];

/** The values of a pair, and how they were matched. */
export interface PairData {
  /** The satellite, such as "G24" or "J03". */
  readonly sat: string;
  readonly pairing: Pairing;
  readonly convention: Convention;
  /** Whether `convention` was forced on a value that doesn't fit it. */
  readonly misfit: boolean;
  readonly eop: EopValues;
  /** The UTC parameters, with the Δt_LS that ΔUT1 is relative to. */
  readonly utc: UtcParameters;
  /** t_EOP, with its week. */
  readonly epoch: GpsTime;
  /** t_op, with its week; for RINEX, which has none, the earlier of the transmission time and the epoch. */
  readonly uploaded: GpsTime;
  /** The first time at which both messages had been received. */
  readonly complete: GpsTime;
  /** Set if the RINEX header has only a count, which the leap-second list doesn't have, and a leap second may be near. */
  readonly countInDoubt?: true;
  /** Set if the sign of ΔUT1 and the value of Δt_LS belong to opposite sides of this leap second. */
  readonly wrongSide?: LeapSecond;
  /** Set if the leap seconds come from the leap-second list, because the RINEX header doesn't specify them. */
  readonly followsList?: true;
}

declare const paired: unique symbol;

/** Earth orientation with the UTC parameters that it belongs to. Only the pairing code makes one. */
export type Pair = PairData & { readonly [paired]: true };

/** In the live GPS broadcast, t_EOP is up to this many days after the upload. */
const MAX_EPOCH_LEAD_DAYS = 3;
const MAX_FRESH_DAYS = 2;
/** A pair is stale beyond this many seconds from its epoch. The QZSS value is from IS-QZSS-PNT-005. */
export const VALIDITY: Readonly<Record<System, number>> = { gps: 7 * DAY, qzss: 6 * 3600 };

/** The distance D = max(|t − t_upload|, |t − t_EOP| − 3), in days. The error bounds grow with it. */
export function distance(pair: Pair, time: GpsTime): number {
  const fromUpload = Math.abs(secondsBetween(pair.uploaded, time)) / DAY;
  return Math.max(fromUpload, Math.abs(secondsBetween(pair.epoch, time)) / DAY - MAX_EPOCH_LEAD_DAYS);
}

export function isFresh(pair: Pair, time: GpsTime): boolean {
  return systemOfName(pair.sat) === "gps"
    ? distance(pair, time) <= MAX_FRESH_DAYS
    : Math.abs(secondsBetween(pair.epoch, time)) <= VALIDITY.qzss;
}

/** The UT1 error bound in seconds, at a distance D. Both bounds are fitted to IERS values: see docs/trust.md. */
export function ut1Bound(days: number): number {
  return 0.0006 + 0.0015 * days;
}

/** The pole's error bound on each axis in arcseconds, at a distance D. */
export function poleBound(pair: Pair, days: number): number {
  return (systemOfName(pair.sat) === "gps" ? 0.005 : 0.002) + 0.002 * days + 0.000015 * days * days;
}

/** Positive if `a` is the newer: by t_op, then by t_EOP. */
export function compareAge(a: Pair, b: Pair): number {
  return secondsBetween(b.uploaded, a.uploaded) || secondsBetween(b.epoch, a.epoch);
}

export function checkPair(pair: Pair): void {
  if (!pair?.eop || !pair.utc) throw wrongTypeError("a pair, from a tracker or from the `pair` of pairMessages", pair);
}

/** Whether the pair's own data suggests that UT1 may be wrong by whole seconds. */
export function isInDoubt({ wrongSide, countInDoubt, misfit }: Pair): boolean {
  return wrongSide !== undefined || countInDoubt === true || misfit;
}
