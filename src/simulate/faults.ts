import type { UncheckedFields } from "../messages/encode.js";
import type { System } from "../messages/satellite.js";
import { DEFAULT_BODY } from "../messages/tables.js";
import { DAY, modulo, WEEK } from "../time/gps-time.js";
import { endsMonth, type LeapSecond, leapFields } from "../time/utc.js";

export interface FaultContext {
  readonly period: number;
  readonly leap: LeapSecond;
  readonly system: System;
}

export interface Fault {
  /** The message type that the fault affects; by default, all types. */
  readonly type?: number;
  /** Whether the fault affects one message only, rather than every message from its start time on. */
  readonly once?: boolean;
  /** Where the scenario must have a leap second: within 7 days, in the future, or before an upload. */
  readonly needs?: "near" | "ahead" | "behind";
  /** Returns the fields to change; "drop" loses the message, and "corrupt" flips a bit of it. */
  inject(fields: Readonly<Record<string, number>>, context: FaultContext): UncheckedFields | "drop" | "corrupt";
}

function defaultMessage(_: unknown, { system }: FaultContext): UncheckedFields {
  return { type: 0, alert: system === "qzss" };
}

/** Omits the pending leap second, or else announces a false one at a month's end too distant to affect UT1. */
function disputedLeap({ week, tow, deltaTLs, deltaTLsf }: Readonly<Record<string, number>>): UncheckedFields {
  const leap = { day: week * 7 + Math.floor(tow / DAY) + 30, before: deltaTLs, after: deltaTLs + 1 };
  while (!endsMonth(leap)) leap.day++;
  return deltaTLsf === deltaTLs ? { ...leapFields(leap), deltaTLsf: leap.after } : { deltaTLsf: deltaTLs };
}

/** Each fault is named after the `validate` rule that must detect it. */
export const FAULTS = {
  crc: { once: true, inject: () => "corrupt" },
  prn: { once: true, inject: ({ prn }) => ({ prn: ((prn + 30) % 63) + 1 }) },
  tow: { once: true, inject: ({ tow }, { period }) => ({ tow: modulo(tow - 3 * period, WEEK) }) },
  week: { type: 10, once: true, inject: ({ wn }) => ({ wn: wn + 1 }) },
  range: { type: 33, inject: () => ({ dn: 0 }) },
  "data-set": { type: 11, inject: ({ tOe }) => ({ tOe: (tOe + 300) % WEEK }) },
  "eop-epoch": { type: 32, inject: ({ tEop }) => ({ tEop: modulo(tEop - 1600, WEEK) }) },
  "eop-leap": {
    type: 32,
    needs: "near",
    inject: ({ deltaUt1, deltaTLs }, { leap }) => ({ deltaUt1: deltaUt1 + (leap.before + leap.after - 2 * deltaTLs) }),
  },
  "eop-jump": { type: 32, inject: ({ deltaUt1 }) => ({ deltaUt1: deltaUt1 + 0.03 }) },
  iers: { type: 32, inject: ({ pmX }) => ({ pmX: pmX - 0.1 * (Math.sign(pmX) || 1) }) },
  gap: { once: true, inject: () => "drop" },
  interval: { type: 11, once: true, inject: defaultMessage },
  "unknown-type": { type: 32, once: true, inject: () => ({ type: 63 }) },
  alert: { once: true, inject: () => ({ alert: true }) },
  "no-utc": { type: 33, inject: () => ({ type: 30 }) },
  "leap-date": { type: 33, needs: "ahead", inject: ({ wnLsf }) => ({ wnLsf: wnLsf + 1 }) },
  convention: {
    type: 32,
    inject: ({ convention, deltaUt1, deltaTLs }) =>
      String(convention) === "ut1-utc"
        ? { convention: "ut1-gps", deltaUt1: deltaUt1 - deltaTLs }
        : { convention: "ut1-utc", deltaUt1: deltaUt1 + deltaTLs },
  },
  "stale-leap": {
    needs: "behind",
    inject: ({ convention, deltaUt1, deltaTLs }, { leap }) => ({
      deltaTLs: leap.before,
      deltaUt1: String(convention) === "ut1-utc" ? deltaUt1 + leap.before - deltaTLs : deltaUt1,
    }),
  },
  "leap-disputed": { type: 33, once: true, inject: disputedLeap },
  "default-message": {
    type: 32,
    once: true,
    inject: (fields, context) => ({ ...defaultMessage(fields, context), reserved: "0".repeat(DEFAULT_BODY.length) }),
  },
  "orbit-jump": { type: 10, inject: ({ m0 }) => ({ m0: m0 - 2e-5 * (Math.sign(m0) || 1) }) },
} as const satisfies Record<string, Fault>;

type FaultName = keyof typeof FAULTS;
export const FAULT_NAMES = Object.keys(FAULTS) as FaultName[];
/** These faults last for the whole run. If they began later, they would be detected as different faults. */
export const WHOLE_RUN_FAULTS: readonly FaultName[] = ["iers", "no-utc", "stale-leap"];
