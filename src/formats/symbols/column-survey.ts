import type { Soft } from "../../fec/symbol-buffer.js";
import type { Reading } from "./decoder.js";

/** Rows with more numbers than this are no table, but one series that is broken into lines. */
export const MAX_COLUMNS = 32;
/** Data and noise change sign at least once in so many rows; a time or a Doppler shift doesn't. */
const LIVELY = 100;

export type ColumnChoice = Omit<Reading, "prompts">;

/** Watches rows of numbers for the columns that could carry symbols. */
export class ColumnSurvey {
  private readonly columns: { least: number; most: number; last: number; changes: number }[];
  private rows = 0;

  constructor(width: number) {
    this.columns = Array.from({ length: width }, () => ({
      least: Number.POSITIVE_INFINITY,
      most: Number.NEGATIVE_INFINITY,
      last: 0,
      changes: 0,
    }));
  }

  add(rows: Soft): void {
    const { columns } = this;
    for (let at = 0; at < rows.length; this.rows++) {
      for (const column of columns) {
        const value = rows[at++];
        if (value < column.least) column.least = value;
        if (value > column.most) column.most = value;
        if (value * column.last < 0) column.changes++;
        column.last = value;
      }
    }
  }

  /** Each column that has values on both sides of a usual centre, and each pair of neighbours that may be I and Q. */
  get choices(): ColumnChoice[] {
    const isLively = (index: number): boolean => (this.columns[index]?.changes ?? 0) * LIVELY > this.rows;
    return this.columns.flatMap(({ least, most }, index) => {
      const centre = least < 0 ? 0 : most === 1 ? 0.5 : most <= 255 ? 128 : Number.NaN;
      const alone = least < centre && centre < most ? [{ columns: [index], centre }] : [];
      return isLively(index) && isLively(index + 1) ? [...alone, { columns: [index, index + 1], centre: 0 }] : alone;
    });
  }
}
