import { DAY, GPS_EPOCH_MJD } from "../time/gps-time.js";
import { type IersValues, readFinalsRow } from "./finals.js";
import { isComment, isEmptyRow, looksLikeData, plainText } from "./scanning/lines.js";
import { plainNumber } from "./scanning/spreadsheet.js";

// The tables that --iers takes: finals2000A, C04 text, the IERS's CSV and Celestrak's. Each line shows which it is.

/** `second` is the time of day, since a row may be at noon. */
export type IersRow = IersValues & { readonly second: number };

const HEADINGS = [/^mjd$/, /^(x|x_?pole|xp|pm_?x)$/, /^(y|y_?pole|yp|pm_?y)$/, /^ut1[-_]?utc$/];
/** Year, month, day, perhaps the hour; then MJD, x, y and UT1-UTC. */
const C04 = /^\s*\d{4}\s+\d\d?\s+\d\d?\s+(?:\d\d?\s+)?(\d{5}(?:\.\d+)?)\s+(-?\d?\.\d+)\s+(-?\d?\.\d+)\s+(-?\d?\.\d+)\s/;

function cellsOf(line: string): string[] {
  const delimiter = [";", "\t"].find((each) => line.includes(each)) ?? ",";
  const text = line.replace(/^"([^"]*)"$/, "$1").replace(/"([^"]*)"/g, (_, cell: string) => plainNumber(cell));
  return text.split(delimiter).map((cell) => plainNumber(cell.trim()));
}

/** A line's last cell may have been cut short, so it is trusted only if it is also the heading's last. */
function readCells(cells: readonly string[], columns: readonly number[], width: number): number[] | "blank" | null {
  // An MJD has five digits, so a comma or point after the second digit separates thousands.
  const wanted = columns.map((column, at) =>
    at === 0 ? cells[column]?.replace(/^(\d\d)\.(\d{3})$/, "$1$2") : cells[column],
  );
  if (cells.length < Math.min(width, Math.max(...columns) + 2)) return null;
  return /^\d/.test(wanted[0]) && wanted.includes("") ? "blank" : wanted.map((cell) => Number(cell || Number.NaN));
}

/** Rows by their day since 1980-01-06; and the numbers of the lines that were meant as rows and can't be read. */
export function readIersTable(text: string): { rows: Map<number, IersRow>; damagedLines: number[] } {
  const rows = new Map<number, IersRow>();
  const damagedLines = [] as number[];
  let heading: { columns: number[]; width: number } | null = null;
  text.split(/\r\n?|\n/).forEach((saved, index) => {
    const line = plainText(saved.slice(0, 1000));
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
      : (readFinalsRow(line) ??
        C04.exec(
          line
            .replace(/[;"]/g, " ")
            .replace(line.includes(".") ? /,/g : /;/g, " ")
            .replaceAll(",", "."),
        )
          ?.slice(1)
          .map(Number));
    if (values === "blank") return;
    const [mjd, xp, yp, ut1MinusUtc] = values ?? [];
    if (mjd > 30000 && mjd < 110000 && Math.abs(xp) < 2 && Math.abs(yp) < 2 && Math.abs(ut1MinusUtc) < 10) {
      rows.set(Math.floor(mjd) - GPS_EPOCH_MJD, { second: Math.round((mjd % 1) * DAY), ut1MinusUtc, xp, yp });
    } else if (/\d{5}\.00|\.\d{5}/.test(line) || looksLikeData(line, cellsOf(line))) damagedLines.push(index + 1);
  });
  return { rows, damagedLines };
}
