import { DAY, GPS_EPOCH_UNIX_DAY, type MessageTime } from "./gps-time.js";

/** A time in any time scale: whole days since 1980-01-06, and seconds into the day. */
export interface DayTime {
  readonly day: number;
  readonly second: number;
}

/** Brings the seconds into 0-86400, carrying into the date. */
export function carry(day: number, second: number): DayTime {
  const days = Math.floor(second / DAY);
  const rest = second - days * DAY;
  return rest >= DAY ? { day: day + days + 1, second: 0 } : { day: day + days, second: rest };
}

export function dateOf(day: number): Date {
  return new Date((day + GPS_EPOCH_UNIX_DAY) * DAY * 1000);
}

/** Caches the last two dates, because a time series formats the same date many times. */
const recentDates = [0, 1].map(() => ({ day: Number.NaN, text: "" }));

export function isoDate(day: number): string {
  const recent = recentDates[day & 1];
  if (recent.day !== day) [recent.day, recent.text] = [day, dateOf(day).toISOString().slice(0, -14)];
  return recent.text;
}

/** Days since 1980-01-06, or null for a date such as 30 February. */
export function dayOf(year: number, month: number, dayOfMonth: number): number | null {
  const date = new Date(Date.UTC(year, month - 1, dayOfMonth));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === dayOfMonth;
  return exists ? date.getTime() / (DAY * 1000) - GPS_EPOCH_UNIX_DAY : null;
}

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
const TWO_DIGITS = Array.from({ length: 62 }, (_, value) => String(value).padStart(2, "0"));

/** ISO 8601 without a zone. `dayLength` is 86401 or 86399 on a day that ends with a leap second. */
export function formatIso(time: DayTime, decimals: number, dayLength = DAY): string {
  const perSecond = POWERS_OF_TEN[decimals];
  let ticks = Math.round(time.second * perSecond);
  if (ticks >= dayLength * perSecond) {
    if (dayLength === DAY) return formatIso({ day: time.day + 1, second: 0 }, decimals);
    // Rounding up over a leap second would pair the new day with the old day's UT1-UTC.
    ticks = dayLength * perSecond - 1;
  }
  const whole = Math.floor(ticks / perSecond);
  const minutes = Math.min(Math.floor(whole / 60), 1439);
  const clock = `${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}:${TWO_DIGITS[whole - minutes * 60]}`;
  return `${isoDate(time.day)}T${clock}${decimals > 0 ? `.${String(perSecond + ticks - whole * perSecond).slice(1)}` : ""}`;
}

/** GPS time as an ISO 8601 date and time with no zone, or null if the week is unknown. */
export function calendarTime({ week, tow }: MessageTime): string | null {
  return week === null ? null : formatIso(carry(week * 7, tow), 0);
}
