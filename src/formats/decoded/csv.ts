import { kindOf } from "../../messages/catalogue.js";
import { ALL_TYPES, HEADER_KEYS, OCCASIONAL_KEYS, recordKeys } from "../../messages/decode.js";
import type { UncheckedFields } from "../../messages/encode.js";
import { binary, type Layout } from "../../messages/layout.js";
import { parseSatellite } from "../../messages/satellite.js";
import { kindNamedBy } from "../../messages/variants.js";
import { counted } from "../../util/text.js";
import type { Format, FormatOptions } from "../format.js";
import { hex } from "../hex/hex.js";
import { isComment, isEmptyRow, type LineHandler, plainText } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { fieldValue, headerValue } from "./csv-cells.js";
import { originalOf, RecordReader } from "./record-reader.js";

const PLAIN_KEYS = [...HEADER_KEYS, ...OCCASIONAL_KEYS, "convention", "ismCrc", "hex"];
/** The columns that are needed to decode a row's `hex`. */
const NAMING_KEYS = ["sat", "type", "convention", "hex"];
/** A satellite or a message, as `decode` spells it. */
const OWN_CELL = /(^|[,;\t])[\s"]*([GJ]\d\d?|8b[0-9a-f]{73})[\s"]*([,;\t]|$)/i;
let keysByLowerCase: Map<string, string> | undefined;

function splitRow(text: string, delimiter: string): string[] {
  const cell = new RegExp(`(?: *=?"((?:[^"]|"")*)" *|([^${delimiter}]*))${delimiter}`, "gy");
  return [...(text + delimiter).matchAll(cell)].map(([, inQuotes, bare]) => bare ?? inQuotes.replaceAll('""', '"'));
}

interface Heading {
  readonly names: readonly string[];
  readonly delimiter: string;
  /** Whether it has the columns that only `decode` writes together. Another program's rows may follow any other. */
  readonly isWhole: boolean;
}

/** Field names that other programs' logs also use for their columns. */
const COMMON_WORDS = [...HEADER_KEYS, "prn", "hex", "crc", "text", "page", "payload", "wn", "e", "gpsTime", "gnssId"];

/** Null for any other line. With `takesEdits`, a heading of nothing but `hex` and header keys is also taken. */
function headingOf(text: string, takesEdits = false): Heading | null {
  const delimiter = /alert|hex/i.test(text) ? /[,;\t]/.exec(text)?.[0] : undefined;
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
  const isWhole = ["sat", "type", "tow", "alert"].every(has) && (has("hex") || has("reserved"));
  const keys = names.filter((name) => keysByLowerCase?.get(name.toLowerCase()) === name);
  const hasField = keys.some((key) => key === "alert" || !COMMON_WORDS.includes(key));
  const isOurs = has("hex") && (hasField || (takesEdits && keys.length === names.length && !has("prn")));
  return isWhole || isOurs ? { names, delimiter, isWhole } : null;
}

/** Whether the cells name a satellite, a signal or a time otherwise than `decode` does. */
function isForeign(cells: ReadonlyMap<string, string>): boolean {
  const spellings = { sat: /^[GJ]\d/i, signal: /^(L5|L2C|)$/i, tow: /^[\d\s.,']*$/, hex: /^8b[0-9a-f]{73}$/i };
  return Object.entries(spellings).some(
    ([name, pattern]) => cells.has(name) && !pattern.test(cells.get(name)?.trim() ?? ""),
  );
}

/** The cells that tell which of its type's layouts a row has. */
function layoutKeysIn(cells: ReadonlyMap<string, string>): UncheckedFields {
  const filled = ["pConst", "mfd", "mfdSat", "rConst", "mfdConst", "almanacs"].filter((name) =>
    cells.get(name)?.trim(),
  );
  // Only the number of packets matters here.
  return Object.fromEntries(filled.map((name) => [name, cells.get(name)?.match(/\{/g) ?? []]));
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
  const naming = layoutKeysIn(cells);
  const inHex = originalOf({
    ...record,
    ...naming,
    convention: cells.has("convention") ? (record.convention ?? "ut1-utc") : undefined,
  });
  if (!cells.has("type")) record.type = inHex?.type;
  const original = inHex && inHex.type === record.type ? inHex : {};
  take(PLAIN_KEYS, original);
  // An empty cell is a mistake, and is not filled in from `hex` as a deleted column is.
  for (const name of ["sat", "type", "tow"]) if (cells.has(name)) record[name] ??= undefined;
  if (!Number.isInteger(record.type) || Number(record.type) >>> 6 !== 0) return record;
  const type = Number(record.type);
  const { layout, spare } = kindNamedBy({ ...original, ...naming }, type, system) ?? kindOf(type, system);
  const reserved = binary(
    1,
    spare.reduce((sum, { width }) => sum + width, 0),
    "",
  );
  const fields: Layout = { ...layout, reserved };
  if (record.type === 32) record.convention ??= cells.has("convention") ? null : original.convention;
  for (const [name, cell] of cells)
    if (!Object.hasOwn(fields, name) && !PLAIN_KEYS.includes(name) && name && cell.trim()) record[name] = cell;
  for (const [name, field] of Object.entries(fields)) {
    const cell = cells.get(name);
    try {
      if (cell === undefined) record[name] = original[name];
      else if (cell.trim() !== "" || field.kind === "text")
        record[name] = fieldValue(name, field, cell, original[name]);
      else record[name] = name === "reserved" ? "" : undefined;
    } catch (error) {
      if (checksFields || record.hex === undefined) throw error;
      record[name] = original[name];
    }
  }
  return record;
}

function openRows(sink: Sink, options: FormatOptions): LineHandler {
  const { fromFields = false } = options;
  const asHex = hex.log?.lines?.open(sink, options);
  const records = new RecordReader(sink, fromFields);
  let heading: ReturnType<typeof headingOf> = null;
  return {
    line(text, ended): void {
      if (isEmptyRow(text)) return;
      const found = headingOf(text, fromFields);
      heading = found ?? heading;
      sink.recognised ||= found !== null;
      if (found && !found.isWhole) asHex?.line(text, ended);
      if (found) return;
      if (!heading || isComment(text)) {
        sink.skipUnread("titles and comments", 1, text.length);
        return;
      }
      const { names, delimiter } = heading;
      const cells = splitRow(text, delimiter);
      const named = new Map(names.map((name, at) => [name, cells[at] ?? ""]));
      if (!heading.isWhole && isForeign(named)) asHex?.line(text, ended);
      // A spreadsheet may leave out the empty cells at a row's end; a row that is cut has no line ending.
      else if (cells.slice(names.length).some(Boolean) || (!ended && cells.length < names.length))
        sink.reject(`the row has ${counted(cells.length, "cell")}, not ${names.length}`);
      else records.read(() => recordOf(named, fromFields));
    },
  };
}

/** What `cnav decode --csv` writes. */
export const csv: Format<"csv"> = {
  mightBeIn: (text) => /alert|hex/i.test(text),
  ...asLog({
    name: "csv",
    lines: {
      claims: (text, { fromFields }) => headingOf(text, fromFields) !== null,
      keeps: (text) => OWN_CELL.test(text) && /[,;\t]/.test(text) && !text.startsWith("{"),
      open: openRows,
    },
  }),
};
