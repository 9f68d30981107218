import { DAY, GPS_EPOCH_MJD } from "../time/gps-time.js";
import { isUtcContinuous } from "../time/leap-list.js";
import { type IersValues, readFinalsRow } from "./finals.js";
import { isComment, isEmptyRow, looksLikeData, plainText } from "./scanning/lines.js";
import { plainNumber } from "./scanning/spreadsheet.js";

// Reads IERS tables: finals2000A, C04 text, Bulletin A text, and CSV. The format is detected line by line.

/** `second` is the time of day, since a row may be at noon. */
export type IersRow = IersValues & { readonly second: number };

export const MAX_IERS_TABLE_MIB = 32;

const HEADINGS = [/^mjd$/, /^(x|x_?pole|xp|pm_?x)$/, /^(y|y_?pole|yp|pm_?y)$/, /^ut1[-_]?utc$/];
/** Year, month, day, perhaps the hour; then MJD, x, y and UT1-UTC. */
const C04 =
  /^\s*\d{4}\s+\d\d?\s+\d\d?\s+(?:\d\d?\s+)?(\d{5}(?:\.\d+)?)\s+(-?\d?\.\d+)\s+(-?\d?\.\d+)\s+(-?\d{0,4}\.\d+)\s/;

/** Bulletin A's rows start with a date, whose year may have one digit, and an MJD. A number may lack its leading 0, or the space before its sign. */
const DATE_AND_MJD = String.raw`^\s*(?:\d\d?|\d{4})\s+\d\d?\s+\d\d?\s+(\d{5})`;
const VALUE = String.raw`\s*(-?\d?\.\d{4,7})`;
/** UT1-UTC up to its decimal point. Without leap seconds it can have several digits, which never follow another digit. */
const WHOLE_SECONDS = String.raw`-?(?:\d?|(?<!\d)\d{2,4})\.`;
const UT1 = String.raw`\s*(${WHOLE_SECONDS}\d{4,7})`;
const ERROR = String.raw`\s+\d?\.\d+`;
const BULLETIN_MEASURED = new RegExp(`${DATE_AND_MJD}${VALUE}${ERROR}${VALUE}${ERROR}${UT1}${ERROR}\\s*$`);
const BULLETIN_PREDICTED = new RegExp(
  String.raw`(?=^\s*\d{4}\s)${DATE_AND_MJD}${VALUE}${VALUE}\s*(${WHOLE_SECONDS}\d{5})\s*$`,
);
/** Bulletin A's final values, which are older than its measured rows, have a short year and no error columns. */
const BULLETIN_FINAL = new RegExp(String.raw`(?=^\s*\d\d?\s)${DATE_AND_MJD}${VALUE}${VALUE}${UT1}\s*$`);
const IS_BULLETIN = /COMBINED EARTH ORIENTATION PARAMETERS/i;
/** Polar motion never approaches this, so a table with larger values is in mas and ms, as Bulletin B is. */
const MAX_POLE_ARCSEC = 2;
/** In seconds, a larger |UT1-UTC| marks a damaged row. The second limit is the CGPM's for continuous UTC. */
const MAX_UT1_MINUS_UTC = { withLeapSeconds: 10, continuous: 3600 };

function readTextRow(line: string): number[] | undefined {
  const spaced = line
    .replace(/[;"]/g, " ")
    .replace(line.includes(".") ? /,/g : /;/g, " ")
    .replaceAll(",", ".");
  return (BULLETIN_MEASURED.exec(spaced) ?? BULLETIN_PREDICTED.exec(spaced) ?? C04.exec(spaced))?.slice(1).map(Number);
}

function cellsOf(line: string): string[] {
  const delimiter = [";", "\t"].find((each) => line.includes(each)) ?? ",";
  const text = line.replace(/^"([^"]*)"$/, "$1").replace(/"([^"]*)"/g, (_, cell: string) => plainNumber(cell));
  return text.split(delimiter).map((cell) => plainNumber(cell.trim()));
}

/** A line's last cell may be truncated, so it is used only if it is also in the heading's last column. */
function readCells(cells: readonly string[], columns: readonly number[], width: number): number[] | "blank" | null {
  // An MJD has five digits, so a comma or point after the second digit separates thousands.
  const wanted = columns.map((column, at) =>
    at === 0 ? cells[column]?.replace(/^(\d\d)\.(\d{3})$/, "$1$2") : cells[column],
  );
  if (cells.length < Math.min(width, Math.max(...columns) + 2)) return null;
  return /^\d/.test(wanted[0]) && wanted.includes("") ? "blank" : wanted.map((cell) => Number(cell || Number.NaN));
}

/** Returns the rows, keyed by days since 1980-01-06, and the numbers of lines that look like rows but are invalid. */
export function readIersTable(text: string): { rows: Map<number, IersRow>; damagedLines: number[] } {
  const isBulletin = IS_BULLETIN.test(text.slice(0, 20_000).replaceAll(/\s+/g, " "));
  const found: { values: readonly number[]; lineNumber: number; hasHeading: boolean }[] = [];
  let heading: { columns: number[]; width: number } | null = null;
  text.split(/\r\n?|\n/).forEach((rawLine, index) => {
    const line = plainText(rawLine.slice(0, 1000));
    if (isEmptyRow(line)) return;
    if (/mjd/i.test(line)) {
      const names = cellsOf(line.toLowerCase()).map((cell) => cell.replace(/\(.*|[#\s]/g, ""));
      const columns = HEADINGS.map((pattern) => names.findIndex((name) => pattern.test(name)));
      heading = columns.includes(-1) ? null : { columns, width: names.length };
      return;
    }
    if (isComment(line)) return;
    const values = heading
      ? readCells(cellsOf(line), heading.columns, heading.width)
      : (readFinalsRow(line) ?? readTextRow(line));
    if (values === "blank") return;
    const looksLikeRow = isBulletin
      ? new RegExp(DATE_AND_MJD).test(line) && !BULLETIN_FINAL.test(line)
      : /\d{5}\.00|\.\d{5}/.test(line) || looksLikeData(line, cellsOf(line));
    if (looksLikeRow || values?.every(Number.isFinite))
      found.push({ values: values ?? [], lineNumber: index + 1, hasHeading: heading !== null });
  });

  const isLarge = ([, xp, yp]: readonly number[]): boolean => Math.max(Math.abs(xp), Math.abs(yp)) >= MAX_POLE_ARCSEC;
  const inCsv = found.filter(({ hasHeading }) => hasHeading);
  const isInMas = 2 * inCsv.filter(({ values }) => isLarge(values)).length > inCsv.length;
  const rows = new Map<number, IersRow>();
  const damagedLines: number[] = [];
  for (const { values, lineNumber, hasHeading } of found) {
    const isMas = hasHeading && isInMas;
    const [mjd, xp, yp, ut1MinusUtc] = values.map((value, at) => (isMas && at > 0 ? value / 1000 : value));
    const fits = Math.abs(xp) < MAX_POLE_ARCSEC && Math.abs(yp) < MAX_POLE_ARCSEC && isLarge(values) === isMas;
    const limit = MAX_UT1_MINUS_UTC[isUtcContinuous((mjd - GPS_EPOCH_MJD) * DAY) ? "continuous" : "withLeapSeconds"];
    if (fits && mjd > 30000 && mjd < 110000 && Math.abs(ut1MinusUtc) < limit)
      rows.set(Math.floor(mjd) - GPS_EPOCH_MJD, { second: Math.round((mjd % 1) * DAY), ut1MinusUtc, xp, yp });
    else damagedLines.push(lineNumber);
  }
  return { rows, damagedLines };
}
