import { leapSecondsIn, resultAt } from "../eop/answers.js";
import type { EopResult } from "../eop/evaluate.js";
import type { Pair } from "../eop/pair.js";
import { refusalsIn } from "../eop/refusals.js";
import { type GateOptions, ResultGate, violationOf } from "../eop/result-gate.js";
import { lastReceivedPair } from "../eop/state.js";
import type { EopStore } from "../eop/store.js";
import { type IersSpread, IersStatistics } from "../iers/statistics.js";
import type { Input } from "../input/sources.js";
import { spanOf } from "../input/span.js";
import { type FileSummary, recordsIn, requireMessages } from "../input/summary.js";
import type { ConventionChoice } from "../messages/convention.js";
import { isoDate } from "../time/calendar.js";
import { WEEK } from "../time/gps-time.js";
import { mergeReasons } from "../util/collections.js";
import type { Validation } from "../validate/findings.js";
import { type ValidateOptions, Validator } from "../validate/validator.js";
import { formatComparison } from "../validate/wording.js";
import { sampleCurves } from "./curves.js";
import { snapshotJson } from "./eop-snapshot.js";
import { type MessageList, MessageLister } from "./message-list.js";
import { choosePlots, type PlotName } from "./plot-choice.js";
import type { Curves, Segment } from "./plot-data.js";
import { SatelliteTable, withFindings } from "./satellites.js";
import { MAX_RECORD_GAP, SessionLog } from "./sessions.js";
import { type BroadcastText, TextLog } from "./texts.js";
import { TimeAxis } from "./time-axis.js";
import { type ShownFile, type ShownVerdict, shownFiles, shownVerdict } from "./verdict.js";

/** Everything that the page shows about its input. It is plain JSON. */
export interface PageData {
  readonly verdict: ShownVerdict;
  readonly files: ShownFile[];
  /** The result at the end of the input, or why there is none. */
  readonly latest: EopResult | string;
  readonly leapSeconds: string[];
  /** The reason for each satellite that has no pair. */
  readonly refusals: string[];
  readonly satellites: string[][];
  readonly satelliteNotes: string[];
  readonly messages: MessageList;
  readonly convention?: ConventionChoice;
  readonly texts: BroadcastText[];
  readonly hasMoreTexts: boolean;
  readonly segments: Segment[];
  readonly curves: Curves | null;
  readonly plots: PlotName[];
  /** Null without an IERS table. */
  readonly spreads: IersSpread[] | null;
  /** How well the orbits and clocks agree with the RINEX files to check against. Null without any. */
  readonly comparison: string | null;
  /** Whether some of the input was RINEX, whose records are not among `messages`. */
  readonly hasRecords: boolean;
}

export interface Analysis {
  readonly data: PageData;
  /** The JSON from which an `EopSnapshot` is built. */
  readonly snapshot: string;
  readonly validation: Validation;
  readonly summaries: readonly FileSummary[];
}

function latestResult(store: EopStore, files: readonly FileSummary[], options: GateOptions): EopResult | string {
  const span = spanOf(files);
  if (!store.hasAnyPair()) return "There is no usable pair of types 32 and 33, so there is no UT1.";
  const result = resultAt(store, span?.last ?? (lastReceivedPair(store) as Pair).complete);
  if (new ResultGate(options).admits(result)) return result;
  return violationOf(result, options)?.message ?? "";
}

/** Reads the input once, for `report` or for the page's worker. Throws `DataError` if it has no message. */
export async function analyse(input: Input, options: ValidateOptions & GateOptions = {}): Promise<Analysis> {
  const sessions = new SessionLog();
  const satellites = new SatelliteTable();
  const lister = new MessageLister();
  const texts = new TextLog();
  const validator = new Validator(options);
  const files = validator.summaries;
  const validation = await validator.run(input, {
    frame(frame, channel, raisedFinding): void {
      if (frame.seconds !== null && frame.tow < WEEK) sessions.add(frame.seconds);
      satellites.frame(frame, channel);
      lister.add(frame, files.length, raisedFinding);
      texts.add(frame);
    },
    record(record): void {
      sessions.add(record.sent, MAX_RECORD_GAP);
      satellites.record(record);
    },
  });
  requireMessages(files);
  const { store } = validator;
  const axis = new TimeAxis(sessions.sessions);
  const statistics = new IersStatistics();
  const curves =
    store.hasAnyPair() && axis.segments.length > 0 ? sampleCurves(store, axis, options.iers, statistics) : null;
  const data: PageData = {
    verdict: shownVerdict(validation, files, lister.list),
    files: shownFiles(files),
    latest: latestResult(store, files, options),
    leapSeconds: leapSecondsIn(store).map(
      ({ day, before, after }) => `${after > before ? "Added" : "Removed"} at the end of ${isoDate(day - 1)}`,
    ),
    refusals: mergeReasons(refusalsIn(store).filter(({ kind }) => !store.hasAnyPair() || kind !== "no-type-32")).map(
      ({ message }) => message,
    ),
    satellites: withFindings(satellites.rows(store), validation.findings),
    satelliteNotes: satellites.notes,
    messages: lister.list,
    convention: options.convention,
    texts: texts.texts,
    hasMoreTexts: texts.isTruncated,
    segments: axis.segments,
    curves,
    plots: curves ? choosePlots(curves, axis.segments) : [],
    spreads: options.iers ? statistics.spreads : null,
    comparison: validation.reference ? formatComparison(validation.reference) : null,
    hasRecords: files.some((file) => recordsIn(file) > 0),
  };
  return { data, snapshot: snapshotJson(store, options), validation, summaries: files };
}
