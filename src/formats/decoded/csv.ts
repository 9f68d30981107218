import { kindOf } from "../../messages/catalogue.js";
import type { Convention } from "../../messages/convention.js";
import {
  ALL_TYPES,
  decodeMessage,
  HEADER_KEYS,
  MESSAGE_HEX,
  OCCASIONAL_KEYS,
  recordKeys,
} from "../../messages/decode.js";
import type { UncheckedFields } from "../../messages/encode.js";
import { binary, type Layout } from "../../messages/layout.js";
import { parseSatellite, type System } from "../../messages/satellite.js";
import { counted } from "../../text.js";
import type { Format, FormatOptions } from "../format.js";
import { isSound } from "../hex/spelling.js";
import { isComment, isEmptyRow, type LineHandler, plainText } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { fieldValue, headerValue } from "./csv-cells.js";
import { RecordReader } from "./record-reader.js";

const PLAIN_KEYS = [...HEADER_KEYS, ...OCCASIONAL_KEYS, "convention", "ismCrc", "hex"];
/** The columns that are needed to decode a row's `hex`. */
const NAMING_KEYS = ["sat", "type", "convention", "hex"];
let keysByLowerCase: Map<string, string> | undefined;

function splitRow(text: string, delimiter: string): string[] {
  const cell = new RegExp(`(?: *=?"((?:[^"]|"")*)" *|([^${delimiter}]*))${delimiter}`, "gy");
  return [...(text + delimiter).matchAll(cell)].map(([, inQuotes, bare]) => bare ?? inQuotes.replaceAll('""', '"'));
}

/** Null for any other line. */
function headingOf(text: string): { names: string[]; delimiter: string } | null {
  const delimiter = /alert/i.test(text) ? /[,;\t]/.exec(text)?.[0] : undefined;
  if (!delimiter || /^\s*[{[]/.test(text)) return null;
  keysByLowerCase ??= new Map(
    [...recordKeys(ALL_TYPES, "qzss"), ...OCCASIONAL_KEYS, "gpsTime"].map((key) => [key.toLowerCase(), key]),
  );
  const cells = splitRow(plainText(text), delimiter).map((cell) => cell.trim());
  // A heading may spell a key in any case or with underscores, unless another column has the exact spelling.
  const names = cells.map((cell, at) => {
    const key = keysByLowerCase?.get(cell.toLowerCase().replace(/[\s_]/g, "")) ?? cell;
    return cells.indexOf(cell) < at && cell ? `${cell} again` : cells.includes(key) ? cell : key;
  });
  const has = (name: string): boolean => names.includes(name);
  return ["sat", "type", "tow", "alert"].every(has) && (has("hex") || has("reserved")) ? { names, delimiter } : null;
}

/** The message in the row's `hex`, if that is sound and of the row's type. */
function originalOf({ hex, type }: UncheckedFields, system: System, convention?: Convention): UncheckedFields {
  if (typeof hex !== "string" || !MESSAGE_HEX.test(hex) || !isSound(hex)) return {};
  const message = decodeMessage(hex, { system, convention });
  return message.type === type ? { ...message } : {};
}

/** A column that has been deleted keeps the bits of `hex`; an empty cell is missing. */
function recordOf(cells: ReadonlyMap<string, string>, checksFields: boolean): UncheckedFields {
  const record: UncheckedFields = {};
  const take = (names: readonly string[], original: UncheckedFields = {}): void => {
    for (const name of names) {
      const cell = plainText(cells.get(name) ?? "").trim();
      if (cell) record[name] = headerValue(name, cell, original[name]);
    }
  };
  take(NAMING_KEYS);
  const system = parseSatellite(String(record.sat))?.system ?? "gps";
  const original = originalOf(record, system, record.convention === "ut1-gps" ? "ut1-gps" : "ut1-utc");
  take(PLAIN_KEYS, original);
  if (!Number.isInteger(record.type) || Number(record.type) >>> 6 !== 0) return record;
  const { layout, spare } = kindOf(Number(record.type), system);
  const reserved = binary(
    1,
    spare.reduce((sum, { width }) => sum + width, 0),
    "",
  );
  const fields: Layout = { ...layout, reserved };
  if (record.type === 32) record.convention ??= cells.has("convention") ? null : undefined;
  for (const [name, cell] of cells)
    if (!Object.hasOwn(fields, name) && !PLAIN_KEYS.includes(name) && name && cell.trim()) record[name] = cell;
  for (const [name, field] of Object.entries(fields)) {
    const cell = cells.get(name);
    try {
      if (cell === undefined) record[name] = original[name];
      else if (cell.trim() !== "" || field.kind === "text")
        record[name] = fieldValue(name, field, cell, original[name]);
      else if (name === "reserved") record[name] = "";
    } catch (error) {
      if (checksFields || record.hex === undefined) throw error;
      record[name] = original[name];
    }
  }
  return record;
}

function openRows(sink: Sink, { fromFields = false }: FormatOptions): LineHandler {
  const records = new RecordReader(sink, fromFields);
  let heading: ReturnType<typeof headingOf> = null;
  return {
    line(text, ended): void {
      if (isEmptyRow(text)) return;
      const found = headingOf(text);
      heading = found ?? heading;
      sink.recognised ||= found !== null;
      if (found) return;
      if (!heading || isComment(text)) {
        sink.skipUnread("titles and comments", 1, text.length);
        return;
      }
      const { names, delimiter } = heading;
      const cells = splitRow(text, delimiter);
      // A spreadsheet may leave out the empty cells at a row's end; a row that is cut has no line ending.
      if (cells.slice(names.length).some(Boolean) || (!ended && cells.length < names.length))
        sink.reject(`the row has ${counted(cells.length, "cell")}, not ${names.length}`);
      else records.read(() => recordOf(new Map(names.map((name, at) => [name, cells[at] ?? ""])), fromFields));
    },
  };
}

/** What `cnav decode --csv` writes. */
export const csv: Format<"csv"> = {
  mightBeIn: (text) => /alert/i.test(text),
  ...asLog({
    name: "csv",
    lines: {
      claims: (text) => headingOf(text) !== null,
      keeps: (text) => /(^|[,;\t])[\s"]*[GJ]\d\d?[\s"]*([,;\t]|$)/i.test(text) && !text.startsWith("{"),
      open: openRows,
    },
  }),
};
