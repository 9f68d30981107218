// Records that hold decoded values but no message bits, as in RINEX. Times are in seconds since the GPS epoch.
import type { LeapSecond } from "../time/utc.js";
import type { DataSet } from "./data-sets.js";
import type { InputLocation } from "./frame.js";
import type { Satellite, System } from "./satellite.js";

/** Type 32's values: arcseconds, seconds, and their rates per day. */
export interface EopValues {
  readonly pmX: number;
  readonly pmXDot: number;
  readonly pmY: number;
  readonly pmYDot: number;
  readonly deltaUt1: number;
  readonly deltaUt1Dot: number;
}

/**
 * The leap-second information in a RINEX file. The header gives all four type 33 fields ("full"), or at most the
 * current count ("count"), and applies to the records sent from `first` to `last`. A file that cnav exported also has
 * each satellite's own fields in comments ("comment").
 */
export type StatedLeap =
  | { readonly kind: "full"; readonly leap: LeapSecond; readonly first: number; readonly last: number }
  | { readonly kind: "count"; readonly count: number | null; readonly first: number; readonly last: number }
  | { readonly kind: "comment"; readonly leap: LeapSecond };

interface RecordBase {
  readonly satellite: Satellite;
  readonly location: InputLocation;
  readonly epoch: number;
  readonly sent: number;
  /** t_op, where a comment gives it. */
  readonly uploaded?: number;
  readonly stated: StatedLeap;
}

export interface EopRecord extends RecordBase {
  readonly kind: "EOP";
  readonly values: EopValues;
  /** The Δt_LS that ΔUT1 is relative to, if a comment gives it. */
  readonly deltaTLs?: number;
  /** Whether a comment marks the record as exported from a weak pair. */
  readonly weak?: boolean;
}

export interface StoRecord extends RecordBase {
  readonly kind: "STO";
  readonly a0: number;
  readonly a1: number;
  readonly a2: number;
}

export type ValueRecord = EopRecord | StoRecord;

/** The record's upload time: t_op if known, otherwise the earlier of its transmission time and its epoch. */
export function recordUploadTime({ uploaded, sent, epoch }: ValueRecord): number {
  return uploaded ?? Math.min(sent, epoch);
}

/** The limit on distinct records, or types 32 and 33, in memory. GPS and QZSS together send about 300 a day. */
export const MAX_RECORDS = 200_000;

/**
 * The other records of a RINEX navigation file, such as a simulator's input. They are read only if orbits are needed.
 */
export type NavigationRecord = {
  readonly system: System;
  readonly location: InputLocation;
  /** The transmission time of an ION or STO record. A header line has none. */
  readonly sent?: number;
} & (
  | { readonly kind: "EPH"; readonly set: DataSet }
  /** `terms` is in the order of `IONOSPHERE_TERMS`; `roundings` has the value of each one's last printed digit. */
  | {
      readonly kind: "ION";
      readonly terms: readonly number[];
      readonly roundings: readonly number[];
      /** QZSS has a second model for the Japan area, which it sends in type 61. */
      readonly area: "wide" | "japan";
    }
  | {
      readonly kind: "UTC";
      readonly epoch: number;
      readonly a0: number;
      readonly a1: number;
      readonly a2: number;
      readonly isCnav?: boolean;
    }
  | { readonly kind: "LEAP"; readonly leap: LeapSecond | number }
);

export type NavigationRecordOf<Kind extends NavigationRecord["kind"]> = Extract<NavigationRecord, { kind: Kind }>;
