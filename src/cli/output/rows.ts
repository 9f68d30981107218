import { csvCell } from "../../export/csv-cell.js";
import { asciiJson } from "../../util/text.js";
import type { Output } from "../io/output.js";
import type { Flags } from "../reading.js";

/** Writes records to an `Output` in one format. */
export interface Rows<Row> {
  add(row: Row): void;
  /** Writes out the rows added so far. */
  flush(): void;
}

export function textRows<Row>(output: Output, text: (row: Row) => string): Rows<Row> {
  return { add: (row) => output.write(text(row)), flush: () => output.flush() };
}

/** The header is written with the first row or flush, so that a command that fails prints nothing. */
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

/** Chooses by the flags: JSON Lines, CSV with `keys` as its columns, or else the human-readable form. */
export function openRows<Row extends object>(
  output: Output,
  flags: Flags,
  keys: readonly string[],
  readable: Rows<Row>,
): Rows<Row> {
  if (flags.json) return textRows(output, (row) => `${asciiJson(row)}\n`);
  return flags.csv ? csvRows(output, keys) : readable;
}
