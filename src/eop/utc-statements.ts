// Collects the UTC parameters of each satellite and RINEX header for the vote. Times are seconds since the GPS epoch.

import { recordUploadTime, type StatedLeap, type StoRecord, type ValueRecord } from "../messages/value-records.js";
import { fromSeconds } from "../time/gps-time.js";
import type { LeapSecondList } from "../time/leap-list.js";
import { Timeline } from "../time/timeline.js";
import { leapFields, statedLeap } from "../time/utc.js";
import { leapNamedBy, leapNamedInHeader } from "./leap-seconds.js";
import { compareMessageData, compareValues, isUsable, type UtcData, utcUploaded } from "./message-data.js";
import type { Reception, ReceptionLog } from "./receptions.js";
import { isRecent, type UtcStatement } from "./utc-vote.js";

/** At most this many RINEX headers on each side of a time vote. Daily files produce 56 in eight weeks. */
const MAX_VOTING_HEADERS = 16;
/** How many of a satellite's type 33s are searched on each side of a time, since some may be unusable. */
const MAX_NEIGHBOURS = 8;

/** What one satellite has sent about UTC. */
interface UtcSources {
  readonly utcReceptions: ReceptionLog<UtcData>;
  readonly stoRecords: Timeline<StoRecord>;
}

function fromReception(reception: Reception<UtcData>, list: LeapSecondList): UtcStatement | null {
  const { data, trusted: receivedAt, location } = reception;
  if (!reception.isTrusted || !isUsable(data)) return null;
  const stated = statedLeap(data.values);
  const uploaded = utcUploaded(data, receivedAt);
  const named = leapNamedBy(stated, receivedAt, list);
  const { sat, values: utc } = data;
  return { sat, isHeader: false, receivedAt, uploaded, lastUploaded: uploaded, location, stated, named, utc };
}

/** RINEX exported by this library has the leap-second fields of each type 33 in a comment. */
function fromRecord(record: StoRecord, list: LeapSecondList): UtcStatement | null {
  const { satellite, sent: receivedAt, location, a0, a1, a2 } = record;
  if (record.stated.kind !== "comment") return null;
  const stated = record.stated.leap;
  const uploaded = recordUploadTime(record);
  const { week: wnOt, tow: tOt } = fromSeconds(record.epoch);
  const utc = { a0, a1, a2, deltaTLs: stated.before, tOt, wnOt, ...leapFields(stated), deltaTLsf: stated.after };
  const named = leapNamedBy(stated, receivedAt, list);
  const sat = satellite.name;
  return { sat, isHeader: false, receivedAt, uploaded, lastUploaded: uploaded, location, stated, named, utc };
}

function statementsAmong(type33s: Reception<UtcData>[], records: StoRecord[], list: LeapSecondList): UtcStatement[] {
  return [...type33s.map((each) => fromReception(each, list)), ...records.map((each) => fromRecord(each, list))]
    .filter((statement) => statement !== null)
    .sort((a, b) => a.receivedAt - b.receivedAt || a.uploaded - b.uploaded);
}

/** All of a satellite's statements, in the order received. */
export function statementsOf({ utcReceptions, stoRecords }: UtcSources, list: LeapSecondList): UtcStatement[] {
  return statementsAmong(utcReceptions.between(), stoRecords.between(), list);
}

/** A satellite's statements just before and just after a time. They apply to any time between the two. */
export interface StatementsAround {
  readonly before: UtcStatement | undefined;
  readonly after: UtcStatement | undefined;
}

export function statementsAround(log: UtcSources, seconds: number, list: LeapSecondList): StatementsAround {
  const near = statementsAmong(
    log.utcReceptions.around(seconds, MAX_NEIGHBOURS).sort((a, b) => compareMessageData(a.data, b.data)),
    log.stoRecords.around(seconds, 1),
    list,
  );
  return {
    before: near.findLast(({ receivedAt }) => receivedAt <= seconds),
    after: near.find(({ receivedAt }) => receivedAt > seconds),
  };
}

/** A satellite votes with its last type 33 before the time, or with its next if only that one is recent. */
export function votingStatement(
  around: StatementsAround,
  seconds: number,
  pastOnly: boolean,
): UtcStatement | undefined {
  const { before, after } = around;
  if (pastOnly || !after) return before;
  return before && (isRecent(before, seconds) || !isRecent(after, seconds)) ? before : after;
}

/** The distinct RINEX headers whose LEAP SECONDS line has all four fields. */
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
    return pastOnly ? this.upTo(seconds, MAX_VOTING_HEADERS) : this.around(seconds, MAX_VOTING_HEADERS);
  }
}
