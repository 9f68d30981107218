// The IERS's two leap-second list formats: leap-seconds.list, which tzdata also ships, and Leap_Second.dat.

import { dateOf, dayOf, isoDate } from "../time/calendar.js";
import { DAY, GPS_EPOCH_MJD, LAST_WEEK } from "../time/gps-time.js";
import { BUILT_IN_LIST, type LeapSecondList, listedCount, TAI_MINUS_GPS } from "../time/leap-list.js";
import type { LeapSecond } from "../time/utc.js";
import { type Chunk, requireBytes } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { printable, quoted } from "../util/text.js";
import { decodeText } from "./scanning/encoding.js";
import { isEmptyRow, plainText } from "./scanning/lines.js";

const MONTHS = "january february march april may june july august september october november december".split(" ");
/** leap-seconds.list counts seconds from 1900-01-01, which is this many days before the GPS epoch. */
const NTP_EPOCH_DAYS = 29224;
/** From 1972 to the end of CNAV's weeks, in days since the GPS epoch. */
const FIRST_DAY = -2927;
const LAST_DAY = 7 * LAST_WEEK;

/** `count` is GPS-UTC in seconds, from the start of `day`. */
interface Row {
  readonly day: number;
  readonly count: number;
}

function dayOfNtp(seconds: number): number {
  return seconds / DAY - NTP_EPOCH_DAYS;
}

function parseExpiry(line: string): number | null {
  const [, seconds] = /^#@\s*(\d+)/.exec(line) ?? [];
  if (seconds) return Math.floor(dayOfNtp(Number(seconds)));
  const [, day, month, year] = /^#.*file expires on:?\s+(\d+)\s+([a-z]+)\s+(\d{4})/i.exec(line) ?? [];
  return year ? dayOf(Number(year), MONTHS.indexOf(month.toLowerCase()) + 1, Number(day)) : null;
}

/** Returns the row's values, or a text that says why the cells are not a row of the table. */
function parseRow(cells: readonly string[], before: Row | undefined): Row | string {
  const numbers = cells.map((cell) => Number(cell.replace(",", ".")));
  if ((numbers.length !== 2 && numbers.length !== 5) || !numbers.every(Number.isInteger))
    return "expected seconds since 1900 and TAI-UTC; or MJD, day, month, year and TAI-UTC";
  const [date, dayOfMonth, month, year] = numbers;
  const day = numbers.length === 2 ? dayOfNtp(date) : date - GPS_EPOCH_MJD;
  const count = numbers[numbers.length - 1] - TAI_MINUS_GPS;
  if (!Number.isInteger(day) || day < FIRST_DAY || day > LAST_DAY)
    return "its date is not a midnight from 1972 to 2136";
  if (numbers.length === 5 && dayOf(year, month, dayOfMonth) !== day) return "its MJD and its date differ";
  if (Math.abs(count) > 127) return "its TAI-UTC is beyond what GPS can broadcast";
  if (before && day <= before.day) return "its date is not after the previous row's";
  if (before && Math.abs(count - before.count) !== 1) return "its TAI-UTC is not one second from the previous row's";
  return { day, count };
}

/** The built-in list fills in the time before a list's first row, and after its expiry. */
function listOfRows(rows: readonly Row[], expires: number): LeapSecondList {
  const { leaps } = BUILT_IN_LIST;
  const stated = rows.map(({ day, count }, index) => ({
    day,
    before: rows[index - 1]?.count ?? listedCount(BUILT_IN_LIST, day - 1),
    after: count,
  }));
  const lastDay = Math.max(expires - 1, rows[rows.length - 1].day);
  const all = [...leaps.filter(({ day }) => day < rows[0].day), ...stated, ...leaps.filter(({ day }) => day > lastDay)];
  return {
    leaps: all.filter((leap, index) => index === 0 || leap.before !== leap.after),
    expires: Math.max(expires, BUILT_IN_LIST.expires),
    overrulesUntil: expires,
  };
}

/**
 * Refuses a list that lacks a real leap second between its first row and its expiry, as a cut download does. Returns
 * the day until which the list can be relied on. An export of a simulated broadcast may rightly lack some.
 */
function checkComplete(rows: readonly Row[], expires: number, text: string, name: string): number {
  const missing = BUILT_IN_LIST.leaps.find(
    ({ day }) => day > rows[0].day && day < expires && !rows.some((row) => row.day === day),
  );
  if (!missing) return expires;
  if (text.includes(EXPORTED_BY)) {
    const statedRows = ROW_COUNT.exec(text)?.[1];
    if (statedRows === undefined) {
      // Older exports don't state their length. One with only real rows may have been cut, so it ends where they do.
      const isReal = ({ day, count }: Row): boolean =>
        day === FIRST_DAY || BUILT_IN_LIST.leaps.some((leap) => leap.day === day && leap.after === count);
      return rows.every(isReal) ? missing.day : expires;
    }
    if (rows.length >= Number(statedRows)) return expires;
  }
  const leap = `the leap second of ${isoDate(missing.day - 1)} (TAI-UTC ${missing.after + TAI_MINUS_GPS} s from ${isoDate(missing.day)})`;
  throw new UsageError(`${printable(name)} lacks ${leap}, which is before its expiry; it may have been cut short`);
}

/**
 * Reads `leap-seconds.list` or `Leap_Second.dat`, for the option `leapSeconds`.
 * Throws `UsageError`, naming the line, if the list is malformed; or naming the leap second, if it lacks a real one.
 */
export function readLeapSeconds(text: Chunk, name = "the leap-second list"): LeapSecondList {
  const lines = (typeof text === "string" ? text : decodeText(requireBytes(text))).split(/\r\n?|\n/);
  const rows: Row[] = [];
  let expires: number | null = null;
  for (const [index, rawLine] of lines.entries()) {
    const line = plainText(rawLine).replaceAll('"', "").trim();
    expires ??= parseExpiry(line);
    const data = line.replace(/#.*/, "").trim();
    if (isEmptyRow(data)) continue;
    if (/^(Leap|Expires)\s+\d{4}\s/.test(data))
      throw new UsageError(
        `${printable(name)} is tzdata's "leapseconds" file, which is not read; give leap-seconds.list from the same folder`,
      );
    const row = parseRow(data.split(/[\s;]+/), rows.at(-1));
    if (typeof row === "string")
      throw new UsageError(`${printable(name)}, line ${index + 1}: ${quoted(line)} is not a leap-second row: ${row}`);
    rows.push(row);
  }
  if (rows.length === 0) throw new UsageError(`${printable(name)} has no row of leap seconds`);
  const example = '"#  File expires on 28 June 2027"';
  if (expires === null)
    throw new UsageError(`${printable(name)} doesn't say when it expires; it needs a line such as ${example}`);
  return listOfRows(rows, checkComplete(rows, expires, lines.join("\n"), name));
}

const EXPORTED_BY = "written by l5-cnav";
/** An exported list states its length, so that a cut copy can be told from a simulator's own leap seconds. */
const ROW_COUNT = /Number of rows: (\d+)/;

/** The first line of an exported list, by which it is recognised later. */
export const EXPORTED_LIST_TITLE = `#  TAI-UTC from the start of each day listed, ${EXPORTED_BY} from the CNAV broadcast`;

/** Formats the leap seconds in the layout of Leap_Second.dat. */
export function writeLeapSeconds(leaps: readonly LeapSecond[], expires: number): string {
  const row = (day: number, count: number): string => {
    const date = dateOf(day);
    const mjd = (day + GPS_EPOCH_MJD).toFixed(1);
    const cells = [mjd, date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCFullYear(), count + TAI_MINUS_GPS];
    return cells.map((cell, at) => `${cell}`.padStart([11, 5, 3, 5, 9][at])).join("");
  };
  const expiry = dateOf(expires);
  const month = MONTHS[expiry.getUTCMonth()].replace(/^./, (letter) => letter.toUpperCase());
  const heading = [
    EXPORTED_LIST_TITLE,
    `#  Number of rows: ${leaps.length + 1}`,
    "#",
    `#  File expires on ${expiry.getUTCDate()} ${month} ${expiry.getUTCFullYear()}`,
    "#",
    "#      MJD  day month year  TAI-UTC (s)",
  ];
  return `${[...heading, row(FIRST_DAY, leaps[0].before), ...leaps.map(({ day, after }) => row(day, after))].join("\n")}\n`;
}
