import type { Convention } from "../messages/convention.js";
import { systemOfName } from "../messages/satellite.js";
import { formatIso, isoDate } from "../time/calendar.js";
import { DAY, formatGps, fromSeconds, type GpsTime, secondsBetween, toSeconds } from "../time/gps-time.js";
import { isGpsTime, parseTime, type TimeInput } from "../time/parse-time.js";
import {
  announcedLeap,
  formatUtc,
  gpsToUtc,
  isNearLeap,
  type LeapSecond,
  leapEnd,
  namedLeap,
  readingAt,
  utcPolynomial,
  utcToGps,
} from "../time/utc.js";
import type { Pair, Pairing } from "./pair.js";
import { earthRotationAngle, meanSiderealTime } from "./rotation.js";

/** UT1 and the pole at one instant. */
export interface Orientation extends GpsTime {
  /** True UTC to the millisecond; it reads 23:59:60 during an added second. */
  readonly utc: string;
  /** ISO 8601 to the microsecond, with no zone. */
  readonly ut1: string;
  readonly ut1SecondOfDay: number;
  /** Seconds. Smooth through a leap second. */
  readonly ut1MinusGps: number;
  /** Seconds. Steps at 00:00:00 UTC after a leap second. */
  readonly ut1MinusUtc: number;
  /** The pole, in arcseconds. */
  readonly xp: number;
  readonly yp: number;
  /** Earth rotation angle and Greenwich mean sidereal time, in radians. */
  readonly era: number;
  readonly gmst: number;
  readonly sat: string;
  readonly pairing: Pairing;
  readonly convention: Convention;
  /** Reasons to doubt the result; absent when there are none. */
  readonly warnings?: readonly string[];
}

const FRESH = { gps: { seconds: 7 * DAY, words: "7 days" }, qzss: { seconds: 6 * 3600, words: "6 hours" } };

/** UT1-GPS and the pole: IS-GPS-705 Table 20-VIII, as corrected in docs/ut1.md. */
export function extrapolate(pair: Pair, time: GpsTime): Pick<Orientation, "ut1MinusGps" | "xp" | "yp"> {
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

/**
 * UT1-UTC at the leap second, on the side that the pair's Δt_LS claims, if its sign is that of the other side; else
 * null.
 * A second is added because UT1-UTC is negative, which makes it positive; a negative leap second does the reverse.
 */
export function wrongSideOf(leap: LeapSecond, pair: Pair): number | null {
  const { deltaTLs } = pair.utc;
  if (leap.before === leap.after || !isNearLeap(leap, toSeconds(pair.complete))) return null;
  if (deltaTLs !== leap.before && deltaTLs !== leap.after) return null;
  const ut1MinusUtc = extrapolate(pair, fromSeconds(leapEnd(leap))).ut1MinusGps + deltaTLs;
  const looksNew = ut1MinusUtc * (leap.after - leap.before) > 0;
  return looksNew === (deltaTLs === leap.after) ? null : ut1MinusUtc;
}

function doubts(pair: Pair, time: GpsTime, leap: LeapSecond): string[] {
  const warnings: string[] = [];
  const fresh = FRESH[systemOfName(pair.sat)];
  if (Math.abs(secondsBetween(pair.epoch, time)) > fresh.seconds) {
    warnings.push(`the time is more than ${fresh.words} from its EOP epoch, ${formatGps(pair.epoch)}: accuracy fades`);
  }
  if (pair.misfit) warnings.push(`its UT1 field doesn't fit the forced ${pair.convention}: UT1 may be seconds wrong`);
  if (wrongSideOf(leap, pair) !== null) {
    warnings.push("its ΔUT1 belongs to the other side of the leap second than its Δt_LS: UT1 is probably 1 s wrong");
  }
  if (leap.before === leap.after && toSeconds(time) < leapEnd(leap) && leapEnd(leap) <= toSeconds(pair.complete)) {
    warnings.push(
      `the time is before the leap second of ${isoDate(leap.day - 1)} but the data is from after it: ` +
        "UTC and UT1-UTC may be 1 s off",
    );
  }
  return warnings.map((warning) => `${pair.sat}: ${warning}`);
}

/** As `evaluate`, with the leap second that true UTC is to follow. */
export function evaluateAcross(pair: Pair, time: GpsTime, leap: LeapSecond): Orientation {
  const { ut1MinusGps, xp, yp } = extrapolate(pair, time);
  const utc = gpsToUtc(time, pair.utc, leap);
  const ut1 = readingAt(time, ut1MinusGps);
  const era = earthRotationAngle(ut1);
  const result = {
    week: time.week,
    tow: time.tow,
    utc: formatUtc(utc),
    ut1: formatIso(ut1, 6),
    ut1SecondOfDay: ut1.second,
    ut1MinusGps,
    ut1MinusUtc: ut1MinusGps + utc.gpsMinusUtc,
    xp,
    yp,
    era,
    gmst: meanSiderealTime(era, time),
    sat: pair.sat,
    pairing: pair.pairing,
    convention: pair.convention,
  };
  const warnings = doubts(pair, time, leap);
  return warnings.length > 0 ? { ...result, warnings } : result;
}

/** UT1 and the pole from one pair. A pure function of its arguments. */
export function evaluate(pair: Pair, time: TimeInput): Orientation {
  const parsed = parseTime(time);
  const leap = namedLeap(pair.utc);
  return evaluateAcross(pair, isGpsTime(parsed) ? parsed : utcToGps(parsed, pair.utc, leap), leap);
}

/** The leap second that governs a pair: its own if it announces one, else one of `heard` that it is next to. */
export function governingLeap(pair: Pair, heard: Iterable<LeapSecond>): LeapSecond {
  const named = namedLeap(pair.utc);
  if (announcedLeap(pair.utc)) return named;
  let behind = named;
  for (const leap of heard) {
    if (named.before === leap.before && toSeconds(pair.uploaded) < leapEnd(leap)) return leap;
    if (named.after === leap.after && named.day === leap.day) behind = leap;
  }
  return behind;
}
