import { type ExplainedField, explainMessage } from "../../explain/fields.js";
import { summarise, summariseChanges } from "../../explain/summarise.js";
import { DECODE_COLUMNS, decodeColumns } from "../../export/decode-columns.js";
import { MessageLines } from "../../export/message-lines.js";
import { readInput } from "../../input/read.js";
import { type SelectOptions, selectFrames } from "../../input/selection.js";
import { topicOf } from "../../messages/changes.js";
import { ALL_TYPES, decodeFrame, recordKeys } from "../../messages/decode.js";
import type { Frame } from "../../messages/frame.js";
import type { Message } from "../../messages/records.js";
import { calendarTime } from "../../time/calendar.js";
import { unknownFieldMessage } from "../../util/arguments.js";
import { DataError, UsageError } from "../../util/errors.js";
import { asciiJson } from "../../util/text.js";
import type { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { columnRows, GPS_TIME, type RowColumn, SATELLITE } from "../output/columns.js";
import { EXPLAIN_COLUMNS } from "../output/csv-columns.js";
import { writeExplained } from "../output/explained.js";
import { openRows, type Rows } from "../output/rows.js";
import { type Flags, inputOptions } from "../reading.js";

interface DecodeFlags extends Flags, SelectOptions {
  type?: number[];
  explain?: boolean;
  fields?: string[];
}

const HEADER_COLUMNS: RowColumn<Message>[] = [
  { ...GPS_TIME, unit: undefined },
  SATELLITE,
  { title: "sig", dropOrder: 1, cell: ({ signal }) => signal ?? "-" },
  { title: "type", alignRight: true, cell: ({ type }) => `${type}` },
];

/** One line per message. With `--changes` it also lists what changed, since two lines may otherwise look alike. */
function summaryTable(output: Output, { changes, convention }: DecodeFlags): Rows<Frame> {
  const rows = columnRows<Message & { content: string }>(output, [
    ...HEADER_COLUMNS,
    { title: "content", wraps: true, cell: ({ content }) => content },
  ]);
  const lastOfTopic = new Map<number, Message>();
  const add = (frame: Frame): void => {
    const message = decodeFrame(frame, convention);
    const earlier = changes && lastOfTopic.get(topicOf(frame));
    if (changes) lastOfTopic.set(topicOf(frame), message);
    const content = [summarise(message), earlier && summariseChanges(message, earlier)].filter(Boolean).join("; ");
    rows.add(Object.assign(message, { content }));
  };
  return { add, flush: rows.flush };
}

function fieldTable(output: Output, fields: readonly string[] = []): Rows<Message> {
  const cell =
    (key: string) =>
    (message: Message): string => {
      const value = key === "gpsTime" ? calendarTime(message) : Reflect.get(message, key);
      return typeof value === "object" && value ? asciiJson(value) : `${value ?? "-"}`;
    };
  const extraFields = fields.filter((key) => !["sat", "signal", "type", "week", "tow"].includes(key));
  return columnRows(output, [
    ...HEADER_COLUMNS,
    ...extraFields.map((title) => ({ title, alignRight: true, cell: cell(title) })),
  ]);
}

/** Chooses how frames are written: as JSON, CSV, a summary table, a table of fields or an explanation. */
function writerFor(output: Output, flags: DecodeFlags): Rows<Frame> {
  const { json, csv = false, explain, fields, convention } = flags;
  const flush = (): void => output.flush();
  if (!explain && (json || csv)) {
    // The CSV header is written before the types are known, so it has the fields of every possible type.
    const keys = fields ?? (csv ? decodeColumns(flags.type) : undefined);
    const lines = new MessageLines(output, { isCsv: csv, keys, convention });
    let heading = csv ? `${keys?.join()}\n` : "";
    const add = (frame: Frame): void => {
      if (heading) output.write(heading);
      heading = "";
      lines.write(frame);
    };
    return { add, flush };
  }
  if (!explain && !fields) return summaryTable(output, flags);
  const fieldsOf = (message: Message): ExplainedField[] =>
    explainMessage(message).filter(({ name }) => fields?.includes(name.replace(/\[.*/, "")) ?? true);
  const explained = { add: (message: Message) => writeExplained(output, message, fieldsOf(message)), flush };
  const rows = openRows<Message>(output, flags, EXPLAIN_COLUMNS, explain ? explained : fieldTable(output, fields));
  const add = (frame: Frame): void => {
    const message = decodeFrame(frame, convention);
    if (csv) for (const field of fieldsOf(message)) rows.add({ ...message, ...field });
    else rows.add(json ? Object.assign(message, { fields: fieldsOf(message) }) : message);
  };
  return { add, flush: rows.flush };
}

/** The requested types. With `--fields`, only those that have one of the fields. */
function typesOf({ type = ALL_TYPES, fields = [] }: DecodeFlags): number[] {
  const unknown = unknownFieldMessage(fields, [...recordKeys(ALL_TYPES, "qzss"), ...DECODE_COLUMNS]);
  if (unknown) throw new UsageError(unknown);
  const bodyFields = fields.filter((key) => !decodeColumns([]).includes(key));
  const types = type.filter(
    (each) => bodyFields.length === 0 || bodyFields.some((key) => recordKeys([each], "qzss").includes(key)),
  );
  if (types.length === 0) throw new UsageError(`type ${type.join(" or ")} has no field ${bodyFields.join(" or ")}`);
  return types;
}

export async function run(paths: string[], given: DecodeFlags, output: Output): Promise<void> {
  // A file appears only when the command finishes, and a port never ends by itself.
  const sources = openSources(paths, { interruptible: output.isFile });
  const flags = { ...given, fields: given.fields && [...new Set(given.fields)] };
  const { from, to, changes } = flags;
  const types = typesOf(flags);
  const writer = writerFor(output, flags);
  const type = types.length < ALL_TYPES.length ? types : undefined;
  const options = { ...inputOptions(flags, paths.length), from, to, changes, type };
  let found = false;
  for await (const frames of selectFrames(readInput(sources, options), options)) {
    for (const frame of frames) writer.add(frame);
    writer.flush();
    found = true;
  }
  const criteria = [options.type && `is of type ${types.join(" or ")}`, (from ?? to) && "lies in the window"]
    .filter(Boolean)
    .join(" and ");
  if (!found) throw new DataError(`no message ${criteria}; cnav info shows the types and the times`);
}
