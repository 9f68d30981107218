import { LAST_WEEK, WEEK, wrapWeek } from "../../time/gps-time.js";
import type { Sink } from "../sink.js";
import { type FoundMessage, findMessage } from "./spelling.js";

/** A line of a text log, taken apart. */
export interface Row {
  readonly text: string;
  readonly message: FoundMessage | null;
  /** Without quotes and padding. The message is one cell, at `messageAt`. */
  readonly cells: readonly string[];
  readonly messageAt: number;
}

/** One program's way of writing lines. It returns false for a row that isn't its own. */
export type Dialect = (row: Row) => boolean;
export type OpenDialect = (sink: Sink) => Dialect;

export const NOT_CNAV = "messages of other signals";
const MARK = "\0";
/** No log has more columns; a longer line isn't split. */
const MAX_ROW = 8192;

/** A comma may be a decimal mark, so the delimiter is the one that stands next to the message. */
function delimiterOf(line: string): RegExp {
  const mark = line.indexOf(MARK);
  const beside =
    mark < 0
      ? line
      : (/[^\w.]*$/.exec(line.slice(Math.max(0, mark - 16), mark))?.[0] ?? "") || line.slice(mark, mark + 4);
  const delimiter = ["\t", ";", "|", ","].find((each) => beside.includes(each));
  return delimiter ? new RegExp(`[${delimiter}]`) : /\s+/;
}

function splitCells(line: string): string[] {
  const bare = line
    .trimEnd()
    .replace(/^ +/, "")
    .replace(/^"([^"]*)"$/, "$1");
  // Quoted cells are set aside, so that a delimiter inside one doesn't split it.
  const quotes: string[] = [];
  const masked = bare.replace(/=?"([^"]*)"/g, (_, inner: string) =>
    inner.includes(MARK) ? inner : `"${quotes.push(inner) - 1}"`,
  );
  return masked.split(delimiterOf(masked)).map((cell) =>
    cell
      .replace(/"(\d+)"/g, (_, index) => quotes[index] ?? "")
      .trim()
      .replace(/^'|'$/g, ""),
  );
}

export function parseRow(text: string): Row {
  const message = findMessage(text);
  const marked = message ? `${text.slice(0, message.start)}${MARK}${text.slice(message.end)}` : text;
  const cells = marked.length <= MAX_ROW ? splitCells(marked) : [];
  return { text, message, cells, messageAt: cells.findIndex((cell) => cell.includes(MARK)) };
}

/** A number with either decimal mark; NaN for anything else. */
function numberIn(cell: string | undefined): number {
  return cell !== undefined && /^\+?\d+([.,]\d*)?(e[+-]?\d+)?$/i.test(cell)
    ? Number(cell.replace(",", "."))
    : Number.NaN;
}

/** A whole number; NaN for anything else. */
export function wholeIn(cell: string | undefined): number {
  return Number.isInteger(numberIn(cell)) ? numberIn(cell) : Number.NaN;
}

function withoutThousandsMark(cell: string | undefined): string | undefined {
  return cell?.replace(/^([1-9]\d{0,2})[,.'’\s](\d{3})(?![\de])/i, "$1$2");
}

/** A week number, perhaps with its thousands marked; NaN for anything else. */
export function weekIn(cell: string | undefined): number {
  const week = wholeIn(withoutThousandsMark(cell));
  return week <= LAST_WEEK ? week : Number.NaN;
}

/** A second of the week; NaN for anything else. "370.800" is 370800 if that is nearer to the message's own `tow`. */
export function secondIn(cell: string | undefined, tow: number): number {
  const readings = [cell, withoutThousandsMark(cell)].map(numberIn).filter((second) => second <= WEEK);
  return readings.sort((a, b) => Math.abs(wrapWeek(a - tow)) - Math.abs(wrapWeek(b - tow)))[0] ?? Number.NaN;
}
