import { isBuiltIn, wrongTypeError } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";
import { carry, type DayTime, dayOf } from "./calendar.js";
import { DAY, GPS_EPOCH_UNIX_DAY, type GpsTime, LAST_WEEK, toSeconds, WEEK } from "./gps-time.js";

/** GPS time, a `Date`, milliseconds since 1970, or text: `WEEK:SECONDS` (GPS), ISO 8601 with a zone, or `now`. */
export type TimeInput = GpsTime | Date | number | string;

/** A UTC time stays a `DayTime` until broadcast UTC parameters are available to convert it to GPS time. */
export type ParsedTime = GpsTime | DayTime;

const WEEK_AND_SECONDS = /^(\d+)\s*:\s*(\d+(?:[.,]\d+)?)$/;
const ISO_8601 =
  /^(\d{4})-?(\d\d)-?(\d\d)(?:(?:T|\s+)(\d\d):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;
const FORMS = "write WEEK:SECONDS in GPS time (2380:372600), UTC with its zone (2025-08-21T07:29:42Z), or now";

export function isGpsTime(time: ParsedTime): time is GpsTime {
  return "week" in time;
}

/** Seconds since the GPS epoch. For a UTC time this ignores leap seconds, so it is too small by GPS-UTC. */
export function roughSeconds(time: ParsedTime): number {
  return isGpsTime(time) ? toSeconds(time) : time.day * DAY + time.second;
}

export function parseTime(input: TimeInput): ParsedTime {
  if (isBuiltIn(input, "Date")) return fromDate(input as Date);
  if (typeof input === "number") return fromMilliseconds(input);
  if (typeof input !== "string") {
    if (typeof input !== "object" || input === null || !("tow" in input))
      throw wrongTypeError("a time: a Date, Date.now(), a { week, tow } or a text", input);
    return checked(input);
  }
  const text = input.trim();
  if (text.toLowerCase() === "now") return fromClock();
  if (/^[012]?\d:[0-5]\d$/.test(text)) throw timeError(text, `it looks like a time of day; ${FORMS}`);
  const gps = WEEK_AND_SECONDS.exec(text);
  if (gps && /^[1-9]\d{0,2},\d{3}$/.test(gps[2])) {
    throw timeError(text, "the comma could mark decimals or thousands; use a point, or leave it out");
  }
  if (gps) return checked({ week: Number(gps[1]), tow: decimal(gps[2]) }, text);
  const iso = ISO_8601.exec(text);
  if (!iso) throw timeError(text, FORMS);
  return fromIso(iso, text);
}

function fromClock(): ParsedTime {
  const now = new Date(Date.now());
  try {
    return fromDate(now);
  } catch {
    throw timeError(
      "now",
      `this computer's clock reads ${now.toISOString()}, which is outside GPS time; set the clock`,
    );
  }
}

function timeError(text: string, why: string): UsageError {
  return new UsageError(`can't use ${quoted(text)} as a time: ${why}`);
}

function decimal(text: string): number {
  return Number(text.replace(",", "."));
}

function checked({ week, tow }: GpsTime, text?: string): GpsTime {
  if (!Number.isInteger(week) || week < 0 || week > LAST_WEEK) {
    throw timeError(text ?? `${week}:${tow}`, `the week is a whole number from 0 to ${LAST_WEEK}`);
  }
  if (!(Number.isFinite(tow) && tow >= 0 && tow < WEEK))
    throw timeError(text ?? `${week}:${tow}`, `the seconds run from 0 to under ${WEEK}`);
  return { week, tow };
}

/** A count of seconds passed by mistake would fall before 1980, so it is refused rather than guessed at. */
function fromMilliseconds(milliseconds: number): DayTime {
  const unixDay = Math.floor(milliseconds / (DAY * 1000));
  const day = unixDay - GPS_EPOCH_UNIX_DAY;
  const expected = "a number is milliseconds since 1970, as Date.now() gives, for a time from 1980 to 2136";
  if (!(day >= 0 && day < (LAST_WEEK + 1) * 7)) throw timeError(String(milliseconds), expected);
  return { day, second: (milliseconds - unixDay * DAY * 1000) / 1000 };
}

function fromDate(date: Date): DayTime {
  if (Number.isNaN(date.getTime())) throw timeError(String(date), FORMS);
  return fromMilliseconds(date.getTime());
}

function fromIso(match: RegExpExecArray, text: string): DayTime {
  const [, year, month, dayOfMonth, hour, minute, second = "0", zone] = match;
  const day = dayOf(Number(year), Number(month), Number(dayOfMonth));
  if (day === null) throw timeError(text, "there is no such date");
  if (day < 0 || day >= (LAST_WEEK + 1) * 7) throw timeError(text, "CNAV's weeks run from 1980 to 2136");
  if (!hour)
    throw timeError(text, `it has no time of day; for midnight write ${year}-${month}-${dayOfMonth}T00:00:00Z`);
  if (!zone) throw timeError(text, "it has no zone; add Z for UTC, or an offset such as +02:00");
  const seconds = decimal(second);
  if (Number(hour) > 23 || Number(minute) > 59 || seconds >= 61) throw timeError(text, "there is no such time of day");
  const start = carry(day, (Number(hour) * 60 + Number(minute) - zoneMinutes(zone, text)) * 60);
  if (seconds >= 60 && start.second !== DAY - 60) throw timeError(text, "second 60 can only follow 23:59:59 UTC");
  return { day: start.day, second: start.second + seconds };
}

function zoneMinutes(zone: string, text: string): number {
  const [, sign, hours = "0", minutes = "0"] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  if (Number(hours) > 14 || Number(minutes) > 59) throw timeError(text, "there is no such zone");
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}
