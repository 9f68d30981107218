// The public API. Everything here is a promise to users: add, but never rename or remove.

// The core: decode a message, pair types 32 and 33, and evaluate UT1 and the pole.

export { type EopResult, evaluate, type Orientation, type Status, type Trust } from "./eop/evaluate.js";
export type { Notice, NoticeKind } from "./eop/notices.js";
export type { Pair, PairData, Pairing } from "./eop/pair.js";
export { type PairOptions, type PairOutcome, pairMessages, type Refusal, type RefusalKind } from "./eop/pairing.js";
export { EopTracker, series, type TrackerOptions } from "./eop/tracker.js";
export type { Convention } from "./messages/convention.js";
export { decodeMessage, type MessageContext } from "./messages/decode.js";
export { encodeMessage } from "./messages/encode.js";
export type {
  ClockCorrection,
  ClockCorrection34,
  EphemerisCorrection,
  EphemerisCorrection34,
  Message,
  Message0,
  Message10,
  Message11,
  Message12,
  Message13,
  Message14,
  Message15,
  Message28,
  Message30,
  Message31,
  Message32,
  Message33,
  Message34,
  Message35,
  Message36,
  Message37,
  Message40,
  Message46,
  Message47,
  Message49,
  Message51,
  Message53,
  Message60,
  Message61,
  MessageFields,
  MessageHeader,
  MessageOf,
  ReducedAlmanac,
  SelectedMessage,
  UnknownMessage,
} from "./messages/records.js";
export type { Signal, System } from "./messages/satellite.js";
export type { EopValues } from "./messages/value-records.js";

// Read logs and live sources.

export type { CodingMistake } from "./fec/mistake.js";
export type { SymbolStatistics } from "./fec/quality.js";
export { type FollowOptions, followEop } from "./follow/follow.js";
export type { Rejection } from "./formats/sink.js";
export { Decoder, inspect, readEop, readMessages } from "./input/api.js";
export type { InputOptions, ReadOptions } from "./input/options.js";
export type { SelectOptions } from "./input/selection.js";
export type { Input, Source } from "./input/sources.js";
export type { FileSummary } from "./input/summary.js";
export type { InputLocation, LocationUnit } from "./messages/frame.js";
export type { TypeName } from "./messages/type-names.js";

// Times, leap seconds and errors.

export { readLeapSeconds } from "./formats/leap-seconds.js";
export type { GpsTime, MessageTime } from "./time/gps-time.js";
export type { LeapSecondList } from "./time/leap-list.js";
export type { TimeInput } from "./time/parse-time.js";
export type { LeapSecond, UtcParameters } from "./time/utc.js";
export { DataError, type Reason, UsageError } from "./util/errors.js";
export type { WarningKind } from "./util/warning-kinds.js";

// Reference frames, satellite orbits and pointing.

export { changeFrame, frameMatrix, type ReferenceFrame, type StateVector } from "./pointing/frames.js";
export type { Matrix } from "./pointing/matrix.js";
export {
  type OrbitNotice,
  type OrbitOptions,
  OrbitTracker,
  readOrbits,
  type SatelliteState,
} from "./pointing/orbits.js";
export type { Air } from "./pointing/refraction.js";
export { earthFixedToIntermediate, polarMotionMatrix } from "./pointing/rotation.js";
export type { Horizontal, Site } from "./pointing/site.js";
export { type Pointing, pointAt, type Star } from "./pointing/star.js";

// Check a broadcast, compare it with another or with the IERS, and look inside it.

export { type Difference, type DiffOptions, diff, type FieldDifference } from "./diff/diff.js";
export { type Explanation, explainText } from "./explain/explain-text.js";
export { type ExplainedField, explainMessage } from "./explain/fields.js";
export type { Check } from "./explain/find-messages.js";
export type { IersValues } from "./formats/finals.js";
export { type IersSpread, IersStatistics } from "./iers/statistics.js";
export { type IersDifference, IersTable } from "./iers/table.js";
export { report } from "./report/report.js";
export type { Finding, FindingWithKind, Validation } from "./validate/findings.js";
export { toJunit } from "./validate/junit.js";
export type { DataKind, SkippedComparison } from "./validate/reference/coverage.js";
export type { ReferenceFigures } from "./validate/reference/reference.js";
export type { AnyRuleName, RuleName, Severity } from "./validate/rules/rule.js";
export { type ValidateOptions, type ValidationResult, validate } from "./validate/validator.js";

// Simulate, replay and write.

export { exportEphemerides } from "./export/ephemerides.js";
export { exportFinals } from "./export/finals.js";
export { exportLeapSeconds } from "./export/leap-seconds.js";
export { exportRinex } from "./export/rinex.js";
export type { FormatName, OutputFormat } from "./formats/all.js";
export type { WriteOptions } from "./formats/format.js";
export { MessageWriter } from "./formats/message-writer.js";
export type { Navigation } from "./navigation/navigation.js";
export { readNavigation } from "./navigation/read-navigation.js";
export type { LeapEvent, ReplayEvent } from "./replay/events.js";
export type { Clock } from "./replay/pacer.js";
export { type ReplayOptions, replay, replayMessages } from "./replay/replay.js";
export type { Scenario } from "./simulate/scenario.js";
export { type SimulateOptions, simulate } from "./simulate/simulate.js";
