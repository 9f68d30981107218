import { LAST_WEEK, WEEK, wrapWeek } from "../../time/gps-time.js";
import type { Sink } from "../sink.js";
import { type FoundMessage, findMessage } from "./spelling.js";

/** A line of a text log, split into cells. */
export interface Row {
  readonly text: string;
  readonly message: FoundMessage | null;
  /** The cells, without quotes or padding. The message is one cell, at index `messageAt`. */
  readonly cells: readonly string[];
  readonly messageAt: number;
}

/** Reads one program's line format. Returns false if the row is not in that format. */
export type Dialect = (row: Row) => boolean;
export type OpenDialect = (sink: Sink) => Dialect;

export const NOT_CNAV = "messages of other signals";
const MESSAGE_PLACEHOLDER = "\0";
/** No real log has longer rows, so a longer line is not split into cells. */
const MAX_ROW_LENGTH = 8192;

/** A comma may be a decimal mark, so the delimiter is taken from next to the message. */
function delimiterOf(line: string): RegExp {
  const mark = line.indexOf(MESSAGE_PLACEHOLDER);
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
  // Replace quoted cells with placeholders, so that a delimiter inside one doesn't split it.
  const quotes: string[] = [];
  const masked = bare.replace(/=?"([^"]*)"/g, (_, inner: string) =>
    inner.includes(MESSAGE_PLACEHOLDER) ? inner : `"${quotes.push(inner) - 1}"`,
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
  const marked = message ? `${text.slice(0, message.start)}${MESSAGE_PLACEHOLDER}${text.slice(message.end)}` : text;
  const cells = marked.length <= MAX_ROW_LENGTH ? splitCells(marked) : [];
  return { text, message, cells, messageAt: cells.findIndex((cell) => cell.includes(MESSAGE_PLACEHOLDER)) };
}

/** Parses a number with a decimal point or comma. Returns NaN for anything else. */
function parseNumber(cell = ""): number {
  return /^\+?\d+([.,]\d*)?(e[+-]?\d+)?$/i.test(cell) ? Number(cell.replace(",", ".")) : Number.NaN;
}

/** Parses an integer. Returns NaN for anything else. */
export function parseInteger(cell: string | undefined): number {
  return Number.isInteger(parseNumber(cell)) ? parseNumber(cell) : Number.NaN;
}

function withoutThousandsSeparator(cell: string | undefined): string | undefined {
  return cell?.replace(/^([1-9]\d{0,2})[,.'’\s](\d{3})(?![\de])/i, "$1$2");
}

/** Parses a week number, which may have a thousands separator. Returns NaN for anything else. */
export function parseWeek(cell: string | undefined): number {
  const week = parseInteger(withoutThousandsSeparator(cell));
  return week <= LAST_WEEK ? week : Number.NaN;
}

/** Parses a second of the week, or returns NaN. "370.800" is 370800 if that is nearer to the message's `tow`. */
export function parseSecond(cell: string | undefined, tow: number): number {
  const readings = [cell, withoutThousandsSeparator(cell)].map(parseNumber).filter((second) => second <= WEEK);
  return readings.sort((a, b) => Math.abs(wrapWeek(a - tow)) - Math.abs(wrapWeek(b - tow)))[0] ?? Number.NaN;
}
