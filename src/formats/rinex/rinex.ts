import type { InputLocation } from "../../messages/frame.js";
import { SATELLITE_NUMBERS, type Satellite, satelliteOf } from "../../messages/satellite.js";
import { MAX_RECORDS, type ValueRecord } from "../../messages/value-records.js";
import { DataError } from "../../util/errors.js";
import { formatCount, printable, quoted } from "../../util/text.js";
import type { Format } from "../format.js";
import { isComment, isEmptyRow, type LineHandler, plainText } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { parseComment } from "./comments.js";
import { applyHeader, type Header, parseLeapSeconds } from "./header.js";
import { endOfLine, isClockLine, isContinuationLine, isOtherSystemTitle } from "./line-shapes.js";
import { EPHEMERIS_LINES, NavigationHeader, parseEphemeris, parseIonosphere } from "./read-navigation.js";
import { DamagedRecord, lacksRate, parseEop, parseSto } from "./read-records.js";

const OTHER_RECORDS = "RINEX records other than CNAV's EOP and STO";
const OTHER_THAN_ORBITS = "RINEX records of other systems or messages";
const MISLABELLED =
  "EOP and STO records of type CNAV, which RINEX doesn't define and whose scale and times can't be trusted";
const HAS_NUMBER = /\d[de][+-]\d/i;
/** The first line of a record that has a title: the satellite if it is an ephemeris, and then the epoch. */
const EPOCH_LINE = /^([A-Z][ \d]\d| {3}) \d{4}( [ \d]\d){5}/i;
const MIN_TITLE_LENGTH = "> EPH E11 D1".length;
const BODY_LINE = /^( {3}|\t|[A-Z][ \d]\d )/i;
const TITLE = /^>\s*(EOP|STO|EPH|ION)\s+([GJ])([ \d]\d)?\s+(CNVX|CNAV|LNAV)/;
/** The title of any record, wanted or not: its kind and system, and for GPS and QZSS the number and message type. */
const ANY_TITLE = /^>\s*[A-Z]{3}\s+([A-FH-IK-Z]|[GJ]([ \d]\d)?\s+[A-Z][A-Z\d]{3})/i;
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
  /** Whether the file's records start with a title, as in RINEX 4. The header's version may be wrong about that. */
  private hasTitles = false;
  private isAfterTitle = false;
  private isAfterBlank = false;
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

  /** Skips the standard lines of unwanted records. */
  quick(chunk: Uint8Array, start: number): number {
    if (this.part !== "body" || this.open) return -1;
    const isTitle = isOtherSystemTitle(chunk, start);
    if (!isTitle && !(this.isAfterTitle ? isClockLine(chunk, start) : isContinuationLine(chunk, start))) return -1;
    const end = endOfLine(chunk, start);
    if (end < start + MIN_TITLE_LENGTH) return -1;
    this.isAfterTitle = isTitle;
    if (isTitle) {
      this.hasTitles = true;
      this.skipRecord();
    }
    return end;
  }

  line(rawLine: string, ended: boolean): void {
    const text = plainText(rawLine);
    if (text.length > 40 && /RINEX VERSION \/ TYPE/i.test(text)) this.startFile(text);
    else if (this.part === "unreadable") this.sink.skip("lines of RINEX that is not version 4 navigation data");
    else if (this.part === "before") this.sink.skipUnread("titles and comments", 1, text.length);
    else if (text.startsWith(">")) this.readTitle(text);
    else if (this.part === "header") this.readHeader(text);
    else if (isEmptyRow(text)) this.isAfterBlank = true;
    else if (!isComment(text)) this.readBody(text, ended);
  }

  end(): void {
    const { open } = this;
    if (open && open.lines.length < open.length)
      this.sink.warn("cut-short", `it is cut short in the record at ${open.location.unit} ${open.location.at}`);
    this.finishFile();
  }

  private startFile(text: string): void {
    this.finishFile();
    this.sink.recognised = true;
    const [version, kind = ""] = text.trim().split(/\s+/);
    const major = Number.parseInt(version, 10);
    this.hasTitles = false;
    this.isAfterTitle = false;
    this.systemLetter = /\bJ\b|QZS/i.test(text.slice(20, 60)) ? "J" : "G";
    const hasOrbits = /^[NJ]/i.test(kind) && major >= 2 && major <= 4;
    this.part = hasOrbits && (major === 4 || this.wantsOrbits) ? "header" : "unreadable";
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

  private readTitle(text: string): void {
    this.startRecord(text);
    this.hasTitles = true;
    this.isAfterTitle = true;
  }

  private readBody(text: string, ended: boolean): void {
    if (!this.isAfterTitle) this.startUntitledRecord(text);
    const { open, isAfterBlank } = this;
    this.isAfterTitle = false;
    this.isAfterBlank = false;
    // A record stays open until the next one starts, so that a line too many is noticed.
    if (open && (open.lines.length < open.length || HAS_NUMBER.test(text) || EPOCH_LINE.test(text))) {
      // A CNAV record with no group delays has a blank eighth line. The ninth line is recognised by its week number,
      // which is far larger than any delay.
      if (
        isAfterBlank &&
        open.length === EPHEMERIS_LINES.CNAV &&
        open.lines.length === 7 &&
        /[de]\+0+[1-9]/i.test(text)
      )
        open.lines.push("");
      // A last line that is truncated between two numbers is dropped, since the missing number would look blank.
      const isWhole = ended || text.length >= 61 || open.kind === "EPH" || open.kind === "ION";
      if (isWhole && open.lines.length <= open.length) open.lines.push(text);
    } else if (!BODY_LINE.test(text)) this.sink.skipUnread("lines that are not RINEX", 1, text.length);
  }

  /** Starts a record if this is the first line of one. In a file whose records have titles, its title was lost. */
  private startUntitledRecord(text: string): void {
    if (!this.hasTitles) {
      const start = OLD_RECORD_START.exec(text);
      if (start) this.startRecord(`> EPH ${start[1] || this.systemLetter}${start[2]} LNAV`);
    } else if (EPOCH_LINE.test(text) && text !== this.open?.lines.at(-1)) {
      const { location } = this.sink.frame;
      this.closeRecord();
      this.sink.rejectAt(location, "a record starts here with no title line");
    }
  }

  private skipRecord(): void {
    this.sink.other(this.wantsOrbits ? OTHER_THAN_ORBITS : OTHER_RECORDS);
  }

  private startRecord(title: string): void {
    const { location } = this.sink.frame;
    this.closeRecord();
    this.part = "body";
    const [, kind, systemLetter, digits = "0", type] = TITLE.exec(title.toUpperCase()) ?? [];
    const satellite =
      Number(digits) < SATELLITE_NUMBERS && satelliteOf(systemLetter === "G" ? "gps" : "qzss", Number(digits));
    const parser = kind && satellite ? this.parserFor(title, kind, type, satellite, location) : null;
    if (parser) this.open = { ...parser, kind, location, lines: [] };
    else if (type === "CNAV" && (kind === "EOP" || kind === "STO")) this.sink.other(MISLABELLED);
    else if (ANY_TITLE.test(title)) this.skipRecord();
    else
      this.rejectingDamage(location, () => {
        throw new DamagedRecord(`${quoted(title.trim())} is not a record's title`);
      });
  }

  /** Returns the line count and parser for a record of this kind and message type, or null if it isn't wanted. */
  private parserFor(
    title: string,
    kind: string,
    type: string,
    satellite: Satellite,
    location: InputLocation,
  ): Pick<OpenRecord, "length" | "read"> | null {
    const { sink, wantsOrbits } = this;
    const { system } = satellite;
    if (kind === "EOP" && type === "CNVX") {
      const read = (lines: readonly string[]): void => {
        this.pushLimited(this.records, parseEop(satellite, location, lines));
        if (!lacksRate(lines)) return;
        const record = `the EOP record at ${location.unit} ${location.at}`;
        sink.warn("cut-short", `${record} has a blank rate, which is read as 0; a line may be cut short`, location);
      };
      return { length: 3, read };
    }
    if (kind === "STO" && (type === "CNVX" || (type === "LNAV" && wantsOrbits))) {
      const read = (lines: readonly string[]): void => {
        const record = parseSto(satellite, location, lines);
        if (!record) this.skipRecord();
        else if (wantsOrbits) sink.navigation({ ...record, kind: "UTC", system, isCnav: type === "CNVX" });
        if (record && type === "CNVX") this.pushLimited(this.records, record);
      };
      return { length: 2, read };
    }
    if (!wantsOrbits) return null;
    if (kind === "ION") {
      const read = (lines: readonly string[]): void => {
        const record = parseIonosphere(system, title, location, lines);
        if (record) sink.navigation(record);
        else sink.other("ION records that are all zeros");
      };
      return { length: 3, read };
    }
    if (kind !== "EPH" || satellite.number === 0 || (type !== "LNAV" && type !== "CNAV")) return null;
    return {
      length: EPHEMERIS_LINES[type],
      read: (lines) => sink.navigation({ kind, system, location, set: parseEphemeris(satellite, type, lines) }),
    };
  }

  private closeRecord(): void {
    if (!this.open) return;
    const { kind, location, length, lines, read } = this.open;
    this.open = null;
    this.rejectingDamage(location, () => {
      if (lines.length === length) read(lines);
      else throw new DamagedRecord(`the ${kind} record has too ${lines.length < length ? "few" : "many"} lines`);
    });
  }

  private rejectingDamage(location: InputLocation, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      const current = this.sink.frame.location;
      this.sink.rejectAt(location, error.message);
      this.sink.frame.reset(current.unit, current.at);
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
      retains: (text) => /^ {3,4}[ -]\d?\.\d{11,12}[de][+-]\d\d/i.test(text),
      open: (sink, { wantsOrbits = false }) => new RinexLines(sink, wantsOrbits),
    },
  }),
};
