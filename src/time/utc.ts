import { UsageError } from "../util/errors.js";
import { carry, type DayTime, dateOf, dayOf, formatIso, isoDate } from "./calendar.js";
import { addSeconds, DAY, type GpsTime, secondsBetween } from "./gps-time.js";

/** The UTC parameters of type 33 (IS-GPS-705, 20.3.3.6). */
export interface UtcParameters {
  readonly a0: number;
  readonly a1: number;
  readonly a2: number;
  readonly deltaTLs: number;
  readonly tOt: number;
  readonly wnOt: number;
  readonly wnLsf: number;
  readonly dn: number;
  readonly deltaTLsf: number;
}

/** A leap second: its day, and GPS-UTC in seconds before and after it. */
export interface LeapSecond {
  /** The first UTC day after it, in days since 1980-01-06. */
  readonly day: number;
  /** GPS-UTC in whole seconds on either side. */
  readonly before: number;
  readonly after: number;
}

export interface TrueUtc extends DayTime {
  readonly dayLength: number;
  /** GPS-UTC in seconds, the polynomial included. */
  readonly gpsMinusUtc: number;
}

type LeapFields = Pick<UtcParameters, "deltaTLs" | "wnLsf" | "dn" | "deltaTLsf">;

/** Within this many seconds of a leap second, only data that is known to belong together is trusted. */
export const NEAR_LEAP = 7 * DAY;
/** Twice the resolution of `tow`, so that a time converted from UTC and back stays on its side of a leap second. */
const ROUNDING = 2.5e-10;

/** The leap second as the parameters state it. If `before` equals `after`, none is pending. */
export function statedLeap(utc: LeapFields): LeapSecond {
  return { day: utc.wnLsf * 7 + utc.dn, before: utc.deltaTLs, after: utc.deltaTLsf };
}

export function announcedLeap(utc: LeapFields): LeapSecond | null {
  return utc.deltaTLs === utc.deltaTLsf ? null : statedLeap(utc);
}

/** When UTC reads 00:00:00 after the leap second, in seconds since the GPS epoch. */
export function leapEnd(leap: LeapSecond): number {
  return leap.day * DAY + leap.after;
}

export function isNearLeap(leap: LeapSecond, seconds: number): boolean {
  return Math.abs(seconds - leapEnd(leap)) <= NEAR_LEAP;
}

export function endsMonth(leap: LeapSecond): boolean {
  return dateOf(leap.day).getUTCDate() === 1;
}

/** A UT1-UTC within this many seconds of zero is too small to come just before or just after a leap second. */
export const MIN_LEAP_DUT1 = 0.1;

/** The UTC days that are 1 January or 1 July, between two instants in seconds since the GPS epoch. */
export function halfYearStarts(from: number, to: number): number[] {
  const days: number[] = [];
  for (let year = dateOf(from / DAY).getUTCFullYear(); year <= dateOf(to / DAY).getUTCFullYear(); year++) {
    days.push(dayOf(year, 1, 1) ?? 0, dayOf(year, 7, 1) ?? 0);
  }
  return days.filter((day) => day * DAY >= from && day * DAY <= to);
}

export function sameLeap(a: LeapSecond, b: LeapSecond): boolean {
  return a.day === b.day && a.before === b.before && a.after === b.after;
}

/** False where both counts are equal, so that there is no leap second at all. */
export function isStep({ before, after }: LeapSecond): boolean {
  return before !== after;
}

/** Whether the stated fields refer to that leap second, either as pending or as past. */
export function confirmsLeap(stated: LeapSecond, leap: LeapSecond): boolean {
  return stated.day === leap.day && stated.after === leap.after;
}

/** WN_LSF and DN for a leap second. */
export function leapFields(leap: LeapSecond): Pick<UtcParameters, "wnLsf" | "dn"> {
  const wnLsf = Math.floor((leap.day - 1) / 7);
  return { wnLsf, dn: leap.day - wnLsf * 7 };
}

/** Whole seconds of GPS-UTC at a time given in seconds since the GPS epoch. */
export function leapSecondsAt(leap: LeapSecond, seconds: number): number {
  return seconds >= leapEnd(leap) ? leap.after : leap.before;
}

/** Why these UTC parameters are invalid, or null if they are valid. */
export function utcFault(utc: UtcParameters): string | null {
  if (utc.wnOt === 0 && utc.tOt === 0) return "WN_ot = t_ot = 0";
  if (utc.tOt >= 7 * DAY) return `t_ot ${utc.tOt}, past the end of the week`;
  if (Math.abs(utc.deltaTLsf - utc.deltaTLs) > 1) return `Δt_LS ${utc.deltaTLs} but Δt_LSF ${utc.deltaTLsf}`;
  if (announcedLeap(utc) && (utc.dn < 1 || utc.dn > 7)) return `a leap second on day DN ${utc.dn}, outside 1-7`;
  return null;
}

/** A0 + A1 τ + A2 τ²: the part of GPS-UTC that isn't whole seconds. */
export function utcPolynomial(utc: UtcParameters, time: GpsTime): number {
  const tau = secondsBetween({ week: utc.wnOt, tow: utc.tOt }, time);
  return utc.a0 + utc.a1 * tau + utc.a2 * tau * tau;
}

/** The date and time, at `time`, in a time scale that runs `offset` seconds ahead of GPS time. */
export function readingAt(time: GpsTime, offset: number): DayTime {
  const days = Math.floor(time.tow / DAY);
  return carry(time.week * 7 + days, time.tow - days * DAY + offset);
}

export function gpsToUtc(time: GpsTime, utc: UtcParameters, leap: LeapSecond): TrueUtc {
  const polynomial = utcPolynomial(utc, time);
  const intoNewDay = (time.week * 7 - leap.day) * DAY - leap.after + time.tow - polynomial;
  if (intoNewDay >= -ROUNDING) {
    const gpsMinusUtc = leap.after + polynomial;
    const reading = intoNewDay < 0 ? { day: leap.day, second: 0 } : readingAt(time, -gpsMinusUtc);
    return { day: reading.day, second: reading.second, dayLength: DAY, gpsMinusUtc };
  }
  const gpsMinusUtc = leap.before + polynomial;
  const { day, second } = readingAt(time, -gpsMinusUtc);
  if (day < leap.day - 1) return { day, second, dayLength: DAY, gpsMinusUtc };
  const dayLength = DAY + leap.after - leap.before;
  return { day: leap.day - 1, second: day >= leap.day ? second + DAY : second, dayLength, gpsMinusUtc };
}

/** Without `utc`, the nanoseconds of its polynomial are left out. */
export function utcToGps(time: DayTime, utc: UtcParameters | null, leap: LeapSecond): GpsTime {
  const dayLength = time.day === leap.day - 1 ? DAY + leap.after - leap.before : DAY;
  if (time.second >= dayLength) {
    const why = dayLength < DAY ? "a negative leap second removed it" : "the broadcast announces no leap second then";
    throw new UsageError(`${isoDate(time.day)}T23:59:${Math.floor(time.second) - 86340}Z is not a time: ${why}`);
  }
  const week = Math.floor(time.day / 7);
  const whole = time.day >= leap.day ? leap.after : leap.before;
  const rough = addSeconds({ week, tow: (time.day - week * 7) * DAY }, time.second + whole);
  return utc ? addSeconds(rough, utcPolynomial(utc, rough)) : rough;
}

export function formatUtc(time: TrueUtc): string {
  return `${formatIso(time, 3, time.dayLength)}Z`;
}
