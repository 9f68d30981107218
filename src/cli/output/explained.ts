import { bitRangeOf, type ExplainedField, shownValue } from "../../explain/fields.js";
import { titleOf } from "../../explain/summarise.js";
import { formatScale } from "../../messages/layout.js";
import type { Message } from "../../messages/records.js";
import type { Output } from "../io/output.js";
import { MAX_PROSE_WIDTH } from "../io/terminal.js";
import { type Column, heading, Table } from "./table.js";

const PLACE: Column[] = [{ title: "field" }, { title: "at", right: true }];
const WIDE: Column[] = [
  ...PLACE,
  { title: "bits", linesOf: (bits) => bits.match(/.{33}$|.{1,32}/g) ?? [] },
  { title: "raw", right: true, dropped: 2 },
  { title: "scale", right: true, dropped: 1 },
  { title: "value" },
  { title: "meaning", wraps: true },
];
const NARROW: Column[] = [
  ...PLACE,
  { title: "bits", linesOf: (bits) => bits.match(/.{17}$|.{1,16}/g) ?? [] },
  { title: "value and meaning", wraps: true },
];
/** In fewer columns than this, the meaning follows the value, and the widest fields' bits take two lines. */
const WIDE_COLUMNS = 120;

function cellsOf(field: ExplainedField, isWide: boolean): string[] {
  const { name, bits, raw, scale, meaning = "" } = field;
  const value = shownValue(field);
  const said = isWide
    ? [`${raw ?? ""}`, scale === null || scale === 1 ? "" : formatScale(scale), value, meaning]
    : [meaning ? `${value}: ${meaning}` : value];
  return [name.replace(/^\w+Corrections/, ""), bitRangeOf(field), bits, ...said];
}

/** A message's title, any remarks, and a table with a row for each of the fields. */
export function printExplained(
  output: Output,
  message: Message,
  fields: readonly ExplainedField[],
  remarks = "",
): void {
  const room = Number.isFinite(output.width) ? output.width : MAX_PROSE_WIDTH;
  const isWide = room >= WIDE_COLUMNS;
  output.write(heading(`${titleOf(message)}\n`, output.colours.bold));
  if (remarks) output.write(output.wrap("", remarks));
  const table = new Table(output, isWide ? WIDE : NARROW, room);
  for (const field of fields) table.add(cellsOf(field, isWide));
  table.show();
  output.write("\n");
}
