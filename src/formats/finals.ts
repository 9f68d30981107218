// The IERS's finals2000A layout. Days count from 1980-01-06.
import { dateOf } from "../time/calendar.js";
import { GPS_EPOCH_MJD } from "../time/gps-time.js";

/** UT1-UTC in seconds, and polar motion in arcseconds. */
export interface IersValues {
  readonly ut1MinusUtc: number;
  readonly xp: number;
  readonly yp: number;
}

// Year, month, day, MJD; flag, xp and yp with their errors; flag and UT1-UTC. The columns' widths aren't relied on.
const NUMBER = String.raw`\s*(-?\d?\.\d{6})`;
const ERROR = String.raw`(?:\s*\d?\.\d{6})`;
const ROW = new RegExp(
  String.raw`^[\s\d]{0,12}?(\d{5})\.00\s+[IP]${NUMBER}${ERROR}${NUMBER}${ERROR}\s+[IP]\s*(-?\d{0,4}\.\d{7})`,
  "i",
);
const ROW_START = /^[\s\d]{0,12}?\d{5}\.00(.*)/;
const LINE_LENGTH = 187;
/** The largest magnitude that fits a column, leaving room for a sign. */
const MAX_COLUMN_VALUE = 9.999999;

/** Formats one row, or returns null if a value doesn't fit its columns. Errors are clamped to fit. */
export function finalsRow(
  day: number,
  { xp, yp, ut1MinusUtc }: IersValues,
  errors: { ut1: number; pole: number },
): string | null {
  if (![xp, yp, ut1MinusUtc].every((value) => Math.abs(value) <= MAX_COLUMN_VALUE)) return null;
  const date = dateOf(day);
  const fixed = (value: number, width: number, decimals: number): string => value.toFixed(decimals).padStart(width);
  const dateParts = [date.getUTCFullYear() % 100, date.getUTCMonth() + 1, date.getUTCDate()];
  const calendar = dateParts.map((part) => fixed(part, 2, 0)).join("");
  const [poleError, ut1Error] = [errors.pole, errors.ut1].map((error) => Math.min(error, MAX_COLUMN_VALUE));
  const pole = [xp, yp].map((value) => ` ${fixed(value, 9, 6)}${fixed(poleError, 9, 6)}`).join("");
  const ut1 = fixed(ut1MinusUtc, 10, 7) + fixed(ut1Error, 10, 7);
  const mjd = day + GPS_EPOCH_MJD;
  return mjd > 99_999 ? null : `${`${calendar} ${fixed(mjd, 8, 2)} P${pole}  P${ut1}`.padEnd(LINE_LENGTH)}\n`;
}

/** Returns [MJD, xp, yp, UT1-UTC]; "blank" for a date with no values yet, as at a table's end; otherwise null. */
export function readFinalsRow(line: string): number[] | "blank" | null {
  const start = line.slice(0, 100).replaceAll(",", ".").replaceAll('"', "");
  const rest = ROW_START.exec(start)?.[1];
  return ROW.exec(start)?.slice(1).map(Number) ?? (rest === undefined || /\d/.test(rest) ? null : "blank");
}

/** Returns the rows of `text` that `finalsRow` could have written, keyed by day. */
export function exportedFinalsRows(text: string): Map<number, string> {
  const own = text
    .split("\n")
    .filter((line) => line.length === LINE_LENGTH && /^.{16}P.{61} +$/.test(line) && ROW.test(line));
  return new Map(own.map((line) => [Number(line.slice(7, 15)) - GPS_EPOCH_MJD, `${line}\n`]));
}
