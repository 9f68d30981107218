// Who has said what about UTC, for the vote. Instants are in seconds since the GPS epoch.

import { type StatedLeap, type StoRecord, uploadOf, type ValueRecord } from "../messages/value-records.js";
import { fromSeconds } from "../time/gps-time.js";
import type { LeapSecondList } from "../time/leap-list.js";
import { Timeline } from "../time/timeline.js";
import { leapFields, statedLeap } from "../time/utc.js";
import { compareHalves, compareValues, isUsable, type UtcHalf, utcUploaded } from "./halves.js";
import type { Hearing, Hearings } from "./hearings.js";
import { leapNamedBy, leapNamedInHeader } from "./leap-seconds.js";
import { isRecent, type UtcStatement } from "./utc-vote.js";

/** So many headers on either side of a time vote. Daily files make 56 in eight weeks. */
const NEAREST_HEADERS = 16;
/** A statement is looked for among so many of a satellite's type 33s on either side, since some may be unusable. */
const NEIGHBOURS = 8;

/** What one satellite has sent about UTC. */
interface UtcData {
  readonly utcHearings: Hearings<UtcHalf>;
  readonly stoRecords: Timeline<StoRecord>;
}

function ofHearing(hearing: Hearing<UtcHalf>, list: LeapSecondList): UtcStatement | null {
  const { half, trusted: heard, place } = hearing;
  if (!hearing.isTrusted || !isUsable(half)) return null;
  const stated = statedLeap(half.values);
  const uploaded = utcUploaded(half, heard);
  const named = leapNamedBy(stated, heard, list);
  return {
    sat: half.sat,
    isHeader: false,
    heard,
    uploaded,
    lastUploaded: uploaded,
    place,
    stated,
    named,
    utc: half.values,
  };
}

/** RINEX that was exported here has each type 33's leap second in a comment. */
function ofRecord(record: StoRecord, list: LeapSecondList): UtcStatement | null {
  const { satellite, sent: heard, place, a0, a1, a2 } = record;
  if (record.stated.kind !== "comment") return null;
  const stated = record.stated.leap;
  const uploaded = uploadOf(record);
  const { week: wnOt, tow: tOt } = fromSeconds(record.epoch);
  const utc = { a0, a1, a2, deltaTLs: stated.before, tOt, wnOt, ...leapFields(stated), deltaTLsf: stated.after };
  const named = leapNamedBy(stated, heard, list);
  return { sat: satellite.name, isHeader: false, heard, uploaded, lastUploaded: uploaded, place, stated, named, utc };
}

function statementsAmong(hearings: Hearing<UtcHalf>[], records: StoRecord[], list: LeapSecondList): UtcStatement[] {
  return [...hearings.map((each) => ofHearing(each, list)), ...records.map((each) => ofRecord(each, list))]
    .filter((statement) => statement !== null)
    .sort((a, b) => a.heard - b.heard || a.uploaded - b.uploaded);
}

/** All that the satellite has said, in the order heard. */
export function statementsOf({ utcHearings, stoRecords }: UtcData, list: LeapSecondList): UtcStatement[] {
  return statementsAmong(utcHearings.between(), stoRecords.between(), list);
}

/** A satellite's last statement by some time, and its next. They stay the same for any time between the two. */
export interface StatementsAround {
  readonly before: UtcStatement | undefined;
  readonly after: UtcStatement | undefined;
}

export function statementsAround(log: UtcData, seconds: number, list: LeapSecondList): StatementsAround {
  const near = statementsAmong(
    log.utcHearings.around(seconds, NEIGHBOURS).sort((a, b) => compareHalves(a.half, b.half)),
    log.stoRecords.around(seconds, 1),
    list,
  );
  return { before: near.findLast(({ heard }) => heard <= seconds), after: near.find(({ heard }) => heard > seconds) };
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
      ({ heard }) => heard,
      (a, b) => a.lastUploaded - b.lastUploaded || compareValues(a.stated, b.stated),
    );
  }

  addHeaderOf({ stated, satellite, place }: ValueRecord): void {
    if (stated.kind !== "full" || stated === this.latest) return;
    this.latest = stated;
    const { leap, first, last } = stated;
    const named = leapNamedInHeader(leap, last, this.list);
    const times = { heard: first, uploaded: first, lastUploaded: last };
    this.add({ sat: satellite.name, isHeader: true, ...times, place, stated: leap, named, utc: null });
  }

  votingAt(seconds: number, pastOnly: boolean): UtcStatement[] {
    return pastOnly ? this.upTo(seconds, NEAREST_HEADERS) : this.around(seconds, NEAREST_HEADERS);
  }
}
