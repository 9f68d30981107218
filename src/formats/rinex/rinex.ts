import { DataError } from "../../errors.js";
import type { Place } from "../../messages/frame.js";
import { SATELLITE_NUMBERS, type Satellite, satelliteOf } from "../../messages/satellite.js";
import { MOST_RECORDS, type ValueRecord } from "../../messages/value-records.js";
import { grouped, printable } from "../../text.js";
import type { Format } from "../format.js";
import { isComment, isEmptyRow, type LineHandler, plainText } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { parseComment } from "./comments.js";
import { applyHeader, type Header, parseLeapSeconds } from "./header.js";
import { parseEop, parseSto } from "./read-records.js";

const LINES = { EOP: 3, STO: 2 };
const OTHER_RECORDS = "RINEX records other than CNAV's EOP and STO";
const MISLABELLED =
  "EOP and STO records of type CNAV, which RINEX doesn't define and whose scale and times can't be trusted";
const BODY_LINE = /^( {3}|\t|[A-Z][ \d]\d )/i;
const WANTED = /^>\s*(EOP|STO)\s+([GJ])([ \d]\d)?\s+CNVX/i;

interface OpenRecord {
  readonly kind: "EOP" | "STO";
  readonly satellite: Satellite;
  readonly place: Place;
  readonly lines: string[];
}

class RinexLines implements LineHandler {
  private part: "before" | "header" | "body" | "unreadable" = "before";
  private open: OpenRecord | null = null;
  private header: Header = { leap: null, comments: [] };
  private records: ValueRecord[] = [];

  constructor(private readonly sink: Sink) {}

  line(saved: string, ended: boolean): void {
    const text = plainText(saved);
    if (text.length > 40 && /RINEX VERSION \/ TYPE/i.test(text)) this.startFile(text);
    else if (this.part === "unreadable") this.sink.skip("lines of RINEX that is not version 4 navigation data");
    else if (this.part === "before") this.sink.skipUnread("titles and comments", 1, text.length);
    else if (text.startsWith(">")) this.startRecord(text, this.sink.frame.place);
    else if (this.part === "header") this.readHeader(text);
    else if (this.open && !isEmptyRow(text) && !isComment(text)) {
      // A cut that falls between two numbers would leave the next one looking blank.
      if (ended || text.length >= 61) this.open.lines.push(text);
      if (this.open.lines.length === LINES[this.open.kind]) this.closeRecord();
    } else if (!BODY_LINE.test(text) && !isEmptyRow(text) && !isComment(text))
      this.sink.skipUnread("lines that are not RINEX", 1, text.length);
  }

  end(): void {
    if (this.open)
      this.sink.warn("cut-short", `it is cut short in the record at ${this.open.place.unit} ${this.open.place.at}`);
    this.finishFile();
  }

  private startFile(text: string): void {
    this.finishFile();
    this.sink.recognised = true;
    const [version, kind = ""] = text.trim().split(/\s+/);
    this.part = /^4/.test(version) && /^N/i.test(kind) ? "header" : "unreadable";
    if (this.part === "unreadable") {
      this.sink.warn(
        "rinex-version",
        `it is RINEX ${printable(`${version} ${kind}`.slice(0, 30))}; only RINEX 4 navigation files have EOP records`,
      );
    }
  }

  private readHeader(text: string): void {
    const comment = parseComment(text);
    if (comment) this.hold(this.header.comments, comment);
    else if (/LEAP SECONDS\s*$/i.test(text)) this.header.leap = parseLeapSeconds(text) ?? this.header.leap;
    else if (/END OF HEADER/i.test(text)) this.part = "body";
  }

  private startRecord(text: string, place: Place): void {
    this.closeRecord();
    this.part = "body";
    const [, kind, letter, digits = "0"] = WANTED.exec(text.toUpperCase()) ?? [];
    if (/^>\s*(EOP|STO)\s+[GJ][ \d]*CNAV/i.test(text)) this.sink.other(MISLABELLED);
    else if (!kind || Number(digits) >= SATELLITE_NUMBERS) this.sink.other(OTHER_RECORDS);
    else {
      const satellite = satelliteOf(letter === "G" ? "gps" : "qzss", Number(digits));
      this.open = { kind: kind as OpenRecord["kind"], satellite, place, lines: [] };
    }
  }

  private closeRecord(): void {
    if (!this.open) return;
    const { kind, satellite, place, lines } = this.open;
    this.open = null;

    let record: ValueRecord | null;
    try {
      if (lines.length < LINES[kind]) throw new DataError(`the ${kind} record has too few lines`);
      record = kind === "EOP" ? parseEop(satellite, place, lines) : parseSto(satellite, place, lines);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.sink.rejectAt(place, error.message);
      return;
    }
    if (record) this.hold(this.records, record);
    else this.sink.other(OTHER_RECORDS);
  }

  private hold<Item>(list: Item[], item: Item): void {
    if (list.push(item) <= MOST_RECORDS) return;
    throw new DataError(
      `${printable(this.sink.frame.file)} has over ${grouped(MOST_RECORDS)} EOP and STO records; split it`,
    );
  }

  /** Files may have been joined, each with a header of its own. */
  private finishFile(): void {
    this.closeRecord();
    applyHeader(this.records, this.header);
    for (const record of this.records) this.sink.record(record);
    this.header = { leap: null, comments: [] };
    this.records = [];
  }
}

/** The EOP and STO records of a RINEX 4 navigation file. */
export const rinex: Format<"rinex"> = {
  extensions: ["rnx"],
  mightBeIn: (text) => /RINEX/i.test(text),
  ...asLog({
    name: "rinex",
    lines: {
      claims: (text) => /^\s*\d\.\d+\s.{30,}RINEX VERSION \/ TYPE/i.test(text),
      open: (sink) => new RinexLines(sink),
    },
  }),
};
