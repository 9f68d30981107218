import { bitRangeOf, type ExplainedField, shownValue } from "../../explain/fields.js";
import { titleOf } from "../../explain/summarise.js";
import { formatScale } from "../../messages/layout.js";
import type { Message } from "../../messages/records.js";
import type { Output } from "../io/output.js";
import { MAX_PROSE_WIDTH } from "../io/terminal.js";
import { type Column, heading, noteHiddenColumns, Table } from "./table.js";

const NAME_AND_POSITION: Column[] = [{ title: "field" }, { title: "at", alignRight: true }];
const WIDE: Column[] = [
  ...NAME_AND_POSITION,
  { title: "bits", linesOf: (bits) => bits.match(/.{33}$|.{1,32}/g) ?? [] },
  { title: "raw", alignRight: true, dropOrder: 2 },
  { title: "scale", alignRight: true, dropOrder: 1 },
  { title: "value" },
  { title: "meaning", wraps: true },
];
const NARROW: Column[] = [
  ...NAME_AND_POSITION,
  { title: "bits", linesOf: (bits) => bits.match(/.{17}$|.{1,16}/g) ?? [] },
  { title: "value and meaning", wraps: true },
];
/** In a narrower output, the meaning shares a cell with the value, and the widest fields' bits take two lines. */
const MIN_WIDE_WIDTH = 120;

function cellsOf(field: ExplainedField, isWide: boolean): string[] {
  const { name, bits, raw, scale, meaning = "" } = field;
  const value = shownValue(field);
  const valueCells = isWide
    ? [`${raw ?? ""}`, scale === null || scale === 1 ? "" : formatScale(scale), value, meaning]
    : [meaning ? `${value}: ${meaning}` : value];
  return [name.replace(/^\w+Corrections/, ""), bitRangeOf(field), bits, ...valueCells];
}

/** Writes a message's title, any remarks, and a table with one row per field. */
export function writeExplained(
  output: Output,
  message: Message,
  fields: readonly ExplainedField[],
  remarks = "",
): void {
  const width = Number.isFinite(output.width) ? output.width : MAX_PROSE_WIDTH;
  const isWide = width >= MIN_WIDE_WIDTH;
  output.write(heading(`${titleOf(message)}\n`, output.colours.bold));
  if (remarks) output.write(output.wrap("", remarks));
  if (!isWide && Number.isFinite(output.width)) noteHiddenColumns(output, ["raw", "scale"], "add --csv");
  const table = new Table(output, isWide ? WIDE : NARROW, width);
  for (const field of fields) table.add(cellsOf(field, isWide));
  table.show();
  output.write("\n");
}
