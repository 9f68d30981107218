import { nearestOccurrence, WEEK } from "../time/gps-time.js";
import { hasClock } from "./catalogue.js";
import type { Message, MessageOf } from "./records.js";
import { type System, systemOfName } from "./satellite.js";
import { uploadTime } from "./week.js";

/** Messages received further apart than this are not combined into a data set. */
export const MAX_PART_GAP_SECONDS = 7200;

/** Half the curve-fit interval, in seconds: a data set is valid for t_oe ± this. */
export const HALF_FIT_SECONDS: Readonly<Record<System, number>> = { gps: 5400, qzss: 3600 };

/** How long each data set is normally broadcast, in seconds. */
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
/** t_oe, t_oc, t_op and the end of the type 10 message, in seconds since the GPS epoch. */
const INSTANTS = ["epoch", "clockEpoch", "predicted", "sent"] as const;
// biome-ignore format: a list of names
export const DATA_SET_KEYS = [
  ...ORBIT_FIELDS, ...CLOCK_FIELDS, ...DELAY_FIELDS, ...ACCURACY_FIELDS, ...FLAGS, ...INSTANTS, "legacyUra",
] as const;

/**
 * One satellite's orbit and clock, from its messages or from a RINEX record. Names and units are those of tables.ts. A
 * flag is 0 or 1, and a missing value is NaN. A legacy (LNAV) set has no t_op, so its `predicted` is its transmission
 * time. Only a legacy set has `legacyUra`, its accuracy in metres.
 */
export type DataSet = { readonly sat: string } & Readonly<Record<(typeof DATA_SET_KEYS)[number], number>>;

interface Parts {
  type10?: MessageOf<10>;
  type11?: MessageOf<11>;
  clock?: MessageOf<30>;
  sent: number;
  type11Sent: number;
}

/** Combines a type 10, a type 11 and a clock block into a data set when their t_oe, t_oc and t_op agree. */
export class DataSetAssembler {
  private readonly parts = new Map<string, Record<string, Parts>>();

  /** Returns the data set that the message completes or repeats. `seconds` is the GPS time at which it ends. */
  add(message: Message, seconds: number): DataSet | null {
    const bySignal = this.parts.get(message.sat) ?? {};
    this.parts.set(message.sat, bySignal);
    const signal = message.signal ?? "unknown";
    bySignal[signal] ??= { sent: 0, type11Sent: 0 };
    const parts = bySignal[signal];
    if (message.type === 10) {
      // Type 11 has no t_op. If a new upload reuses t_oe, the old type 11 would wrongly match, so discard it.
      if (parts.type10 && parts.type10.tOp !== message.tOp && parts.type10.tOe === message.tOe)
        parts.type11 = undefined;
      [parts.type10, parts.sent] = [message, seconds];
    } else if (message.type === 11) [parts.type11, parts.type11Sent] = [message, seconds];
    else if (hasClock(message.type, systemOfName(message.sat))) {
      const block = message as MessageOf<30>;
      // Only type 30 has the group delays, so another type replaces it only when t_oc or t_op changes.
      if (message.type === 30 || parts.clock?.tOc !== block.tOc || parts.clock.tOp !== block.tOp) parts.clock = block;
    } else return null;
    const { type10, type11, clock, sent } = parts;
    if (!type10 || type10.tOe !== type11?.tOe || type10.tOe !== clock?.tOc || type10.tOp !== clock.tOp) return null;
    const gap = Math.max(Math.abs(seconds - sent), Math.abs(seconds - parts.type11Sent));
    return gap > MAX_PART_GAP_SECONDS || type10.tOe >= WEEK ? null : dataSetOf(type10, type11, clock, sent);
  }
}

function dataSetOf(type10: MessageOf<10>, type11: MessageOf<11>, clock: MessageOf<30>, sent: number): DataSet {
  const { sat, deltaA, aDot, deltaN0, deltaN0Dot, m0, e, omega, uraEd } = type10;
  const { l1Health, l2Health, l5Health, integrityFlag, l2cPhasing } = type10;
  const { omega0, i0, deltaOmegaDot, i0Dot, cis, cic, crs, crc, cus, cuc } = type11;
  const { af0, af1, af2, uraNed0, uraNed1, uraNed2 } = clock;
  const [tGd, iscL1Ca, iscL2C, iscL5I5, iscL5Q5] = DELAY_FIELDS.map((name) =>
    clock.type === 30 ? clock[name] : Number.NaN,
  );
  const epoch = nearestOccurrence(type10.tOe, sent);
  // biome-ignore format: one line for each group
  return {
    sat, deltaA, aDot, deltaN0, deltaN0Dot, m0, e, omega, omega0, i0, deltaOmegaDot, i0Dot, cis, cic, crs, crc, cus, cuc,
    af0, af1, af2, tGd, iscL1Ca, iscL2C, iscL5I5, iscL5Q5, uraEd, uraNed0, uraNed1, uraNed2,
    l1Health, l2Health, l5Health, integrityFlag, l2cPhasing, alert: Number(type10.alert), isLegacy: 0,
    epoch, clockEpoch: epoch, predicted: uploadTime(type10.tOp, epoch, sent), sent, legacyUra: Number.NaN,
  };
}

type Health = Pick<DataSet, "sat" | "l1Health" | "l2Health" | "l5Health">;

/**
 * Names the two signals if both are unhealthy. GPS always marks L5 unhealthy and new QZSS satellites have no L2, so
 * those bits are ignored.
 */
export function unhealthySignals({ sat, l1Health, l2Health, l5Health }: Health): string | null {
  const [otherHealth, name] = systemOfName(sat) === "gps" ? [l2Health, "L2"] : [l5Health, "L5"];
  return l1Health === 1 && otherHealth === 1 ? `L1 and ${name}` : null;
}

/** IS-GPS-200N 6.4.6.3: these two URA indices mean "no accuracy prediction; use at your own risk". */
export function isNoAccuracyIndex(index: number): boolean {
  return index === 15 || index === -16;
}

/** Why the set is unhealthy, as a phrase to follow the satellite's name; null if it is healthy. */
export function unhealthyReason(set: DataSet): string | null {
  if (set.alert) return "sets the alert flag";
  if (unhealthySignals(set))
    return set.isLegacy ? "marks itself unhealthy" : `marks ${unhealthySignals(set)} unhealthy`;
  return isNoAccuracyIndex(set.uraEd) || isNoAccuracyIndex(set.uraNed0) ? "promises no accuracy" : null;
}
