import { definitionOf } from "../../messages/catalogue.js";
import { ALL_TYPES, HEADER_KEYS, OPTIONAL_RECORD_KEYS, recordKeys } from "../../messages/decode.js";
import type { UncheckedFields } from "../../messages/encode.js";
import { binary, type Layout } from "../../messages/layout.js";
import { parseSatellite } from "../../messages/satellite.js";
import { definitionFromKeys } from "../../messages/variants.js";
import { counted } from "../../util/text.js";
import type { Format, FormatOptions } from "../format.js";
import { hex } from "../hex/hex.js";
import { isComment, isEmptyRow, type LineHandler, plainText } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { fieldValue, headerValue } from "./csv-cells.js";
import { decodeHexOf, RecordReader } from "./record-reader.js";

const PLAIN_KEYS = [...HEADER_KEYS, ...OPTIONAL_RECORD_KEYS, "convention", "ismCrc", "hex"];
/** The columns that are needed to decode a row's `hex`. */
const DECODING_KEYS = ["sat", "type", "week", "convention", "hex"];
const LAYOUT_KEYS = ["pConst", "mfd", "mfdSat", "rConst", "mfdConst", "almanacs"];
/** Matches a cell that holds a satellite or a message in the form that `decode` writes. */
const DECODED_CELL = /(^|[,;\t])[\s"]*([GJ]\d\d?|8b[0-9a-f]{73})[\s"]*([,;\t]|$)/i;
let keysByLowerCase: Map<string, string> | undefined;

function splitRow(text: string, delimiter: string): string[] {
  const cell = new RegExp(`(?: *=?"((?:[^"]|"")*)" *|([^${delimiter}]*))${delimiter}`, "gy");
  return [...(text + delimiter).matchAll(cell)].map(([, inQuotes, bare]) => bare ?? inQuotes.replaceAll('""', '"'));
}

interface Heading {
  readonly names: readonly string[];
  readonly delimiter: string;
  /** Whether these columns can only come from `decode`. If not, the rows may be another program's. */
  readonly isFromDecode: boolean;
}

/** Field names that other programs' logs also use for their columns. */
const GENERIC_NAMES = [...HEADER_KEYS, "prn", "hex", "crc", "text", "page", "payload", "wn", "e", "gpsTime", "gnssId"];

/** Parses a heading row, or returns null. With `acceptsEdits`, `hex` plus header keys alone also qualify. */
function parseHeading(text: string, acceptsEdits = false): Heading | null {
  const delimiter = /alert|hex/i.test(text) ? /[,;\t]/.exec(text)?.[0] : undefined;
  if (!delimiter || /^\s*[{[]/.test(text)) return null;
  keysByLowerCase ??= new Map(
    [...recordKeys(ALL_TYPES, "qzss"), ...OPTIONAL_RECORD_KEYS, "gpsTime"].map((key) => [key.toLowerCase(), key]),
  );
  const cells = splitRow(plainText(text), delimiter).map((cell) => cell.trim());
  // A heading may spell a key in any case or with underscores, unless another column has the exact spelling.
  const names = cells.map((cell, at) => {
    const key = keysByLowerCase?.get(cell.toLowerCase().replace(/[\s_]/g, "")) ?? cell;
    return cells.indexOf(cell) < at && cell ? `${cell} again` : cells.includes(key) ? cell : key;
  });
  const has = (name: string): boolean => names.includes(name);
  const isFromDecode = ["sat", "type", "tow", "alert"].every(has) && (has("hex") || has("reserved"));
  const keys = names.filter((name) => keysByLowerCase?.get(name.toLowerCase()) === name);
  const hasField = keys.some((key) => key === "alert" || !GENERIC_NAMES.includes(key));
  const isOurs = has("hex") && (hasField || (acceptsEdits && keys.length === names.length && !has("prn")));
  return isFromDecode || isOurs ? { names, delimiter, isFromDecode } : null;
}

/** Whether the row writes its satellite, signal, time or message differently from `decode`. */
function isForeign(cells: ReadonlyMap<string, string>): boolean {
  const spellings = { sat: /^[GJ]\d/i, signal: /^(L5|L2C|)$/i, tow: /^[\d\s.,']*$/, hex: /^8b[0-9a-f]{73}$/i };
  return Object.entries(spellings).some(
    ([name, pattern]) => cells.has(name) && !pattern.test(cells.get(name)?.trim() ?? ""),
  );
}

/** The cells that select the layout, for message types that have more than one. */
function layoutKeysIn(cells: ReadonlyMap<string, string>): UncheckedFields {
  const filled = LAYOUT_KEYS.filter((name) => cells.get(name)?.trim());
  // Only the number of packets matters here.
  return Object.fromEntries(filled.map((name) => [name, cells.get(name)?.match(/\{/g) ?? []]));
}

/** Builds a record from a row. A deleted column takes its value from `hex`; an empty cell is a missing value. */
function recordOf(cells: ReadonlyMap<string, string>, checksFields: boolean): UncheckedFields {
  const record: UncheckedFields = {};
  const readCells = (names: readonly string[], original: UncheckedFields = {}): void => {
    for (const name of names) {
      const cell = plainText(cells.get(name) ?? "").trim();
      if (cell) record[name] = headerValue(name, cell, original[name]);
    }
  };
  readCells(DECODING_KEYS);
  const system = parseSatellite(String(record.sat))?.system ?? "gps";
  const layoutKeys = layoutKeysIn(cells);
  const inHex = decodeHexOf({
    ...record,
    ...layoutKeys,
    convention: cells.has("convention") ? (record.convention ?? "ut1-utc") : undefined,
  });
  if (!cells.has("type")) record.type = inHex?.type;
  const original = inHex && inHex.type === record.type ? inHex : {};
  readCells(PLAIN_KEYS, original);
  // Set the key, so that an empty cell is reported as an error and not filled in from `hex`.
  for (const name of ["sat", "type", "tow"]) if (cells.has(name)) record[name] ??= undefined;
  if (!Number.isInteger(record.type) || Number(record.type) >>> 6 !== 0) return record;
  const type = Number(record.type);
  const { layout, reservedBits: spare } =
    definitionFromKeys({ ...original, ...layoutKeys }, type, system) ?? definitionOf(type, system);
  const reservedBits = spare.reduce((sum, { width }) => sum + width, 0);
  const fields: Layout = { ...layout, reserved: binary(1, reservedBits, "") };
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
  let heading: Heading | null = null;
  return {
    line(text, ended): void {
      if (isEmptyRow(text)) return;
      const found = parseHeading(text, fromFields);
      heading = found ?? heading;
      sink.recognised ||= found !== null;
      if (found && !found.isFromDecode) asHex?.line(text, ended);
      if (found) return;
      if (!heading || isComment(text)) {
        sink.skipUnread("titles and comments", 1, text.length);
        return;
      }
      const { names, delimiter } = heading;
      const cells = splitRow(text, delimiter);
      const named = new Map(names.map((name, at) => [name, cells[at] ?? ""]));
      if (!heading.isFromDecode && isForeign(named)) asHex?.line(text, ended);
      // A spreadsheet may omit trailing empty cells, so a short row is truncated only if it has no line ending.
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
      matches: (text, { fromFields }) => parseHeading(text, fromFields) !== null,
      retains: (text) => DECODED_CELL.test(text) && /[,;\t]/.test(text) && !text.startsWith("{"),
      open: openRows,
    },
  }),
};
