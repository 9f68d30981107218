import { type LocatedWarning, type Rejection, Sink, type SinkListener } from "../formats/sink.js";
import type { Frame } from "../messages/frame.js";
import { readNumber } from "../messages/layout.js";
import { LAST_QZSS_NUMBER, SATELLITE_NUMBERS, type Satellite, satelliteOf } from "../messages/satellite.js";
import { utc } from "../messages/tables.js";
import type { NavigationRecord, ValueRecord } from "../messages/value-records.js";
import { FailedFrames } from "./diagnosis/failed-frames.js";
import { BatchBuilder } from "./items.js";
import { type InputOptions, wantedSatellites } from "./options.js";
import { SummaryBuilder } from "./summary.js";
import { WeekAssigner } from "./weeks/assigner.js";
import { weekWarning } from "./weeks/warnings.js";

const MAX_WARNINGS = 20;
const NOT_ASKED_FOR = "messages of satellites or signals not asked for";

/**
 * Takes what a format's reader finds. It gives each frame its satellite and week, applies the `sat` and `signal`
 * filters, counts what remains for the summary, and adds it to the batch.
 */
export class FrameResolver implements SinkListener {
  readonly sink: Sink;
  readonly weeks: WeekAssigner;
  readonly batch = new BatchBuilder();
  readonly summary = new SummaryBuilder();
  readonly failedFrames = new FailedFrames();
  readonly warnings: string[] = [];
  /** The satellites that the `sat` filter skipped. */
  readonly unwanted = new Set<Satellite>();
  /** The number of messages that the `signal` filter skipped. */
  otherSignals = 0;
  private readonly wanted: ReadonlySet<Satellite> | null;
  /** The Δt_LS of each satellite's latest type 33, by the satellite's index. */
  private readonly deltaTLs = new Array<number | undefined>(2 * SATELLITE_NUMBERS).fill(undefined);
  private readonly warnedKinds = new Set<string>();
  private hasWarnedOfSystem = false;
  private hasWarnedOfWeek = false;

  constructor(
    private readonly file: string,
    private readonly options: InputOptions,
  ) {
    this.sink = new Sink(file, this);
    this.weeks = new WeekAssigner(options.week, (frame) => this.frameWithWeek(frame), options.referenceWeeks);
    this.wanted = wantedSatellites(options);
  }

  /** The sink calls this for each valid frame. `weeks` may queue it for a while before calling `frameWithWeek`. */
  frame(frame: Frame): void {
    frame.readHeader();
    frame.satellite = frame.logSatellite ?? this.assumeSatellite(frame.prnField);
    frame.signal ??= this.options.signal ?? null;
    this.weeks.push(frame);
  }

  failedFrame(frame: Frame): void {
    if (this.sink.accepted === 0) this.failedFrames.add(frame);
  }

  private frameWithWeek(frame: Frame): void {
    const { signal, week } = this.options;
    const { index } = frame.satellite;
    if (frame.type === 33 && frame.listRank === 1) this.deltaTLs[index] = readNumber(frame.bytes, utc.deltaTLs);
    frame.deltaTLs = this.deltaTLs[index];
    const warning = !this.hasWarnedOfWeek && weekWarning(frame, this.summary.messages === 0 ? week : undefined);
    if (warning) {
      this.hasWarnedOfWeek = true;
      this.sink.warn(warning.kind, `${frame.unit} ${frame.at}: ${warning.message}`);
    }
    if (this.isUnwanted(frame.satellite)) this.sink.skip(NOT_ASKED_FOR);
    else if (signal && frame.signal !== signal) {
      this.otherSignals++;
      this.sink.skip(NOT_ASKED_FOR);
    } else {
      this.summary.addFrame(frame);
      this.batch.add(frame);
    }
  }

  record(record: ValueRecord): void {
    if (this.isUnwanted(record.satellite)) this.sink.skip(NOT_ASKED_FOR);
    else {
      this.summary.addRecord(record);
      this.batch.add(record);
    }
  }

  navigation(record: NavigationRecord): void {
    if (record.kind === "EPH") this.summary.addEphemeris(record.set);
    this.batch.add(record);
  }

  clock(seconds: number): void {
    this.weeks.setClock(seconds);
    this.failedFrames.setClock(seconds);
  }

  rejection(rejection: Rejection): void {
    this.summary.addRejection(rejection);
    this.batch.add({ kind: "rejection", rejection });
    this.options.onRejection?.(rejection);
  }

  warning(warning: LocatedWarning): void {
    this.batch.add({ kind: "warning", warning });
    // The limit shortens what is shown. It hides no kind of warning, and nothing from `validate`.
    if (this.warnings.length >= MAX_WARNINGS && this.warnedKinds.has(warning.kind)) return;
    this.warnedKinds.add(warning.kind);
    this.warnings.push(warning.message);
    this.options.onWarning?.(warning.message, this.file, warning.kind);
  }

  private isUnwanted(satellite: Satellite): boolean {
    if (this.wanted?.has(satellite) !== false) return false;
    this.unwanted.add(satellite);
    return true;
  }

  /** For input that doesn't name the system. PRNs 1 to 10 are ambiguous, since QZSS sends them too. */
  private assumeSatellite(prn: number): Satellite {
    const { system } = this.options;
    const satellite = satelliteOf(system ?? "gps", prn);
    if (!system && !this.hasWarnedOfSystem && prn <= LAST_QZSS_NUMBER) {
      this.hasWarnedOfSystem = true;
      this.sink.warn("system-assumed", `it doesn't say GPS or QZSS, so PRN ${prn} is taken for ${satellite.name}`);
    }
    return satellite;
  }
}
