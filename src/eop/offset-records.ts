// Pairs RINEX EOP records with STO records, which hold A0, A1 and A2. Merged files keep only one satellite's copy of
// each STO record, so an EOP record may have to borrow another satellite's.

import { type EopRecord, recordUploadTime, type StoRecord, type ValueRecord } from "../messages/value-records.js";
import { DAY, fromSeconds, WEEK } from "../time/gps-time.js";
import { Timeline } from "../time/timeline.js";
import { type LeapSecond, leapSecondsAt } from "../time/utc.js";
import { minBy } from "../util/collections.js";
import { followsList, isCountInDoubt, leapOfRecord } from "./leap-seconds.js";
import { compareValues } from "./message-data.js";
import {
  buildPair,
  leapListOf,
  MAX_SEPARATION,
  type PairInput,
  type PairOptions,
  type PairResult,
  utcWithCount,
} from "./pairing.js";

/** How many STO records to search on each side in time: first the satellite's own, then its whole system's. */
const MAX_OWN_NEIGHBOURS = 64;
const MAX_SYSTEM_NEIGHBOURS = 256;
/** Another satellite's STO record is used only if its polynomial stays within this many seconds for a month. */
const MAX_BORROWED_OFFSET = 1e-5;

function canBeBorrowed({ a0, a1, a2, epoch }: StoRecord, eop: EopRecord): boolean {
  const tau = Math.abs(epoch - eop.epoch) + 30 * DAY;
  return Math.abs(a0) + Math.abs(a1) * tau + Math.abs(a2) * tau * tau <= MAX_BORROWED_OFFSET;
}

/**
 * The cost of matching this STO record with this EOP record; lower is better, and infinity means unusable. The same
 * epoch matters most, then the same satellite, and then nearness in time.
 */
export function matchCost(sto: StoRecord | null, eop: EopRecord): number {
  const apart = Math.abs((sto?.sent ?? Number.POSITIVE_INFINITY) - eop.sent);
  if (!sto || apart > MAX_SEPARATION) return Number.POSITIVE_INFINITY;
  const isOwn = sto.satellite === eop.satellite;
  if (!isOwn && (sto.satellite.system !== eop.satellite.system || !canBeBorrowed(sto, eop)))
    return Number.POSITIVE_INFINITY;
  // QZSS updates its EOP epoch hourly, so another satellite's STO record can have the same epoch by chance.
  const sameEpoch = sto.epoch === eop.epoch && (isOwn || sto.satellite.system === "gps");
  return (sameEpoch ? 0 : 2 * WEEK) + (isOwn ? 0 : WEEK) + apart;
}

function numbersOf(record: ValueRecord): number[] {
  const { stated } = record;
  const leap = stated.kind === "count" ? [-1, stated.count ?? 0, 0] : Object.values(stated.leap);
  if (record.kind === "EOP") return [...Object.values(record.values), record.deltaTLs ?? 0, ...leap];
  return [record.a0, record.a1, record.a2, ...leap];
}

/** Zero for records with the same content. Otherwise an order that is independent of the input order. */
function compareRecords(a: ValueRecord, b: ValueRecord): number {
  return (
    a.satellite.index - b.satellite.index ||
    a.epoch - b.epoch ||
    recordUploadTime(a) - recordUploadTime(b) ||
    compareValues(numbersOf(a), numbersOf(b))
  );
}

export function inOrderSent<Kind extends ValueRecord>(): Timeline<Kind> {
  return new Timeline<Kind>(({ sent }) => sent, compareRecords);
}

/** Selects the STO record for an EOP record, from those of its satellite and those of its whole system. */
export function selectSto(eop: EopRecord, own: Timeline<StoRecord>, system: Timeline<StoRecord>): StoRecord | null {
  const bestOf = (records: readonly StoRecord[]): StoRecord | null =>
    minBy(records, (a, b) => matchCost(a, eop) - matchCost(b, eop));
  const isUsable = (sto: StoRecord): boolean => Number.isFinite(matchCost(sto, eop));
  const best = bestOf(own.around(eop.sent, MAX_OWN_NEIGHBOURS, MAX_SEPARATION));
  if (best && (best.epoch === eop.epoch || eop.satellite.system === "qzss")) return best;
  const borrowed = system.around(eop.sent, MAX_SYSTEM_NEIGHBOURS, MAX_SEPARATION).filter(isUsable);
  return bestOf(best ? [best, ...borrowed] : borrowed);
}

/**
 * Applies the pairing rules to an EOP record and the STO record, if any, that was selected for it. Without one the
 * pair is `loose`, since the header gives Δt_LS and the rest of GPS-UTC is nanoseconds.
 */
export function tryPairRecords(
  eop: EopRecord,
  sto: StoRecord | null,
  options: PairOptions,
  announced: readonly LeapSecond[],
): PairResult {
  const { sent, epoch, values } = eop;
  const list = leapListOf(options);
  const leap = leapOfRecord(eop, list, announced);
  const { week: wnOt, tow: tOt } = fromSeconds(sto?.epoch ?? epoch);
  const { a0 = 0, a1 = 0, a2 = 0 } = sto ?? {};
  const input: PairInput = {
    sat: eop.satellite.name,
    pairing: sto?.epoch === epoch && !eop.weak ? "epoch" : "loose",
    eop: values,
    utc: utcWithCount({ a0, a1, a2, tOt, wnOt }, leap, eop.deltaTLs ?? leapSecondsAt(leap, sent)),
    asUt1Gps: values.deltaUt1,
    epoch,
    uploaded: recordUploadTime(eop),
    complete: sent,
    leap,
    inferCountFromSign: eop.deltaTLs === undefined,
  };
  const result = buildPair(input, options);
  const { pair } = result;
  if (!pair || eop.deltaTLs !== undefined) return result;
  const ut1MinusUtc = values.deltaUt1 + (pair.convention === "ut1-gps" ? pair.utc.deltaTLs : 0);
  if (followsList(eop.stated, list)) Object.assign(pair, { followsList: true });
  if (isCountInDoubt(eop, ut1MinusUtc, list)) Object.assign(pair, { countInDoubt: true });
  return result;
}
