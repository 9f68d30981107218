import { frameFault } from "../../bits/crc24q.js";
import { writeHex } from "../../messages/decode.js";
import type { FormatOptions, WritableFormat } from "../format.js";
import { isComment, isEmptyRow, type LineHandler, looksLikeData, plainText } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { ColumnReader } from "./columns.js";
import { GNSS_SDR_ITEM, gnssSdr } from "./gnss-sdr.js";
import { gnsstk } from "./gnsstk.js";
import { pocketSdr } from "./pocketsdr.js";
import { QuickLine } from "./quick-line.js";
import { type Dialect, NOT_CNAV, parseRow, type Row } from "./row.js";
import { findMessage, isLegacy, isValidHex } from "./spelling.js";
import { hexWriter } from "./write.js";

/** Matches text that is data and can't be a title: four leading numbers, or a hex word. */
const DATA = /^\W{0,4}(\d+[\s,;"]+){4}|0x[0-9a-f]{8}/i;
/** Lines that may hold a message but are in another format: JSON Lines, NovAtel's two ASCII forms, or Android's. */
const OTHER_FORMAT = /"hex"\s*:|\*[0-9a-f]{8}|^[\s"]*<\s+\d+\s+\d+\s|^Nav,/i;
const DIALECTS = [pocketSdr, gnssSdr, gnsstk];

/** A line of only 0s and 1s suggests the `bits` format, so detection doesn't count it for `hex`. */
function isBitText({ message, cells }: Row): boolean {
  return message?.binary === true && cells.length === 1;
}

function isHexLine(text: string): boolean {
  if (/^\s*[{[]/.test(text) && OTHER_FORMAT.test(text)) return false;
  if (GNSS_SDR_ITEM.test(text) || /^[\s"]*Elapsed Time.*Skydel/i.test(text)) return true;
  if (!/8b|10001011/i.test(text) || OTHER_FORMAT.test(text)) return false;
  const message = findMessage(plainText(text));
  return message !== null && isValidHex(message.hex);
}

class HexLines implements LineHandler {
  private readonly dialects: Dialect[];
  private readonly columns: ColumnReader;
  private readonly quickLine: QuickLine;
  private readonly isDetecting: boolean;

  constructor(
    private readonly sink: Sink,
    options: FormatOptions,
  ) {
    this.dialects = DIALECTS.map((open) => open(sink));
    this.columns = new ColumnReader(sink, options.system);
    this.isDetecting = options.isDetecting === true;
    this.quickLine = new QuickLine(sink);
  }

  quick(chunk: Uint8Array, start: number): number {
    return this.columns.reordered ? -1 : this.quickLine.read(chunk, start);
  }

  line(text: string, ended: boolean): void {
    if (isEmptyRow(text)) return;
    const { sink } = this;
    if (OTHER_FORMAT.test(text) && !isComment(text)) {
      this.rejectRow(parseRow(""), ended, "the line is in another format, and is damaged or has lost its start");
      return;
    }
    const row = parseRow(plainText(text));
    if (isBitText(row) && this.isDetecting) sink.skipUnread("titles and comments", 1, text.length);
    else if (isComment(text)) {
      if (!row.message && !sink.recognised) this.columns.readHeading(row);
      sink.skip("titles and comments");
    } else if (row.message && isLegacy(row.message)) sink.other("legacy navigation messages (LNAV)");
    else this.readRow(row, ended);
  }

  private readRow(row: Row, ended: boolean): void {
    const { sink } = this;
    if (row.message) {
      writeHex(sink.frame.bytes, row.message.hex);
      sink.recognised ||= frameFault(sink.frame.bytes) === null;
    }
    if (this.dialects.some((dialect) => dialect(row))) return;
    if (row.message) {
      this.columns.read(row);
      if (row.message.surplus) sink.skipUnread("digits after a message", row.message.surplus, row.message.surplus);
    } else if (DATA.test(row.text) || looksLikeData(row.text, row.cells)) this.rejectRow(row, ended);
    else if (this.columns.readHeading(row)) sink.skip("titles and comments");
    else if (sink.accepted + sink.failed + sink.others === 0)
      sink.skipUnread("titles and comments", 1, row.text.length);
    else this.rejectRow(row, ended);
  }

  private rejectRow(row: Row, ended: boolean, cause = "no whole message in the line"): void {
    // In the six-column layout, a complete message whose stated length is not 38 belongs to another signal.
    const [, length, digits] = /\s(\d+)\s+([0-9a-f]+)\s*$/i.exec(row.text.slice(-4096)) ?? [];
    if (row.cells.length === 6 && length && length !== "38" && digits.length >= 2 * Number(length)) {
      this.sink.other(NOT_CNAV);
      return;
    }
    if (!ended) this.sink.warn("cut-short", `it is cut short in ${this.sink.frame.unit} ${this.sink.frame.at}`);
    this.sink.reject(cause);
  }
}

/** Text with one message per line, in any supported notation, with or without other columns. */
export const hex: WritableFormat<"hex"> = {
  container: "optional-signal",
  write: hexWriter,
  mightBeIn: (text) => /8b[0-9a-f]{73}|10001011[01]{292}|(\b|x)8b([0-9a-f]{6})?\W+(0x)?[0-9a-f]{1,8}\b/i.test(text),
  ...asLog({ name: "hex", lines: { matches: isHexLine, open: (sink, options) => new HexLines(sink, options) } }),
};
