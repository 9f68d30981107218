export const DAY = 86400;
export const WEEK = 604800;
/** The GPS epoch, 1980-01-06, in days since 1970-01-01 and as a modified Julian date. */
export const GPS_EPOCH_UNIX_DAY = 3657;
export const GPS_EPOCH_MJD = 44244;
/** CNAV's week numbers have 13 bits. */
export const LAST_WEEK = 8191;

/** GPS time as a week and its seconds: two parts, since one double counting from 1980 is too coarse for nanoseconds. */
export interface GpsTime {
  /** Full week number, counted from 1980-01-06. */
  readonly week: number;
  /** Seconds of the week. */
  readonly tow: number;
}

/** The time of a message, whose week the input may not tell. */
export interface MessageTime {
  readonly week: number | null;
  readonly tow: number;
}

export function modulo(value: number, period: number): number {
  return value - Math.floor(value / period) * period;
}

/** Seconds since the GPS epoch: exact for message times, which are whole, and fine for ordering others. */
export function toSeconds(time: GpsTime): number {
  return time.week * WEEK + time.tow;
}

export function fromSeconds(seconds: number): GpsTime {
  return addSeconds({ week: 0, tow: 0 }, seconds);
}

export function addSeconds(time: GpsTime, seconds: number): GpsTime {
  const weeks = Math.floor((time.tow + seconds) / WEEK);
  const tow = time.tow + (seconds - weeks * WEEK);
  // Rounding can land a hair outside the week.
  return tow >= WEEK ? { week: time.week + weeks + 1, tow: 0 } : { week: time.week + weeks, tow: Math.max(tow, 0) };
}

export function secondsBetween(earlier: GpsTime, later: GpsTime): number {
  return (later.week - earlier.week) * WEEK + (later.tow - earlier.tow);
}

/** The week that puts `tow` nearest to `reference`, which is in seconds since the GPS epoch. */
function nearestWeek(tow: number, reference: number): number {
  return Math.floor((reference - tow) / WEEK + 0.5);
}

/** The instant nearest to `reference` whose second of the week is `tow`. */
export function nearestOccurrence(tow: number, reference: number): number {
  return nearestWeek(tow, reference) * WEEK + tow;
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

/** A difference of two seconds of the week, taken the short way round. */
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
