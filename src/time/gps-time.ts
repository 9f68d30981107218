export const DAY = 86400;
export const WEEK = 604800;
/** The GPS epoch, 1980-01-06, in days since 1970-01-01 and as a modified Julian date. */
export const GPS_EPOCH_UNIX_DAY = 3657;
export const GPS_EPOCH_MJD = 44244;
/** CNAV's week numbers have 13 bits. */
export const LAST_WEEK = 8191;

/** GPS time as a week and seconds. A single double counting from 1980 is too coarse for nanoseconds. */
export interface GpsTime {
  /** Full week number, counted from 1980-01-06. */
  readonly week: number;
  /** Seconds of the week. */
  readonly tow: number;
}

/** The time of a message. The week is null if the input doesn't supply it. */
export interface MessageTime {
  readonly week: number | null;
  readonly tow: number;
}

export function modulo(value: number, period: number): number {
  return value - Math.floor(value / period) * period;
}

/** Seconds since the GPS epoch. This is exact for message times, which are integers, and enough to sort others. */
export function toSeconds(time: GpsTime): number {
  return time.week * WEEK + time.tow;
}

export function fromSeconds(seconds: number): GpsTime {
  return addSeconds({ week: 0, tow: 0 }, seconds);
}

export function addSeconds(time: GpsTime, seconds: number): GpsTime {
  const weeks = Math.floor((time.tow + seconds) / WEEK);
  const tow = time.tow + (seconds - weeks * WEEK);
  // Rounding can put `tow` just outside the week.
  return tow >= WEEK ? { week: time.week + weeks + 1, tow: 0 } : { week: time.week + weeks, tow: Math.max(tow, 0) };
}

export function secondsBetween(earlier: GpsTime, later: GpsTime): number {
  return (later.week - earlier.week) * WEEK + (later.tow - earlier.tow);
}

/** The instant nearest to `reference` whose second of the week is `tow`. */
export function nearestOccurrence(tow: number, reference: number): number {
  return Math.floor((reference - tow) / WEEK + 0.5) * WEEK + tow;
}

/** How many of `items`, which are in order of time, lie at or before `seconds`. */
export function countUpTo<Item>(items: readonly Item[], seconds: number, timeOf: (item: Item) => number): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= seconds) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Wraps a difference of two times of week into the range ±half a week. */
export function wrapWeek(difference: number): number {
  return difference - Math.floor(difference / WEEK + 0.5) * WEEK;
}

/** The last instant at or before `latest` whose second of the week is `tow`. */
export function lastOccurrence(tow: number, latest: number): number {
  return latest - modulo(latest - tow, WEEK);
}

/** "2380:370800", with "?" for an unknown week. */
export function formatGps(time: MessageTime): string {
  return `${time.week ?? "?"}:${Number(time.tow.toFixed(3))}`;
}
