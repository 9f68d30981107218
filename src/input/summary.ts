import type { CodingMistake } from "../fec/mistake.js";
import type { SymbolStatistics } from "../fec/quality.js";
import type { FormatName } from "../formats/all.js";
import type { Rejection } from "../formats/sink.js";
import { type Convention, conventionOfValue, detectConvention } from "../messages/convention.js";
import type { DataSet } from "../messages/data-sets.js";
import type { Frame } from "../messages/frame.js";
import { requireSatellite, SATELLITE_NUMBERS, type Satellite, type Signal } from "../messages/satellite.js";
import type { ValueRecord } from "../messages/value-records.js";
import { fromSeconds, type MessageTime, WEEK } from "../time/gps-time.js";
import { DataError } from "../util/errors.js";
import { formatCount, printable } from "../util/text.js";
import { isNamedAsLog, isNamedAsReadme } from "./file-names.js";

/** What one file held. */
export interface FileSummary {
  readonly file: string;
  /** Null if it wasn't recognised. */
  readonly format: FormatName | null;
  readonly gzip: boolean;
  /** Good messages; for RINEX, EOP and STO records. */
  readonly messages: number;
  /** Messages, lines or records that were damaged. */
  readonly rejected: number;
  readonly satellites: string[];
  readonly signals: Signal[];
  /** Counts by message type; for RINEX, by "EOP" and "STO". */
  readonly types: Record<string, number>;
  /** What the UT1 fields of its type 32 messages are. */
  readonly conventions: Convention[];
  /** The ends of the earliest and the latest message. */
  readonly first: MessageTime | null;
  readonly last: MessageTime | null;
  /** The first 20 rejections. */
  readonly rejections: Rejection[];
  /** Counts of what was skipped because it is not CNAV, or was not asked for. */
  readonly skipped: Record<string, number>;
  readonly warnings: string[];
  /** Why there are no messages, if there are none. */
  readonly problem: string | null;
  /** For symbol formats. */
  readonly symbols?: SymbolStatistics;
  /** The kind of `problem`, where there is one. */
  readonly problemKind?: string;
  /** Where logs have been joined: the formats that follow the first. */
  readonly otherFormats?: FormatName[];
  /** The satellites in the file that were not asked for. */
  readonly otherSatellites?: string[];
  /** The mistakes in coding that explain the file, if any were found. */
  readonly coding?: CodingMistake[];
  /** @internal No message was valid, and `messages` counts those that were read in spite of the mistakes. */
  readonly wasReadPastMistakes?: true;
  /** The archive or folder that it is a member of. */
  readonly archive?: string;
}

/** How many of a file's `messages` are RINEX records, which have values and no bits. */
export function recordsIn({ types }: FileSummary): number {
  return (types.EOP ?? 0) + (types.STO ?? 0) + (types.EPH ?? 0);
}

export function hasFrames(summary: FileSummary): boolean {
  return summary.messages > recordsIn(summary);
}

/** Throws `DataError`, saying what each file holds instead, unless some file has what `isUseful` asks for. */
export function requireMessages(
  summaries: readonly FileSummary[],
  isUseful = ({ messages }: FileSummary): boolean => messages > 0,
): void {
  if (summaries.some(isUseful)) return;
  const reasons = summaries.map(({ file, problem, problemKind = "values-only" }) => ({
    kind: problemKind,
    message: `no CNAV message in ${printable(file)}: ${problem ?? "RINEX holds values, not messages"}`,
  }));
  throw new DataError(reasons.length > 0 ? "" : "no input was given", { reasons });
}

/** Whether the file is a README, a picture or the like, found among the logs of an archive or a folder. */
export function isCompanionFile({ file, archive, messages, problemKind = "" }: FileSummary): boolean {
  if (isNamedAsReadme(file)) return messages === 0;
  return (
    archive !== undefined &&
    !isNamedAsLog(file) &&
    ["unknown-text", "other-file", "other-json", "iers-table", "file-name"].includes(problemKind)
  );
}

export function describeSkipped({ skipped }: FileSummary): string[] {
  return Object.entries(skipped).map(([what, count]) => `${what}: ${formatCount(count)}`);
}

const LISTED_REJECTIONS = 20;
type Counts = Omit<FileSummary, "file" | "format" | "gzip" | "skipped" | "warnings" | "problem">;

class TimeSpan {
  first = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;

  add(seconds: number): void {
    if (seconds < this.first) this.first = seconds;
    if (seconds > this.last) this.last = seconds;
  }
}

/** Counts what comes out of one file. */
export class SummaryBuilder {
  messages = 0;
  rejected = 0;
  private readonly rejections: Rejection[] = [];
  private readonly satellites = new Array<Satellite | undefined>(2 * SATELLITE_NUMBERS).fill(undefined);
  private readonly types = new Float64Array(64);
  private readonly recordKinds: Record<string, number> = {};
  private readonly conventions = new Set<Convention | null>();
  private hasL5 = false;
  private hasL2c = false;
  /** In seconds since the GPS epoch; and in seconds of the week, for messages that have no week. */
  private readonly withWeek = new TimeSpan();
  private readonly withoutWeek = new TimeSpan();

  addFrame(frame: Frame): void {
    this.types[frame.type]++;
    if (frame.signal === "L5") this.hasL5 = true;
    else if (frame.signal === "L2C") this.hasL2c = true;
    if (frame.type === 32) this.conventions.add(detectConvention(frame, frame.deltaTLs));
    this.count(frame.satellite);
    if (frame.tow < WEEK) (frame.week === null ? this.withoutWeek : this.withWeek).add(frame.seconds ?? frame.tow);
  }

  addRecord(record: ValueRecord): void {
    const { kind, satellite, sent, stated } = record;
    this.recordKinds[kind] = (this.recordKinds[kind] ?? 0) + 1;
    if (kind === "EOP") {
      const { deltaUt1 } = record.values;
      this.conventions.add(
        conventionOfValue(
          deltaUt1,
          deltaUt1,
          stated.kind === "count" ? (stated.count ?? undefined) : stated.leap.before,
          sent,
        ),
      );
    }
    this.count(satellite);
    this.withWeek.add(sent);
  }

  addEphemeris({ sat, sent }: DataSet): void {
    this.recordKinds.EPH = (this.recordKinds.EPH ?? 0) + 1;
    this.count(requireSatellite(sat));
    this.withWeek.add(sent);
  }

  addRejection(rejection: Rejection): void {
    this.rejected += rejection.count;
    if (this.rejections.length < LISTED_REJECTIONS) this.rejections.push(rejection);
  }

  get counts(): Counts {
    const { messages, rejected, withWeek, withoutWeek } = this;
    const timeAt = (end: "first" | "last"): MessageTime | null => {
      if (Number.isFinite(withWeek[end])) return fromSeconds(withWeek[end]);
      return Number.isFinite(withoutWeek[end]) ? { week: null, tow: withoutWeek[end] } : null;
    };
    return {
      messages,
      rejected,
      satellites: this.satellites.flatMap((satellite) => satellite?.name ?? []),
      signals: (["L5", "L2C"] as const).filter((signal) => (signal === "L5" ? this.hasL5 : this.hasL2c)),
      types: { ...Object.fromEntries([...this.types.entries()].filter(([, count]) => count > 0)), ...this.recordKinds },
      conventions: [...this.conventions].filter((convention) => convention !== null),
      first: timeAt("first"),
      last: timeAt("last"),
      rejections: [...this.rejections],
    };
  }

  private count(satellite: Satellite): void {
    this.messages++;
    this.satellites[satellite.index] = satellite;
  }
}
