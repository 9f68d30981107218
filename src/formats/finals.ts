// The IERS's finals2000A layout. Days count from 1980-01-06.
import { dateOf } from "../time/calendar.js";
import { GPS_EPOCH_MJD } from "../time/gps-time.js";

/** Seconds and arcseconds. */
export interface IersValues {
  readonly ut1MinusUtc: number;
  readonly xp: number;
  readonly yp: number;
}

// Year, month, day, MJD; flag, xp and yp with their errors; flag and UT1-UTC. The columns' widths aren't relied on.
const NUMBER = String.raw`\s*(-?\d?\.\d{6})`;
const ERROR = String.raw`(?:\s*\d?\.\d{6})`;
const ROW = new RegExp(
  String.raw`^[\s\d]{0,12}?(\d{5})\.00\s+[IP]${NUMBER}${ERROR}${NUMBER}${ERROR}\s+[IP]\s*(-?\d?\.\d{7})`,
  "i",
);
const DATED = /^[\s\d]{0,12}?\d{5}\.00(.*)/;

const LINE_LENGTH = 187;

/** The largest size that a column holds with a sign before it. */
const LARGEST = 9.999999;

/** Null if a value is too large for its columns. An error that is too large is given as the largest that fits. */
export function finalsRow(
  day: number,
  { xp, yp, ut1MinusUtc }: IersValues,
  errors: { ut1: number; pole: number },
): string | null {
  if (![xp, yp, ut1MinusUtc].every((value) => Math.abs(value) <= LARGEST)) return null;
  const date = dateOf(day);
  const fixed = (value: number, width: number, decimals: number): string => value.toFixed(decimals).padStart(width);
  const calendar = [date.getUTCFullYear() % 100, date.getUTCMonth() + 1, date.getUTCDate()]
    .map((part) => fixed(part, 2, 0))
    .join("");
  const pole = [xp, yp].map((value) => ` ${fixed(value, 9, 6)}${fixed(Math.min(errors.pole, LARGEST), 9, 6)}`).join("");
  const ut1 = fixed(ut1MinusUtc, 10, 7) + fixed(Math.min(errors.ut1, LARGEST), 10, 7);
  const mjd = day + GPS_EPOCH_MJD;
  return mjd > 99_999 ? null : `${`${calendar} ${fixed(mjd, 8, 2)} P${pole}  P${ut1}`.padEnd(LINE_LENGTH)}\n`;
}

/** MJD, xp, yp and UT1-UTC; "blank" for the dates at a table's end that have no values yet; or null. */
export function readFinalsRow(line: string): number[] | "blank" | null {
  const start = line.slice(0, 100).replaceAll(",", ".").replaceAll('"', "");
  const rest = DATED.exec(start)?.[1];
  return ROW.exec(start)?.slice(1).map(Number) ?? (rest === undefined || /\d/.test(rest) ? null : "blank");
}

/** By day: the rows of a table that `finalsRow` could have written. */
export function ownFinalsRows(text: string): Map<number, string> {
  const own = text
    .split("\n")
    .filter((line) => line.length === LINE_LENGTH && /^.{16}P.{61} +$/.test(line) && ROW.test(line));
  return new Map(own.map((line) => [Number(line.slice(7, 15)) - GPS_EPOCH_MJD, `${line}\n`]));
}
