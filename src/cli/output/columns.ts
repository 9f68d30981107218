import { formatGps, type MessageTime } from "../../time/gps-time.js";
import type { Output } from "../io/output.js";
import type { Rows } from "./rows.js";
import { type Column, Table } from "./table.js";

/** A table column with the function that makes its cell from a row. */
export type RowColumn<Row> = Column & { cell(row: Row): string };

export function numberColumn<Row>(
  title: string,
  unit: string,
  key: keyof Row,
  decimals: number,
  scale = 1,
): RowColumn<Row> {
  const cell = (row: Row): string => (typeof row[key] === "number" ? (scale * row[key]).toFixed(decimals) : "-");
  return { title, unit, alignRight: true, cell };
}

export const GPS_TIME: RowColumn<MessageTime> = { title: "GPS time", unit: "week:s", width: 11, cell: formatGps };
export const UTC_TIME: RowColumn<{ utc: string }> = {
  title: "UTC",
  cell: ({ utc }) => utc.replace("T", " ").slice(0, -1),
};
export const SATELLITE: RowColumn<{ sat: string }> = { title: "sat", cell: ({ sat }) => sat };

export function columnRows<Row>(output: Output, columns: readonly RowColumn<Row>[]): Rows<Row> {
  const table = new Table(output, columns);
  return {
    add: (row) => table.add(columns.map(({ cell }) => cell(row))),
    flush(): void {
      table.show();
      output.flush();
    },
  };
}
