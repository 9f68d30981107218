// Which data set a satellite has on air at each time. Times are in seconds since the GPS epoch.

import { DATA_SET_LIFE, type DataSet, HALF_FIT_SECONDS } from "../../messages/data-sets.js";
import type { System } from "../../messages/satellite.js";
import { ephemeris1 } from "../../messages/tables.js";
import { asCnav, propagate } from "../../navigation/message-fields.js";
import { minBy } from "../../util/collections.js";

/** A data set, the time during which it is sent, and its t_op. */
export interface OnAir {
  readonly set: DataSet;
  readonly from: number;
  readonly until: number;
  readonly predicted: number;
}

/** A data set that may be sent between `from` and `until`. The lowest `rank` is preferred. */
interface Candidate {
  readonly set: DataSet;
  readonly rank: number;
  readonly sent: number;
  readonly from: number;
  readonly until: number;
}

const RANKS = { cnav: 0, legacy: 1, reissued: 2 };
const STEP = ephemeris1.tOe.scale;
const HOUR = 3600;
/** A legacy GPS record fits for longer than a CNAV data set does. */
const LEGACY_HALF_FIT = 2 * HOUR;
/** A record that was received within this many seconds after the hour went on air at the hour. */
const RECEPTION_DELAY = 60;

function candidatesOf(records: readonly DataSet[], system: System): Candidate[] {
  const fit = HALF_FIT_SECONDS[system];
  const candidates: Candidate[] = [];
  const add = (set: DataSet, rank: number, earliest = 0, latest = Number.POSITIVE_INFINITY): void => {
    const sent = set.sent % HOUR < RECEPTION_DELAY ? set.sent - (set.sent % HOUR) : set.sent;
    const [from, until] = [Math.max(set.epoch - fit, earliest), Math.min(set.epoch + fit, latest)];
    candidates.push({ set, rank, sent, from, until });
  };
  // Different data needs a different t_oe (IS-GPS-200N 30.3.4.4), so each t_oe has one record, CNAV if possible.
  const byEpoch = new Map<number, DataSet>();
  for (const record of records.toSorted((a, b) => a.isLegacy - b.isLegacy || a.sent - b.sent)) {
    const known = byEpoch.get(record.epoch);
    // Of several copies of a CNAV record, the last has the current group delays.
    if (!known) byEpoch.set(record.epoch, record);
    else if (!record.isLegacy && record.predicted === known.predicted)
      byEpoch.set(record.epoch, { ...record, sent: known.sent });
  }
  const usedEpochs = new Set(byEpoch.keys());
  const withUnusedEpoch = (record: DataSet, latest: number): DataSet => {
    let epoch = latest;
    while (usedEpochs.has(epoch)) epoch -= STEP;
    usedEpochs.add(epoch);
    return propagate(record, epoch);
  };
  const legacy: DataSet[] = [];
  for (const record of byEpoch.values()) {
    const rounded = asCnav(record);
    const set = rounded.epoch === record.epoch ? rounded : withUnusedEpoch(record, rounded.epoch);
    // QZSS's t_op may be in the future, but GPS can't send data before predicting it.
    if (!record.isLegacy) add(set, RANKS.cnav, system === "gps" ? record.predicted : 0);
    else {
      add(set, RANKS.legacy);
      legacy.push(record);
    }
  }
  // Where no other record follows or precedes it, the rest of a legacy record's fit interval is sent under another t_oe.
  for (const record of system === "gps" ? legacy : []) {
    const { epoch } = asCnav(record);
    add(withUnusedEpoch(record, epoch - HOUR), RANKS.reissued, record.epoch - LEGACY_HALF_FIT, epoch);
    add(withUnusedEpoch(record, epoch + HOUR), RANKS.reissued, epoch, record.epoch + LEGACY_HALF_FIT);
  }
  return candidates.sort((a, b) => a.from - b.from);
}

/** The latest candidate that has been sent. Failing that it is the next one, since a receiver may log a record late. */
function choose(candidates: readonly Candidate[], now: number): Candidate | null {
  const isFuture = ({ sent }: Candidate): number => Number(sent > now);
  const distance = ({ sent }: Candidate): number => Math.abs(sent - now);
  return minBy(
    candidates,
    (a, b) => a.rank - b.rank || isFuture(a) - isFuture(b) || distance(a) - distance(b) || b.from - a.from,
  );
}

/** One satellite's data sets in time order. Each is sent once, within its fit interval, and for at most two hours. */
export function planCutovers(records: readonly DataSet[], system: System): OnAir[] {
  const waiting = candidatesOf(records, system).reverse();
  const plan: OnAir[] = [];
  let available: Candidate[] = [];
  let current: { candidate: Candidate; from: number } | null = null;
  for (let now = waiting.at(-1)?.from ?? Number.POSITIVE_INFINITY; Number.isFinite(now); ) {
    while ((waiting.at(-1)?.from ?? Number.POSITIVE_INFINITY) <= now) available.push(waiting.pop() as Candidate);
    const expired = current && now >= current.from + DATA_SET_LIFE.gps ? current.candidate : null;
    available = available.filter((each) => each.until > now && each !== expired);
    const chosen = choose(available, now);
    if (current && chosen !== current.candidate) {
      const { candidate, from }: { candidate: Candidate; from: number } = current;
      const { set } = candidate;
      const predicted = set.isLegacy ? Math.floor(Math.min(set.sent, from) / STEP) * STEP : set.predicted;
      plan.push({ set, from, until: now, predicted });
      available = available.filter((each) => each !== candidate);
      current = null;
    }
    if (chosen && !current) {
      current = { candidate: chosen, from: now };
      available = available.filter(({ rank, sent }) => rank !== chosen.rank || sent >= chosen.sent);
    }
    const events: number[] = [
      ...available.flatMap(({ sent, until }) => [sent, until]),
      waiting.at(-1)?.from ?? 0,
      current ? current.from + DATA_SET_LIFE.gps : 0,
    ];
    now = Math.min(...events.filter((time) => time > now));
  }
  return plan;
}

/** The time until which the plan has no gap, starting at `start`. It is `start` if no data set is on air then. */
export function coveredUntil(plan: readonly OnAir[], start: number): number {
  return plan.reduce((end, { from, until }) => (from <= end && end < until ? until : end), start);
}
