import type { InputLocation } from "../../messages/frame.js";
import { SATELLITE_NUMBERS, type Satellite, satelliteOf } from "../../messages/satellite.js";
import { MAX_RECORDS, type ValueRecord } from "../../messages/value-records.js";
import { DataError } from "../../util/errors.js";
import { formatCount, printable } from "../../util/text.js";
import type { Format } from "../format.js";
import { isComment, isEmptyRow, type LineHandler, plainText } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { parseComment } from "./comments.js";
import { applyHeader, type Header, parseLeapSeconds } from "./header.js";
import { EPHEMERIS_LINES, NavigationHeader, parseEphemeris, parseIonosphere } from "./read-navigation.js";
import { DamagedRecord, INDENT, parseEop, parseSto } from "./read-records.js";

const OTHER_RECORDS = "RINEX records other than CNAV's EOP and STO";
const OTHER_THAN_ORBITS = "RINEX records of other systems or messages";
const MISLABELLED =
  "EOP and STO records of type CNAV, which RINEX doesn't define and whose scale and times can't be trusted";
const [SPACE, POINT] = [..." ."].map((character) => character.charCodeAt(0));
const BODY_LINE = /^( {3}|\t|[A-Z][ \d]\d )/i;
const TITLE = /^>\s*(EOP|STO|EPH|ION)\s+([GJ])([ \d]\d)?\s+(CNVX|CNAV|LNAV)/;
/** A record's first line in RINEX 2 and 3: the system, the PRN, and then the year and month. */
const OLD_RECORD_START = /^([A-Z]?)([ \d]\d) [ \d]\d+ +\d/i;

interface OpenRecord {
  readonly kind: string;
  readonly location: InputLocation;
  readonly length: number;
  readonly lines: string[];
  /** Throws `DamagedRecord` if the lines are invalid. */
  read(lines: readonly string[]): void;
}

class RinexLines implements LineHandler {
  private part: "before" | "header" | "body" | "unreadable" = "before";
  private version = 4;
  /** The satellite system of a RINEX 2 file, whose records don't name one. */
  private systemLetter = "G";
  private open: OpenRecord | null = null;
  private header: Header = { leap: null, comments: [] };
  private navigationHeader = new NavigationHeader();
  private records: ValueRecord[] = [];

  constructor(
    private readonly sink: Sink,
    private readonly wantsOrbits: boolean,
  ) {}

  /** Skips the continuation lines of unwanted records without decoding them. They are most of a merged file. */
  raw(line: Uint8Array): boolean {
    return this.part === "body" && !this.open && line.length <= 80 && line[3] === SPACE && line[6] === POINT;
  }

  line(rawLine: string, ended: boolean): void {
    const text = plainText(rawLine);
    if (text.length > 40 && /RINEX VERSION \/ TYPE/i.test(text)) this.startFile(text);
    else if (this.part === "unreadable") this.sink.skip("lines of RINEX that is not version 4 navigation data");
    else if (this.part === "before") this.sink.skipUnread("titles and comments", 1, text.length);
    else if (text.startsWith(">")) this.startRecord(text);
    else if (this.part === "header") this.readHeader(text);
    else if (!isEmptyRow(text) && !isComment(text)) this.readBody(text, ended);
  }

  end(): void {
    const location = this.open?.location;
    if (location) this.sink.warn("cut-short", `it is cut short in the record at ${location.unit} ${location.at}`);
    this.finishFile();
  }

  private startFile(text: string): void {
    this.finishFile();
    this.sink.recognised = true;
    const [version, kind = ""] = text.trim().split(/\s+/);
    this.version = Number.parseInt(version, 10);
    this.systemLetter = /^J|QZS/i.test(text.slice(20, 60)) ? "J" : "G";
    const hasOrbits = /^[NJ]/i.test(kind) && this.version >= 2 && this.version <= 4;
    this.part = hasOrbits && (this.version === 4 || this.wantsOrbits) ? "header" : "unreadable";
    if (this.part === "header") return;
    const reason = this.wantsOrbits
      ? "ephemerides are read from navigation files of versions 2, 3 and 4"
      : `only RINEX 4 navigation files have EOP records${hasOrbits ? ", though this one has ephemerides" : ""}`;
    this.sink.warn("rinex-version", `it is RINEX ${printable(`${version} ${kind}`.slice(0, 30))}; ${reason}`);
  }

  private readHeader(text: string): void {
    const { sink, header } = this;
    const { location } = sink.frame;
    const comment = parseComment(text);
    if (comment) this.pushLimited(header.comments, comment);
    else if (/LEAP SECONDS\s*$/i.test(text)) {
      const leap = parseLeapSeconds(text);
      header.leap = leap ?? header.leap;
      if (leap !== null && this.wantsOrbits) sink.navigation({ kind: "LEAP", system: "gps", location, leap });
    } else if (/END OF HEADER/i.test(text)) this.part = "body";
    else if (this.wantsOrbits)
      this.rejectingDamage(location, () => {
        const record = this.navigationHeader.read(text, location);
        if (record) sink.navigation(record);
      });
  }

  private readBody(text: string, ended: boolean): void {
    const oldStart = this.version < 4 ? OLD_RECORD_START.exec(text) : null;
    if (oldStart) this.startRecord(`> EPH ${oldStart[1] || this.systemLetter}${oldStart[2]} LNAV`);
    if (this.open) {
      // A CNAV record with no group delays has a blank eighth line, which was skipped. The ninth line is recognised by
      // its week number, which is far larger than any delay.
      if (this.open.length === EPHEMERIS_LINES.CNAV && this.open.lines.length === 7 && /[de]\+0[1-9]/i.test(text))
        this.open.lines.push("");
      // A last line that is truncated between two numbers is dropped, since the missing number would look blank.
      if (ended || text.length >= 61 || this.open.kind === "EPH") this.open.lines.push(text);
      if (this.open.lines.length === this.open.length) this.closeRecord();
    } else if (!BODY_LINE.test(text)) this.sink.skipUnread("lines that are not RINEX", 1, text.length);
  }

  private startRecord(title: string): void {
    const { location } = this.sink.frame;
    this.closeRecord();
    this.part = "body";
    const [, kind, systemLetter, digits = "0", type] = TITLE.exec(title.toUpperCase()) ?? [];
    const satellite =
      Number(digits) < SATELLITE_NUMBERS && satelliteOf(systemLetter === "G" ? "gps" : "qzss", Number(digits));
    const parser = kind && satellite ? this.parserFor(kind, type, satellite, location) : null;
    if (parser) this.open = { ...parser, kind, location, lines: [] };
    else if (type === "CNAV" && (kind === "EOP" || kind === "STO")) this.sink.other(MISLABELLED);
    else this.sink.other(this.wantsOrbits ? OTHER_THAN_ORBITS : OTHER_RECORDS);
  }

  /** Returns the line count and parser for a record of this kind and message type, or null if it isn't wanted. */
  private parserFor(
    kind: string,
    type: string,
    satellite: Satellite,
    location: InputLocation,
  ): Pick<OpenRecord, "length" | "read"> | null {
    const { sink, wantsOrbits } = this;
    const { system } = satellite;
    if (kind === "EOP" && type === "CNVX")
      return { length: 3, read: (lines) => this.pushLimited(this.records, parseEop(satellite, location, lines)) };
    if (kind === "STO" && (type === "CNVX" || (type === "LNAV" && wantsOrbits))) {
      const read = (lines: readonly string[]): void => {
        const record = parseSto(satellite, location, lines);
        if (!record) sink.other(wantsOrbits ? OTHER_THAN_ORBITS : OTHER_RECORDS);
        else if (wantsOrbits) sink.navigation({ ...record, kind: "UTC", system });
        if (record && type === "CNVX") this.pushLimited(this.records, record);
      };
      return { length: 2, read };
    }
    if (!wantsOrbits) return null;
    if (kind === "ION")
      return { length: 3, read: (lines) => sink.navigation(parseIonosphere(system, location, lines)) };
    if (kind !== "EPH" || satellite.number === 0 || (type !== "LNAV" && type !== "CNAV")) return null;
    const indent = this.version === 2 && this.systemLetter === "G" ? 3 : INDENT;
    return {
      length: EPHEMERIS_LINES[type],
      read: (lines) => sink.navigation({ kind, system, location, set: parseEphemeris(satellite, type, lines, indent) }),
    };
  }

  private closeRecord(): void {
    if (!this.open) return;
    const { kind, location, length, lines, read } = this.open;
    this.open = null;
    if (lines.length < length) this.sink.rejectAt(location, `the ${kind} record has too few lines`);
    else this.rejectingDamage(location, () => read(lines));
  }

  private rejectingDamage(location: InputLocation, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      this.sink.rejectAt(location, error.message);
    }
  }

  private pushLimited<Item>(list: Item[], item: Item): void {
    if (list.push(item) <= MAX_RECORDS) return;
    const file = printable(this.sink.frame.file);
    throw new DataError(`${file} has over ${formatCount(MAX_RECORDS)} EOP and STO records; split it`);
  }

  /** Ends one file. The input may be several concatenated files, each with its own header. */
  private finishFile(): void {
    this.closeRecord();
    applyHeader(this.records, this.header);
    for (const record of this.records) this.sink.record(record);
    this.header = { leap: null, comments: [] };
    this.navigationHeader = new NavigationHeader();
    this.records = [];
  }
}

/** Reads the EOP and STO records of RINEX 4 navigation files and, with `wantsOrbits`, ephemerides of versions 2-4. */
export const rinex: Format<"rinex"> = {
  extensions: ["rnx"],
  mightBeIn: (text) => /RINEX/i.test(text),
  ...asLog({
    name: "rinex",
    lines: {
      matches: (text) => /^\s*\d\.\d+\s.{30,}RINEX VERSION \/ TYPE/i.test(text),
      open: (sink, { wantsOrbits = false }) => new RinexLines(sink, wantsOrbits),
    },
  }),
};
