import type { InputLocation } from "../../messages/frame.js";
import { counted, quoted } from "../../util/text.js";
import type { Format, FormatOptions } from "../format.js";
import { asText } from "../scanning/encoding.js";
import {
  CR,
  isComment,
  isEmptyRow,
  LF,
  type LineHandler,
  LineSplitter,
  looksLikeData,
  plainText,
} from "../scanning/lines.js";
import { plainNumber } from "../scanning/spreadsheet.js";
import type { Reader, Sink } from "../sink.js";
import { MAX_COLUMNS } from "./column-survey.js";
import { type SymbolFinder, tableFinder } from "./finder.js";
import { eraseNonFinite } from "./symbols.js";

// Reads symbols or 1 ms prompts written as numbers in text: one per line, in columns, or as one long series.

const BATCH_VALUES = 1 << 14;
const LAYOUT_ROWS = 16;
/** "-0,53" may be two numbers, or one with a decimal comma. Such a row gets three columns, so that both are tried. */
const COMMA_PAIR = /^[+-]?\d+,[+-]?\d+(e[+-]?\d+)?$/i;
const NO_VALUE = /^[+-]?(nan|inf(inity)?|n\/?a)?$/i;

function cellsOf(line: string): string[] {
  const text = line
    .replace(/^"([^"]*)"$/, "$1")
    .replace(/"([^"]*)"/g, (_, cell: string) => plainNumber(cell.trim()).replace(/[,;\s]/g, ""))
    // Python's complex numbers: (1.5-2j).
    .replace(/\(([^()]*?[\d.])([+-][\d.][^()]*)j\)/g, (_, real, imaginary) =>
      line.includes(",") ? `${real},${imaginary}` : `${real} ${imaginary}`,
    )
    .replace(/^[\s[]+|[\s\]]+$/g, "");
  const commasAreDecimal = /[;\t|]/.test(text) || (text.includes(" ") && !/, | ,|[:.]\d.*,/.test(text));
  const candidates = commasAreDecimal ? [/[;|]/, /\t+/] : [/,/];
  const delimiter = candidates.find((each) => each.test(text)) ?? / +/;
  return text.split(delimiter).map((cell) => plainNumber(cell.trim()));
}

function numberIn(cell: string): number {
  return cell === "" || /^0[xob]/i.test(cell) ? Number.NaN : Number(cell);
}

const [SPACE, PLUS, MINUS, POINT, ZERO, LOWER_E] = [..." +-.0e"].map((character) => character.charCodeAt(0));

/** Appends the number at `start` to `values`, to a float's precision. Returns its end, or -1 if there is no number. */
function readDecimal(bytes: Uint8Array, start: number, values: number[]): number {
  let at = start;
  while (bytes[at] === SPACE) at++;
  const sign = bytes[at] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[at] === PLUS) at++;
  let value = 0;
  let divisor = 1;
  let digits = 0;
  let isFraction = false;
  for (; ; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      value = 10 * value + digit;
      digits++;
      if (isFraction) divisor *= 10;
    } else if (bytes[at] === POINT && !isFraction) isFraction = true;
    else break;
  }
  if (digits === 0) return -1;
  if ((bytes[at] | 0x20) === LOWER_E) {
    const text = String.fromCharCode(bytes[at + 1], bytes[at + 2], bytes[at + 3], bytes[at + 4]);
    const exponent = /^[+-]?\d+/.exec(text)?.[0];
    if (!exponent) return -1;
    at += 1 + exponent.length;
    divisor /= 10 ** Number(exponent);
  }
  values.push((sign * value) / divisor);
  return at;
}

interface NumberRow {
  readonly cells: readonly string[];
  readonly values: readonly number[];
  readonly location: InputLocation;
}

class NumberLines implements LineHandler {
  private finder: SymbolFinder | null = null;
  /** Rows buffered until the layout is chosen. The majority decides, so that one damaged row can't. */
  private firstRows: NumberRow[] = [];
  /** For each column, whether it holds numbers. */
  private numeric: boolean[] = [];
  private layout: "table" | "series" | "comma-pair" = "table";
  private values: number[] = [];
  private delimiter = 0;

  constructor(
    private readonly sink: Sink,
    private readonly options: FormatOptions,
  ) {}

  /**
   * The fast path, which parses a row of plain numbers directly from its bytes. It cuts the CPU time of `cnav decode`
   * on 600,000 rows of prompts (14 MB) from 3.6 s to 1.1 s.
   */
  quick(chunk: Uint8Array, start: number): number {
    if (!this.finder || this.layout !== "table") return -1;
    const { values, numeric, delimiter } = this;
    const before = values.length;
    let at = start;
    for (let column = 0; column < numeric.length && at >= 0; column++) {
      if (column > 0 && chunk[at++] !== delimiter) at = -1;
      else at = readDecimal(chunk, at, values);
    }
    if (chunk[at] !== LF && chunk[at] !== CR) {
      values.length = before;
      return -1;
    }
    if (values.length >= BATCH_VALUES) this.sendValues();
    return at;
  }

  line(rawLine: string): void {
    const text = plainText(rawLine).trim();
    if (isEmptyRow(text)) return;
    if (!this.finder) this.delimiter = (/[;\t|]/.exec(text) ?? /[, ]/.exec(text))?.[0].charCodeAt(0) ?? 0;
    const cells = isComment(text) ? [] : cellsOf(text);
    const values = cells.map(numberIn);
    const numbers = values.filter((value) => !Number.isNaN(value)).length;
    const isData =
      2 * numbers > cells.length - Number(!Number.isNaN(values[0])) ||
      looksLikeData(text, cells) ||
      (this.finder && (numbers > 0 || NO_VALUE.test(text)));
    const row = { cells, values, location: this.sink.frame.location };
    if (cells.length === 0 || !isData) this.sink.skipUnread("titles and comments", 1, text.length);
    else if (this.finder) this.addRow(row);
    else if (this.firstRows.push(row) === LAYOUT_ROWS || cells.length > BATCH_VALUES) this.chooseLayout();
  }

  flush(): void {
    this.sendValues();
    this.finder?.flush();
  }

  end(): void {
    if (this.firstRows.length > 0) this.chooseLayout();
    this.sendValues();
    this.finder?.end();
  }

  private chooseLayout(): void {
    const rows = this.firstRows.splice(0);
    const width = rows.map(({ cells }) => cells.length).sort((a, b) => a - b)[rows.length >> 1];
    const isTrueOfMost = (test: (row: NumberRow) => boolean): boolean => 2 * rows.filter(test).length > rows.length;
    if (width > MAX_COLUMNS) this.layout = "series";
    else if (isTrueOfMost(({ cells }) => COMMA_PAIR.test(cells.join()))) this.layout = "comma-pair";
    this.numeric = Array.from({ length: width }, (_, column) =>
      isTrueOfMost(({ values }) => !Number.isNaN(values[column] ?? Number.NaN)),
    );
    this.finder = tableFinder(this.sink, this.options, { table: width, series: 1, "comma-pair": 3 }[this.layout]);
    for (const row of rows) this.addRow(row);
  }

  /** A damaged row becomes erasures, so that later symbols keep their timing. */
  private addRow({ cells, values, location }: NumberRow): void {
    const { layout, numeric } = this;
    const invalid = cells.find((cell, at) => (numeric[at] ?? true) && Number.isNaN(values[at]) && !NO_VALUE.test(cell));
    const width = numeric.length;
    const widthFits = layout === "series" || (layout === "comma-pair" && cells.length === 1) || cells.length === width;
    if (!widthFits) this.sink.rejectAt(location, `the row has ${counted(cells.length, "column")}, not ${width}`);
    else if (invalid !== undefined) this.sink.rejectAt(location, `${quoted(invalid)} is not a number`);
    if (layout === "series")
      for (const value of cells.at(-1) === "" ? values.slice(0, -1) : values) this.values.push(value);
    else
      for (let column = 0; column < width; column++)
        this.values.push(widthFits && numeric[column] ? (values[column] ?? 0) : 0);
    if (layout === "comma-pair") this.values.push(Number(cells.join(".")) || 0);
    if (this.values.length >= BATCH_VALUES) this.sendValues();
  }

  private sendValues(): void {
    this.finder?.push(eraseNonFinite(new Float32Array(this.values), this.sink));
    this.values = [];
  }
}

export const numbers: Format<"numbers"> = {
  name: "numbers",
  isText: true,
  isSymbols: true,
  hasColumns: true,
  mightBeIn(text): boolean {
    const words = text.slice(-1000).split(/[\s,;|"]+/);
    return 3 * words.filter((word) => !Number.isNaN(numberIn(word))).length > words.length;
  },
  open(sink, options): Reader {
    const lines = new NumberLines(sink, options);
    const splitter = new LineSplitter(sink, lines);
    return asText({ push: (chunk) => splitter.push(chunk, 0), flush: () => lines.flush(), end: () => splitter.end() });
  },
};
