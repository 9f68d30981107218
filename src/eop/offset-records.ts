// RINEX has A0, A1 and A2 in STO records of their own, and merged files keep only one satellite's copy of each.

import { type EopRecord, type StoRecord, uploadOf, type ValueRecord } from "../messages/value-records.js";
import { DAY, WEEK } from "../time/gps-time.js";
import { Timeline } from "../time/timeline.js";
import { minBy } from "../util/collections.js";
import { compareValues } from "./message-data.js";
import { MAX_SEPARATION } from "./pairing.js";

/** An STO record is looked for among so many on either side in time: its satellite's, and then its system's. */
const OWN_NEIGHBOURS = 64;
const SYSTEM_NEIGHBOURS = 256;
/** Seconds. No satellite's claim depends on another's STO record by more than this, within a month. */
const LARGEST_BORROWED = 1e-5;

function canBeBorrowed({ a0, a1, a2, epoch }: StoRecord, eop: EopRecord): boolean {
  const tau = Math.abs(epoch - eop.epoch) + 30 * DAY;
  return Math.abs(a0) + Math.abs(a1) * tau + Math.abs(a2) * tau * tau <= LARGEST_BORROWED;
}

/**
 * How ill an STO record suits an EOP record; infinite if not at all. One of the same epoch comes first, then one of
 * the same satellite, and then the nearest in time.
 */
export function misfitOf(sto: StoRecord | null, eop: EopRecord): number {
  const apart = Math.abs((sto?.sent ?? Number.POSITIVE_INFINITY) - eop.sent);
  if (!sto || apart > MAX_SEPARATION) return Number.POSITIVE_INFINITY;
  const isOwn = sto.satellite === eop.satellite;
  if (!isOwn && (sto.satellite.system !== eop.satellite.system || !canBeBorrowed(sto, eop)))
    return Number.POSITIVE_INFINITY;
  // QZSS renews its EOP epoch hourly, so another satellite's STO record can share it by mere chance.
  const sameEpoch = sto.epoch === eop.epoch && (isOwn || sto.satellite.system === "gps");
  return (sameEpoch ? 0 : 2 * WEEK) + (isOwn ? 0 : WEEK) + apart;
}

/** Zero for records that say the same. Otherwise an order that doesn't depend on that of the input. */
function compareRecords(a: ValueRecord, b: ValueRecord): number {
  const numbersOf = (record: ValueRecord): number[] => {
    const { stated } = record;
    return [
      ...(record.kind === "EOP"
        ? [...Object.values(record.values), record.deltaTLs ?? 0]
        : [record.a0, record.a1, record.a2]),
      ...(stated.kind === "count" ? [-1, stated.count ?? 0, 0] : Object.values(stated.leap)),
    ];
  };
  return (
    a.satellite.index - b.satellite.index ||
    a.epoch - b.epoch ||
    uploadOf(a) - uploadOf(b) ||
    compareValues(numbersOf(a), numbersOf(b))
  );
}

export function inOrderSent<Kind extends ValueRecord>(): Timeline<Kind> {
  return new Timeline<Kind>(({ sent }) => sent, compareRecords);
}

/** The STO record that an EOP record takes, from those of its satellite and those of its whole system. */
export function offsetFor(eop: EopRecord, own: Timeline<StoRecord>, system: Timeline<StoRecord>): StoRecord | null {
  const bestOf = (records: readonly StoRecord[]): StoRecord | null =>
    minBy(records, (a, b) => misfitOf(a, eop) - misfitOf(b, eop));
  const isUsable = (sto: StoRecord): boolean => Number.isFinite(misfitOf(sto, eop));
  const best = bestOf(own.around(eop.sent, OWN_NEIGHBOURS, MAX_SEPARATION));
  if (best && (best.epoch === eop.epoch || eop.satellite.system === "qzss")) return best;
  const borrowed = system.around(eop.sent, SYSTEM_NEIGHBOURS, MAX_SEPARATION).filter(isUsable);
  return bestOf(best ? [best, ...borrowed] : borrowed);
}
