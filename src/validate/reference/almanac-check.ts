// Compares each almanac with the ephemeris records of the satellite that it describes.

import { type DataSet, unhealthyReason } from "../../messages/data-sets.js";
import { decodeFrame } from "../../messages/decode.js";
import type { Frame } from "../../messages/frame.js";
import type { MessageOf } from "../../messages/records.js";
import { satelliteOf } from "../../messages/satellite.js";
import { midiAlmanacFields } from "../../navigation/message-fields.js";
import { almanacPositions } from "../../pointing/almanac.js";
import { positionAt } from "../../pointing/ephemeris.js";
import { addScaled, norm, type Vector } from "../../pointing/matrix.js";
import { DAY, WEEK } from "../../time/gps-time.js";
import { formatCount } from "../../util/text.js";
import { AlmanacWatcher, type Entry, entriesOf, MAX_KILOMETRES, weeksLostToTruncation } from "../rules/almanacs.js";
import type { Reporter } from "../rules/rule.js";
import type { Coverage } from "./coverage.js";
import { closest, type Mismatch, reportMismatch } from "./fields.js";
import type { Reference } from "./reference.js";

/** The largest allowed error of a midi almanac's clock, in seconds. */
const MAX_CLOCK_ERROR = 10e-6;
/** In an almanac that is over its limit, a field is named if it alone causes this share of the limit. */
const SHARE_TO_NAME = 0.4;
/** Records are looked up once for each satellite and hour. */
const LOOKUP_SECONDS = 3600;

type Almanac = MessageOf<12 | 31 | 37>;
type Records = { record: DataSet; file: string }[];

function kilometresFrom(record: DataSet, positions: readonly Vector[]): number {
  const position = positionAt(record, 0);
  return Math.min(...positions.map((each) => norm(addScaled(each, position, -1)))) / 1000;
}

function clockErrorOf({ wnA, tOa, almanacAf0, almanacAf1 }: MessageOf<37>, record: DataSet): number {
  return Math.abs(almanacAf0 + almanacAf1 * (record.clockEpoch - wnA * WEEK - tOa) - record.af0);
}

/** The fields that would each spoil the record's own almanac. */
function fieldsAtFault(
  message: MessageOf<37>,
  record: DataSet,
  isWrong: (almanac: MessageOf<37>) => boolean,
): string[] {
  const expected = midiAlmanacFields(record, message.wnA * WEEK + message.tOa);
  const names = Object.keys(expected) as (keyof MessageOf<37>)[];
  return names.filter((name) => isWrong({ ...message, ...expected, [name]: message[name] }));
}

function compareAlmanac(message: Almanac, { kind, positionsAt }: Entry, record: DataSet, file: string): Mismatch {
  const limit = MAX_KILOMETRES[kind];
  const kilometres = kilometresFrom(record, positionsAt(record.epoch));
  const clock = message.type === 37 ? clockErrorOf(message, record) : 0;
  const [isFar, isClockWrong] = [!(kilometres <= limit), clock > MAX_CLOCK_ERROR];
  let fields: string[] = [];
  if (message.type === 37 && (isFar || isClockWrong))
    fields = fieldsAtFault(
      message,
      record,
      (almanac) =>
        (isFar && !(kilometresFrom(record, almanacPositions(almanac, record.epoch)) <= SHARE_TO_NAME * limit)) ||
        (isClockWrong && clockErrorOf(almanac, record) > SHARE_TO_NAME * MAX_CLOCK_ERROR),
    );
  // Where no single field is at fault, the one that holds or identifies the almanac is named.
  if (isFar && fields.length === 0) fields = [message.type === 37 ? "prnA" : "almanacs"];
  const describe = (): [string, string] => {
    const errors = [
      isFar && `${formatCount(Math.round(kilometres))} km`,
      isClockWrong && `${(clock * 1e6).toFixed(1)} µs`,
    ];
    return [
      `the ${kind} almanac for ${record.sat} is ${errors.filter(Boolean).join(" and ")} from its ephemeris, in ${fields.join(", ")}`,
      `at most ${formatCount(limit)} km${kind === "midi" ? " and 10 µs" : ""}`,
    ];
  };
  return { fields, file, describe };
}

export class ReferenceAlmanacCheck {
  private readonly watcher = new AlmanacWatcher();
  private readonly recordsBySatellite = new Map<string, { seconds: number; records: Records }>();

  constructor(
    private readonly reference: Reference,
    private readonly report: Reporter,
    private readonly coverage: Coverage,
  ) {}

  add(frame: Frame, seconds: number): void {
    if (!this.watcher.isNew(frame)) return;
    const message = decodeFrame(frame) as Almanac;
    const skip = (reason: string): void => this.coverage.skip("almanac", [frame.type], reason);
    const entries = entriesOf(message);
    if (message.type === 37 && entries.length === 0) skip("some mark their satellite unhealthy");
    for (const entry of entries.filter(({ prn }) => prn !== 0)) {
      // The `week` rule reports a truncated WN_a.
      if (weeksLostToTruncation(message.wnA, Math.floor(seconds / WEEK)) !== 0) {
        skip("WN_a is truncated");
        continue;
      }
      const records = this.recordsNear(satelliteOf(frame.satellite.system, entry.prn).name, seconds);
      // After a manoeuvre the records disagree with each other, so one that agrees is enough.
      const mismatch = closest(records, ({ record, file }) => compareAlmanac(message, entry, record, file));
      if (mismatch) reportMismatch(this.report, entry.kind === "midi" ? "almanac" : "reduced-almanac", frame, mismatch);
      else skip("some are of satellites with no healthy record within a day");
    }
  }

  /** The nearest, the first and the last of the satellite's healthy records within a day. */
  private recordsNear(sat: string, seconds: number): Records {
    const known = this.recordsBySatellite.get(sat);
    if (known && Math.abs(known.seconds - seconds) < LOOKUP_SECONDS) return known.records;
    const all = this.reference.setsNear(sat, seconds, DAY).filter(({ record }) => unhealthyReason(record) === null);
    const byTime = all.toSorted((a, b) => a.record.epoch - b.record.epoch);
    all.sort((a, b) => Math.abs(a.record.epoch - seconds) - Math.abs(b.record.epoch - seconds));
    const records = [...new Set([...all.slice(0, 1), ...byTime.slice(0, 1), ...byTime.slice(-1)])];
    this.recordsBySatellite.set(sat, { seconds, records });
    return records;
  }
}
