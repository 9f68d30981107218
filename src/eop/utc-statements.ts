// Who has said what about UTC, for the vote. Instants are in seconds since the GPS epoch.

import { type StatedLeap, type StoRecord, uploadOf, type ValueRecord } from "../messages/value-records.js";
import { fromSeconds } from "../time/gps-time.js";
import type { LeapSecondList } from "../time/leap-list.js";
import { Timeline } from "../time/timeline.js";
import { leapFields, statedLeap } from "../time/utc.js";
import { leapNamedBy, leapNamedInHeader } from "./leap-seconds.js";
import { compareMessageData, compareValues, isUsable, type UtcData, utcUploaded } from "./message-data.js";
import type { Reception, ReceptionLog } from "./receptions.js";
import { isRecent, type UtcStatement } from "./utc-vote.js";

/** So many headers on either side of a time vote. Daily files make 56 in eight weeks. */
const NEAREST_HEADERS = 16;
/** A statement is looked for among so many of a satellite's type 33s on either side, since some may be unusable. */
const NEIGHBOURS = 8;

/** What one satellite has sent about UTC. */
interface UtcSources {
  readonly utcReceptions: ReceptionLog<UtcData>;
  readonly stoRecords: Timeline<StoRecord>;
}

function ofHearing(hearing: Reception<UtcData>, list: LeapSecondList): UtcStatement | null {
  const { data: half, trusted: receivedAt, location } = hearing;
  if (!hearing.isTrusted || !isUsable(half)) return null;
  const stated = statedLeap(half.values);
  const uploaded = utcUploaded(half, receivedAt);
  const named = leapNamedBy(stated, receivedAt, list);
  return {
    sat: half.sat,
    isHeader: false,
    receivedAt,
    uploaded,
    lastUploaded: uploaded,
    location,
    stated,
    named,
    utc: half.values,
  };
}

/** RINEX that was exported here has each type 33's leap second in a comment. */
function ofRecord(record: StoRecord, list: LeapSecondList): UtcStatement | null {
  const { satellite, sent: receivedAt, location, a0, a1, a2 } = record;
  if (record.stated.kind !== "comment") return null;
  const stated = record.stated.leap;
  const uploaded = uploadOf(record);
  const { week: wnOt, tow: tOt } = fromSeconds(record.epoch);
  const utc = { a0, a1, a2, deltaTLs: stated.before, tOt, wnOt, ...leapFields(stated), deltaTLsf: stated.after };
  const named = leapNamedBy(stated, receivedAt, list);
  return {
    sat: satellite.name,
    isHeader: false,
    receivedAt,
    uploaded,
    lastUploaded: uploaded,
    location,
    stated,
    named,
    utc,
  };
}

function statementsAmong(hearings: Reception<UtcData>[], records: StoRecord[], list: LeapSecondList): UtcStatement[] {
  return [...hearings.map((each) => ofHearing(each, list)), ...records.map((each) => ofRecord(each, list))]
    .filter((statement) => statement !== null)
    .sort((a, b) => a.receivedAt - b.receivedAt || a.uploaded - b.uploaded);
}

/** All that the satellite has said, in the order heard. */
export function statementsOf({ utcReceptions, stoRecords }: UtcSources, list: LeapSecondList): UtcStatement[] {
  return statementsAmong(utcReceptions.between(), stoRecords.between(), list);
}

/** A satellite's last statement by some time, and its next. They stay the same for any time between the two. */
export interface StatementsAround {
  readonly before: UtcStatement | undefined;
  readonly after: UtcStatement | undefined;
}

export function statementsAround(log: UtcSources, seconds: number, list: LeapSecondList): StatementsAround {
  const near = statementsAmong(
    log.utcReceptions.around(seconds, NEIGHBOURS).sort((a, b) => compareMessageData(a.data, b.data)),
    log.stoRecords.around(seconds, 1),
    list,
  );
  return {
    before: near.findLast(({ receivedAt }) => receivedAt <= seconds),
    after: near.find(({ receivedAt }) => receivedAt > seconds),
  };
}

/** A satellite votes by its newest type 33 heard by then; or by its next, if that is recent and the other is not. */
export function votingStatement(
  around: StatementsAround,
  seconds: number,
  pastOnly: boolean,
): UtcStatement | undefined {
  const { before, after } = around;
  if (pastOnly || !after) return before;
  return before && (isRecent(before, seconds) || !isRecent(after, seconds)) ? before : after;
}

/** The distinct RINEX headers that have all four numbers. */
export class Headers extends Timeline<UtcStatement> {
  private latest: StatedLeap | null = null;

  constructor(private readonly list: LeapSecondList) {
    super(
      ({ receivedAt }) => receivedAt,
      (a, b) => a.lastUploaded - b.lastUploaded || compareValues(a.stated, b.stated),
    );
  }

  addHeaderOf({ stated, satellite, location }: ValueRecord): void {
    if (stated.kind !== "full" || stated === this.latest) return;
    this.latest = stated;
    const { leap, first, last } = stated;
    const named = leapNamedInHeader(leap, last, this.list);
    const times = { receivedAt: first, uploaded: first, lastUploaded: last };
    this.add({ sat: satellite.name, isHeader: true, ...times, location, stated: leap, named, utc: null });
  }

  votingAt(seconds: number, pastOnly: boolean): UtcStatement[] {
    return pastOnly ? this.upTo(seconds, NEAREST_HEADERS) : this.around(seconds, NEAREST_HEADERS);
  }
}
