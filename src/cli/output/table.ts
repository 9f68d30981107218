import { printable } from "../../util/text.js";
import type { Output } from "../io/output.js";
import { splitLines } from "../io/terminal.js";

export interface Column {
  readonly title: string;
  readonly unit?: string;
  /** What to call the column in a sentence, if not its title. */
  readonly name?: string;
  readonly alignRight?: boolean;
  /** The minimum width, which leaves space for rows added after the heading is written. */
  readonly width?: number;
  /**
   * A narrow terminal drops columns in ascending order of this number. Columns with the same number go together.
   * The columns that the command is for have none, and are always shown.
   */
  readonly dropOrder?: number;
  /** Whether its text is broken into lines where a terminal has no room for it. */
  readonly wraps?: boolean;
  /** Splits a cell into lines, whatever the available width. */
  linesOf?(text: string): string[];
}

const GAP = "  ";
/** A column that wraps gets at least this width before others are dropped for it. */
const MIN_WRAPPED_WIDTH = 17;

/** The notes that each output has had, since a command may write many tables. */
const notesWritten = new WeakMap<Output, Set<string>>();

/** Names the columns that a terminal has no room for. It goes above the heading, since a live table has no end. */
export function noteHiddenColumns(output: Output, titles: readonly string[], remedy: string): void {
  const note = `Not shown: ${titles.join(", ")}. To see all columns, widen the terminal or ${remedy}.`;
  const written = notesWritten.get(output) ?? new Set();
  if (!written.has(note)) output.write(heading(output.wrap("", note), output.colours.dim));
  notesWritten.set(output, written.add(note));
}

/** Aligned columns. Their widths are set by the rows before the first `show`. */
export class Table {
  /** The columns that are shown, each with its index in a row. */
  private layout: { column: Column; at: number; width: number }[] | null = null;
  private rows: (readonly string[])[] = [];

  constructor(
    private readonly output: Output,
    private readonly columns: readonly Column[],
    private readonly maxWidth = output.width,
  ) {}

  add(cells: readonly string[]): void {
    if (this.rows.push(cells.map(printable)) >= 2000) this.show();
  }

  show(): void {
    const { output, columns, rows } = this;
    if (rows.length === 0) return;
    if (!this.layout) {
      const layout = this.computeLayout();
      this.layout = layout;
      const hidden = columns.filter((_, index) => !layout.some(({ at }) => at === index));
      if (hidden.length > 0)
        noteHiddenColumns(
          output,
          hidden.map(({ title, name = title }) => name),
          'add "| more"',
        );
      output.write(heading(this.lines(columns.map(({ title }) => title)), output.colours.bold));
      if (columns.some(({ unit }) => unit))
        output.write(heading(this.lines(columns.map(({ unit = "" }) => unit)), output.colours.dim));
    }
    for (const row of rows) output.write(this.lines(row));
    this.rows = [];
  }

  private computeLayout(): { column: Column; at: number; width: number }[] {
    let layout = this.columns.map((column, at) => {
      const { title, unit = "", width = 0, linesOf = (text) => [text] } = column;
      const texts = this.rows.flatMap((row) => linesOf(row[at]));
      return { column, at, width: Math.max(width, title.length, unit.length, ...texts.map(({ length }) => length)) };
    });
    const freeWidth = (): number =>
      layout.reduce(
        (left, { column, width }) => left - GAP.length - (column.wraps ? Math.min(width, MIN_WRAPPED_WIDTH) : width),
        this.maxWidth + GAP.length,
      );
    const dropOrders = this.columns.flatMap(({ dropOrder }) => dropOrder ?? []);
    for (const dropOrder of dropOrders.sort((a, b) => a - b))
      if (freeWidth() < 0) layout = layout.filter(({ column }) => column.dropOrder !== dropOrder);
    const text = layout.find(({ column }) => column.wraps);
    if (text && Number.isFinite(this.maxWidth)) {
      const available = Math.min(text.width, MIN_WRAPPED_WIDTH) + Math.max(0, freeWidth());
      text.width = text === layout.at(-1) ? available : Math.min(text.width, available);
    }
    return layout;
  }

  private lines(cells: readonly string[]): string {
    const layout = this.layout ?? [];
    const wraps = Number.isFinite(this.maxWidth);
    const parts = layout.map(({ column, at, width }) =>
      column.wraps && wraps ? splitAtCommas(cells[at], width) : (column.linesOf?.(cells[at]) ?? [cells[at]]),
    );
    let text = "";
    for (let line = 0; parts.some(({ length }) => line < length); line++) {
      const padded = layout.map(({ column, width }, at) =>
        (parts[at][line] ?? "")[column.alignRight ? "padStart" : "padEnd"](width),
      );
      text += `${padded.join(GAP).trimEnd()}\n`;
    }
    return text;
  }
}

/** Keeps each phrase, such as a name and its value, on one line if it fits on one. */
function splitAtCommas(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const phrase of text.split(/(?<=[,;:]) /)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + phrase.length <= width) lines[lines.length - 1] = `${last} ${phrase}`;
    else lines.push(...splitLines(phrase, width));
  }
  return lines;
}

export function heading(lines: string, paint: (text: string) => string): string {
  return `${paint(lines.trimEnd())}\n`;
}
