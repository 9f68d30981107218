import type { Convention } from "../messages/convention.js";
import { type System, systemOfName } from "../messages/satellite.js";
import type { EopValues } from "../messages/value-records.js";
import { DAY, type GpsTime, secondsBetween } from "../time/gps-time.js";
import { type LeapSecond, type UtcParameters, utcPolynomial } from "../time/utc.js";
import { wrongTypeError } from "../util/arguments.js";

/** How sure it is that a type 32 and a type 33 belong together, from most to least. */
export type Pairing = "upload" | "epoch" | "loose";
export const PAIRINGS: readonly Pairing[] = ["upload", "epoch", "loose"];

export interface PairData {
  /** "G24", "J03". */
  readonly sat: string;
  readonly pairing: Pairing;
  readonly convention: Convention;
  /** Whether `convention` was forced on a value that doesn't fit it. */
  readonly misfit: boolean;
  readonly eop: EopValues;
  /** With the Δt_LS that ΔUT1 belongs to. */
  readonly utc: UtcParameters;
  /** t_EOP, with its week. */
  readonly epoch: GpsTime;
  /** t_op, with its week; for RINEX, which has none, the earlier of the transmission time and the epoch. */
  readonly uploaded: GpsTime;
  /** When both messages were first in hand. */
  readonly complete: GpsTime;
  /** Present where a RINEX header has no date, and a leap second that is not yet listed may lie near. */
  readonly countInDoubt?: true;
  /** Present where ΔUT1 has the sign of the other side of this leap second than Δt_LS. */
  readonly wrongSide?: LeapSecond;
  /** Present where a RINEX header leaves the leap seconds to the list. */
  readonly followsList?: true;
}

declare const paired: unique symbol;

/** Earth orientation with the UTC parameters that it belongs to. Only the pairing code makes one. */
export type Pair = PairData & { readonly [paired]: true };

/** Seconds and arcseconds. */
export interface EarthOrientation {
  readonly ut1MinusGps: number;
  readonly xp: number;
  readonly yp: number;
}

/** UT1-GPS and the pole: IS-GPS-705 Table 20-VIII, as corrected in docs/ut1.md. */
export function computeUt1(pair: PairData, time: GpsTime): EarthOrientation {
  const { eop, utc } = pair;
  const days = secondsBetween(pair.epoch, time) / DAY;
  const field = eop.deltaUt1 + eop.deltaUt1Dot * days;
  return {
    // ΔUT1 belongs to the UTC of its upload, so this is Δt_LS even once the leap second has passed.
    ut1MinusGps: pair.convention === "ut1-gps" ? field : field - utcPolynomial(utc, time) - utc.deltaTLs,
    xp: eop.pmX + eop.pmXDot * days,
    yp: eop.pmY + eop.pmYDot * days,
  };
}

/** On air a GPS epoch lies up to this many days ahead of its upload. */
const EPOCH_LEAD = 3;
const FRESH_DAYS = 2;
/** Further than this from its epoch, in seconds, a pair is stale. QZSS states its own (IS-QZSS-PNT-005). */
export const VALIDITY: Readonly<Record<System, number>> = { gps: 7 * DAY, qzss: 6 * 3600 };

/** How many days the pair is stretched to reach `time`. */
export function distance(pair: Pair, time: GpsTime): number {
  const fromUpload = Math.abs(secondsBetween(pair.uploaded, time)) / DAY;
  return Math.max(fromUpload, Math.abs(secondsBetween(pair.epoch, time)) / DAY - EPOCH_LEAD);
}

export function isFresh(pair: Pair, time: GpsTime): boolean {
  return systemOfName(pair.sat) === "gps"
    ? distance(pair, time) <= FRESH_DAYS
    : Math.abs(secondsBetween(pair.epoch, time)) <= VALIDITY.qzss;
}

/** Seconds, at a distance in days. Fitted to the IERS's values, as is the next: see docs/ut1.md. */
export function ut1Bound(days: number): number {
  return 0.0006 + 0.0015 * days;
}

/** Arcseconds on each axis. */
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

/** Whether UT1 may be whole seconds wrong, by the pair's own data. */
export function isInDoubt({ wrongSide, countInDoubt, misfit }: Pair): boolean {
  return wrongSide !== undefined || countInDoubt === true || misfit;
}
