import type { Soft } from "../../fec/symbol-buffer.js";
import type { Interpretation } from "./decoder.js";

/** Rows with more numbers than this are treated as one series wrapped into lines, not as a table. */
export const MAX_COLUMNS = 32;
/** Data and noise change sign at least this often on average; a time or Doppler column doesn't. */
const MAX_ROWS_PER_SIGN_CHANGE = 100;

export type ColumnChoice = Omit<Interpretation, "prompts">;

/** Collects statistics on each column, to find those that could hold symbols. */
export class ColumnSurvey {
  private readonly columns: { min: number; max: number; previous: number; signChanges: number }[];
  private rows = 0;

  constructor(width: number) {
    const initial = { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY, previous: 0, signChanges: 0 };
    this.columns = Array.from({ length: width }, () => ({ ...initial }));
  }

  add(rows: Soft): void {
    const { columns } = this;
    for (let at = 0; at < rows.length; this.rows++) {
      for (const column of columns) {
        const value = rows[at++];
        if (value < column.min) column.min = value;
        if (value > column.max) column.max = value;
        if (value * column.previous < 0) column.signChanges++;
        column.previous = value;
      }
    }
  }

  /** The candidates: each column with values on both sides of 0, 0.5 or 128, and adjacent ones that may be I and Q. */
  get choices(): ColumnChoice[] {
    const minSignChanges = this.rows / MAX_ROWS_PER_SIGN_CHANGE;
    const oscillates = (index: number): boolean => (this.columns[index]?.signChanges ?? 0) > minSignChanges;
    return this.columns.flatMap(({ min, max }, index) => {
      const centre = min < 0 ? 0 : max === 1 ? 0.5 : max <= 255 ? 128 : Number.NaN;
      const single = min < centre && centre < max ? [{ columns: [index], centre }] : [];
      const mayBeIq = oscillates(index) && oscillates(index + 1);
      return mayBeIq ? [...single, { columns: [index, index + 1], centre: 0 }] : single;
    });
  }
}
