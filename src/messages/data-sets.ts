import { nearestOccurrence, WEEK } from "../time/gps-time.js";
import { hasClock } from "./catalogue.js";
import type { Message, MessageOf } from "./records.js";
import { type System, systemOfName } from "./satellite.js";
import { uploadTime } from "./week.js";

/** Parts heard further apart than this aren't put together. */
export const MAX_WAIT = 7200;

/** Seconds on either side of t_oe for which a data set is fitted. */
export const FIT: Readonly<Record<System, number>> = { gps: 5400, qzss: 3600 };

/** Seconds for which one is sent. */
export const DATA_SET_LIFE: Readonly<Record<System, number>> = { gps: 7200, qzss: 3600 };

// biome-ignore format: a list of names
export const ORBIT_FIELDS = [
  "deltaA", "aDot", "deltaN0", "deltaN0Dot", "m0", "e", "omega",
  "omega0", "i0", "deltaOmegaDot", "i0Dot", "cis", "cic", "crs", "crc", "cus", "cuc",
] as const;
export const CLOCK_FIELDS = ["af0", "af1", "af2"] as const;
export const DELAY_FIELDS = ["tGd", "iscL1Ca", "iscL2C", "iscL5I5", "iscL5Q5"] as const;
export const ACCURACY_FIELDS = ["uraEd", "uraNed0", "uraNed1", "uraNed2"] as const;
const FLAGS = ["l1Health", "l2Health", "l5Health", "integrityFlag", "l2cPhasing", "alert", "isLegacy"] as const;
/** t_oe, t_oc, t_op and the type 10's end, in seconds since the GPS epoch. */
const INSTANTS = ["epoch", "clockEpoch", "predicted", "sent"] as const;
// biome-ignore format: a list of names
export const DATA_SET_KEYS = [
  ...ORBIT_FIELDS, ...CLOCK_FIELDS, ...DELAY_FIELDS, ...ACCURACY_FIELDS, ...FLAGS, ...INSTANTS,
] as const;

/**
 * One satellite's orbit and clock, from its messages or from a RINEX record, with the names and units of the message
 * tables. A flag is 0 or 1, and a value that the source doesn't have is NaN. A legacy set has no t_op, so `predicted`
 * is the time at which it was sent.
 */
export type DataSet = { readonly sat: string } & Readonly<Record<(typeof DATA_SET_KEYS)[number], number>>;

interface Parts {
  first?: MessageOf<10>;
  second?: MessageOf<11>;
  clock?: MessageOf<30>;
  sent: number;
  secondSent: number;
}

/** Puts a type 10, a type 11 and a clock block together when their t_oe, t_oc and t_op agree. */
export class DataSetAssembler {
  private readonly parts = new Map<string, Record<string, Parts>>();

  /** Returns the data set that the message completes or repeats. `seconds` is its end. */
  add(message: Message, seconds: number): DataSet | null {
    const bySignal = this.parts.get(message.sat) ?? {};
    this.parts.set(message.sat, bySignal);
    const signal = message.signal ?? "unknown";
    bySignal[signal] ??= { sent: 0, secondSent: 0 };
    const parts = bySignal[signal];
    if (message.type === 10) {
      // Type 11 has no t_op, so one from before a new upload could pass for part of it.
      if (parts.first && parts.first.tOp !== message.tOp && parts.first.tOe === message.tOe) parts.second = undefined;
      [parts.first, parts.sent] = [message, seconds];
    } else if (message.type === 11) [parts.second, parts.secondSent] = [message, seconds];
    else if (hasClock(message.type, systemOfName(message.sat))) {
      const block = message as MessageOf<30>;
      // A type 30 has the delays too, so it is kept while it is current.
      if (message.type === 30 || parts.clock?.tOc !== block.tOc || parts.clock.tOp !== block.tOp) parts.clock = block;
    } else return null;
    const { first, second, clock, sent } = parts;
    if (!first || first.tOe !== second?.tOe || first.tOe !== clock?.tOc || first.tOp !== clock.tOp) return null;
    if (Math.max(Math.abs(seconds - sent), Math.abs(seconds - parts.secondSent)) > MAX_WAIT || first.tOe >= WEEK)
      return null;
    return dataSetOf(first, second, clock, sent);
  }
}

function dataSetOf(first: MessageOf<10>, second: MessageOf<11>, clock: MessageOf<30>, sent: number): DataSet {
  const { sat, deltaA, aDot, deltaN0, deltaN0Dot, m0, e, omega, uraEd } = first;
  const { l1Health, l2Health, l5Health, integrityFlag, l2cPhasing } = first;
  const { omega0, i0, deltaOmegaDot, i0Dot, cis, cic, crs, crc, cus, cuc } = second;
  const { af0, af1, af2, uraNed0, uraNed1, uraNed2 } = clock;
  const [tGd, iscL1Ca, iscL2C, iscL5I5, iscL5Q5] = DELAY_FIELDS.map((name) =>
    clock.type === 30 ? clock[name] : Number.NaN,
  );
  const epoch = nearestOccurrence(first.tOe, sent);
  // biome-ignore format: one line for each group
  return {
    sat, deltaA, aDot, deltaN0, deltaN0Dot, m0, e, omega, omega0, i0, deltaOmegaDot, i0Dot, cis, cic, crs, crc, cus, cuc,
    af0, af1, af2, tGd, iscL1Ca, iscL2C, iscL5I5, iscL5Q5, uraEd, uraNed0, uraNed1, uraNed2,
    l1Health, l2Health, l5Health, integrityFlag, l2cPhasing, alert: Number(first.alert), isLegacy: 0,
    epoch, clockEpoch: epoch, predicted: uploadTime(first.tOp, epoch, sent), sent,
  };
}

type Health = Pick<DataSet, "sat" | "l1Health" | "l2Health" | "l5Health">;

/** GPS marks L5 unhealthy on every satellite, and QZSS's newest satellites have no L2, so those bits say nothing. */
export function badSignals({ sat, l1Health, l2Health, l5Health }: Health): string | null {
  const [second, name] = systemOfName(sat) === "gps" ? [l2Health, "L2"] : [l5Health, "L5"];
  return l1Health === 1 && second === 1 ? `L1 and ${name}` : null;
}

/** IS-GPS-200N 6.4.6.3: these two indices mean "use at your own risk". */
export function promisesNoAccuracy(index: number): boolean {
  return index === 15 || index === -16;
}

/** What the satellite does that marks the set as unhealthy; null if it is healthy. */
export function unhealthySign(set: DataSet): string | null {
  if (set.alert) return "sets the alert flag";
  if (badSignals(set)) return set.isLegacy ? "marks itself unhealthy" : `marks ${badSignals(set)} unhealthy`;
  return promisesNoAccuracy(set.uraEd) || promisesNoAccuracy(set.uraNed0) ? "promises no accuracy" : null;
}
