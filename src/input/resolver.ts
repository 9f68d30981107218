import { type PlacedWarning, type Rejection, Sink, type SinkListener } from "../formats/sink.js";
import type { Frame } from "../messages/frame.js";
import { readNumber } from "../messages/layout.js";
import { LAST_QZSS_NUMBER, type Satellite, satelliteOf } from "../messages/satellite.js";
import { ephemeris1, utc } from "../messages/tables.js";
import type { NavigationRecord, ValueRecord } from "../messages/value-records.js";
import { DAY, WEEK, wrapWeek } from "../time/gps-time.js";
import type { WarningKind } from "../warning-kinds.js";
import { type ReadOptions, wantedSatellites } from "./options.js";
import { RolloverCheck } from "./rollover.js";
import { SummaryBuilder } from "./summary.js";
import { WeekStamper } from "./week-stamper.js";

const MOST_WARNINGS = 20;
const NOT_ASKED_FOR = "messages of satellites or signals not asked for";

/** Takes what a reader finds, settles each message's satellite and week, applies the filters and keeps count. */
export class FrameResolver implements SinkListener {
  readonly sink: Sink;
  readonly summary = new SummaryBuilder();
  readonly warnings: string[] = [];
  private readonly rollover = new RolloverCheck((frame) => this.stamped(frame));
  private readonly stamper: WeekStamper;
  /** The satellites, and how many messages of other signals, that were passed over as not asked for. */
  readonly unwanted = new Set<Satellite>();
  otherSignals = 0;
  private readonly wanted: ReadonlySet<Satellite> | null;
  private deltaTLs: number | undefined = undefined;
  private systemSettled: boolean;
  private weekDoubted = false;

  constructor(
    file: string,
    private readonly options: ReadOptions,
    private readonly listener: SinkListener,
  ) {
    this.sink = new Sink(file, this);
    this.stamper = new WeekStamper(options.week, (frame) => this.rollover.push(frame));
    this.wanted = wantedSatellites(options);
    this.systemSettled = options.system !== undefined;
  }

  frame(frame: Frame): void {
    frame.readHeader();
    frame.satellite = frame.logSatellite ?? this.assumeSatellite(frame.prnField);
    frame.signal ??= this.options.signal ?? null;
    this.stamper.push(frame);
  }

  /** Hands on the messages whose week is known by now, without waiting for other satellites to agree. */
  releaseDated(): void {
    this.stamper.releaseDated();
    this.rollover.flush();
  }

  /** The input has paused: hands on every message that waits for its week. */
  flush(): void {
    this.stamper.flush();
    this.rollover.flush();
  }

  end(): void {
    this.stamper.flush();
    this.rollover.end();
  }

  record(record: ValueRecord): void {
    if (this.isUnwanted(record.satellite)) this.sink.skip(NOT_ASKED_FOR);
    else {
      this.summary.addRecord(record);
      this.listener.record?.(record);
    }
  }

  navigation(record: NavigationRecord): void {
    if (record.kind === "EPH") this.summary.addEphemeris(record.set);
    this.listener.navigation?.(record);
  }

  clock(seconds: number): void {
    this.stamper.setClock(seconds);
  }

  rejection(rejection: Rejection): void {
    this.summary.addRejection(rejection);
    this.listener.rejection?.(rejection);
  }

  warning(warning: PlacedWarning): void {
    if (this.warnings.length >= MOST_WARNINGS) return;
    this.warnings.push(warning.message);
    this.listener.warning?.(warning);
  }

  private isUnwanted(satellite: Satellite): boolean {
    if (this.wanted?.has(satellite) !== false) return false;
    this.unwanted.add(satellite);
    return true;
  }

  private assumeSatellite(prn: number): Satellite {
    const satellite = satelliteOf(this.options.system ?? "gps", prn);
    if (!this.systemSettled && prn <= LAST_QZSS_NUMBER) {
      this.systemSettled = true;
      this.sink.warn("system-assumed", `it doesn't say GPS or QZSS, so PRN ${prn} is taken for ${satellite.name}`);
    }
    return satellite;
  }

  private stamped(frame: Frame): void {
    if (frame.type === 33 && frame.listRank === 1) this.deltaTLs = readNumber(frame.bytes, utc.deltaTLs);
    frame.deltaTLs = this.deltaTLs;
    if (!this.weekDoubted) this.checkWeek(frame);
    const { signal } = this.options;
    if (this.isUnwanted(frame.satellite)) this.sink.skip(NOT_ASKED_FOR);
    else if (signal && frame.signal !== signal) {
      this.otherSignals++;
      this.sink.skip(NOT_ASKED_FOR);
    } else {
      this.summary.addFrame(frame);
      this.listener.frame(frame);
    }
  }

  /** Says so, once, where the week is a guess or its sources disagree. */
  private checkWeek(frame: Frame): void {
    const { week, weekSource, logSeconds, tow } = frame;
    const given = this.options.week;
    const doubt = (kind: WarningKind, text: string): void => {
      this.weekDoubted = true;
      this.sink.warn(kind, `${frame.unit} ${frame.at}: ${text}`);
    };
    if (tow >= WEEK) return;
    if (given !== undefined && week !== given && this.summary.messages === 0) {
      doubt("week-conflict", `the given week, ${given}, is not used: the data says week ${week}`);
    } else if (weekSource === "rollover") {
      doubt("week-rollover", `the log's week is out by a multiple of 1024, so week ${week} of the type 10s is used`);
    } else if (weekSource === "utc-epoch") {
      doubt("week-guessed", `week ${week} is a guess from a type 33's WN_ot, and wrong if its upload is old`);
    } else if (weekSource === "carried") {
      doubt("week-carried", `week ${week} is a guess from the messages beyond a jump in time`);
    } else if (weekSource === "disputed") {
      doubt("week-conflict", "the type 10s disagree on the week with no majority, so each satellite keeps its own");
    } else if (frame.type === 10 && tow > 0 && week !== null) {
      const wn = readNumber(frame.bytes, ephemeris1.wn);
      const other = weekSource === "container" ? "the log says" : "the type 10s around it say";
      if (wn !== week)
        doubt(
          "week-conflict",
          `${frame.satellite.name}'s type 10 says week ${wn}, but ${other} ${week}, which is used`,
        );
    } else if (logSeconds !== tow && logSeconds !== null && Math.abs(wrapWeek(logSeconds - tow)) > DAY) {
      doubt("week-conflict", `the log says second ${logSeconds} but the message says ${tow}, so its week may be wrong`);
    }
  }
}
