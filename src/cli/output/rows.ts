import { asciiJson, csvText } from "../../util/text.js";
import type { Output } from "../io/output.js";
import type { Flags } from "../reading.js";

/** Records on their way to standard output. */
export interface Rows<Row> {
  add(row: Row): void;
  /** Sends on all that has been added. */
  flush(): void;
}

export function textRows<Row>(output: Output, text: (row: Row) => string): Rows<Row> {
  return { add: (row) => output.write(text(row)), flush: () => output.flush() };
}

const PLAIN = /^\w[\w.:-]{0,200}$/;

/** Lists and objects are JSON. A cell with a comma or a quote is quoted (RFC 4180). */
export function csvCell(value: unknown): string {
  if (typeof value === "number" || typeof value === "boolean") return JSON.stringify(value);
  if (value === null || value === undefined) return "";
  if (typeof value === "string" && PLAIN.test(value)) return value;
  const text = typeof value === "string" ? csvText(value) : asciiJson(value);
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The heading waits for the first row or flush, so that a command that fails prints nothing. */
export function csvRows<Row extends object>(output: Output, keys: readonly string[]): Rows<Row> {
  let heading = `${keys.join()}\n`;
  const printAfterHeading = (text: string): void => {
    output.write(heading + text);
    heading = "";
  };
  return {
    add: (row) => printAfterHeading(`${keys.map((key) => csvCell(Reflect.get(row, key))).join()}\n`),
    flush(): void {
      printAfterHeading("");
      output.flush();
    },
  };
}

/** JSON Lines, CSV with those `keys` as its columns, or else the form for people. */
export function openRows<Row extends object>(
  output: Output,
  flags: Flags,
  keys: readonly string[],
  forPeople: Rows<Row>,
): Rows<Row> {
  if (flags.json) return textRows(output, (row) => `${asciiJson(row)}\n`);
  return flags.csv ? csvRows(output, keys) : forPeople;
}
