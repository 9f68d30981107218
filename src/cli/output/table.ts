import { printable } from "../../util/text.js";
import type { Output } from "../io/output.js";
import { brokenInto } from "../io/terminal.js";

export interface Column {
  readonly title: string;
  readonly unit?: string;
  /** Numbers stand to the right. */
  readonly right?: boolean;
  /** The least width, for rows that come after the heading is out. */
  readonly width?: number;
  /** In a terminal that is too narrow, columns are dropped in the order of this number; those that share one, together. */
  readonly dropped?: number;
  /** Whether its text is broken into lines where a terminal has no room for it. */
  readonly wraps?: boolean;
  /** Breaks a cell into lines, whatever room there is. */
  linesOf?(text: string): string[];
}

const GAP = "  ";
/** A column that wraps gets at least this width before others are dropped for it. */
const NARROWEST_TEXT = 17;

/** Aligned columns. Their widths are set by the rows before the first `show`. */
export class Table {
  /** The columns that are shown, each with its place in a row. */
  private layout: { column: Column; at: number; width: number }[] | null = null;
  private rows: (readonly string[])[] = [];

  /** `room` is the width to fit; by default the terminal's, and none for a pipe or a file. */
  constructor(
    private readonly output: Output,
    private readonly columns: readonly Column[],
    private readonly room = output.width,
  ) {}

  add(cells: readonly string[]): void {
    if (this.rows.push(cells.map(printable)) >= 2000) this.show();
  }

  show(): void {
    const { output, columns, rows } = this;
    if (rows.length === 0) return;
    if (!this.layout) {
      this.layout = this.fitted();
      output.write(heading(this.lines(columns.map(({ title }) => title)), output.colours.bold));
      if (columns.some(({ unit }) => unit))
        output.write(heading(this.lines(columns.map(({ unit = "" }) => unit)), output.colours.dim));
    }
    for (const row of rows) output.write(this.lines(row));
    this.rows = [];
  }

  private fitted(): { column: Column; at: number; width: number }[] {
    let layout = this.columns.map((column, at) => {
      const { title, unit = "", width = 0, linesOf = (text) => [text] } = column;
      const texts = this.rows.flatMap((row) => linesOf(row[at]));
      return {
        column,
        at,
        width: Math.max(width, title.length, unit.length, ...texts.map(({ length }) => length)),
      };
    });
    const spare = (): number =>
      layout.reduce(
        (left, { column, width }) => left - GAP.length - (column.wraps ? Math.min(width, NARROWEST_TEXT) : width),
        this.room + GAP.length,
      );
    const droppable = layout
      .filter(({ column }) => column.dropped)
      .sort((a, b) => (a.column.dropped ?? 0) - (b.column.dropped ?? 0));
    for (const {
      column: { dropped },
    } of droppable)
      if (spare() < 0) layout = layout.filter(({ column }) => column.dropped !== dropped);
    const text = layout.find(({ column }) => column.wraps);
    if (text && Number.isFinite(this.room)) {
      const most = Math.min(text.width, NARROWEST_TEXT) + Math.max(0, spare());
      text.width = text === layout.at(-1) ? most : Math.min(text.width, most);
    }
    return layout;
  }

  private lines(cells: readonly string[]): string {
    const layout = this.layout ?? [];
    const wraps = Number.isFinite(this.room);
    const parts = layout.map(({ column, at, width }) =>
      column.wraps && wraps ? brokenAtCommas(cells[at], width) : (column.linesOf?.(cells[at]) ?? [cells[at]]),
    );
    let text = "";
    for (let line = 0; parts.some(({ length }) => line < length); line++) {
      const padded = layout.map(({ column, width }, at) =>
        (parts[at][line] ?? "")[column.right ? "padStart" : "padEnd"](width),
      );
      text += `${padded.join(GAP).trimEnd()}\n`;
    }
    return text;
  }
}

/** Keeps each phrase, such as a name and its value, on one line if it fits on one. */
function brokenAtCommas(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const phrase of text.split(/(?<=[,;:]) /)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + phrase.length <= width) lines[lines.length - 1] = `${last} ${phrase}`;
    else lines.push(...brokenInto(phrase, width));
  }
  return lines;
}

export function heading(lines: string, paint: (text: string) => string): string {
  return `${paint(lines.trimEnd())}\n`;
}
