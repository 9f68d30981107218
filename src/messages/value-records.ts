// Earth orientation and UTC as values without bits, as RINEX has them. Instants are in seconds since the GPS epoch.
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
 * What a file says of leap seconds. Its header has all four of type 33's fields, or a count alone, or no count, for the
 * records sent from `first` to `last`. A file exported here has each satellite's own fields in comments.
 */
export type StatedLeap =
  | { readonly kind: "full"; readonly leap: LeapSecond; readonly first: number; readonly last: number }
  | { readonly kind: "count"; readonly count: number | null; readonly first: number; readonly last: number }
  | { readonly kind: "comment"; readonly leap: LeapSecond };

interface Sent {
  readonly satellite: Satellite;
  readonly location: InputLocation;
  readonly epoch: number;
  readonly sent: number;
  /** t_op, where a comment gives it. */
  readonly uploaded?: number;
  readonly stated: StatedLeap;
}

export interface EopRecord extends Sent {
  readonly kind: "EOP";
  readonly values: EopValues;
  /** The Δt_LS that ΔUT1 goes with, where a comment gives it. */
  readonly deltaTLs?: number;
  /** Whether a comment says that its messages made only a weak pair. */
  readonly weak?: boolean;
}

export interface StoRecord extends Sent {
  readonly kind: "STO";
  readonly a0: number;
  readonly a1: number;
  readonly a2: number;
}

export type ValueRecord = EopRecord | StoRecord;

/** Without a t_op, a record is as old as the earlier of its transmission and its epoch. */
export function uploadOf({ uploaded, sent, epoch }: ValueRecord): number {
  return uploaded ?? Math.min(sent, epoch);
}

/** Distinct records, or types 32 and 33, that are held at once. Both constellations together send about 300 a day. */
export const MAX_RECORDS = 200_000;

/** The rest of a RINEX navigation file: what a simulator is fed. It is read only where orbits are wanted. */
export type NavigationRecord = { readonly system: System; readonly location: InputLocation } & (
  | { readonly kind: "EPH"; readonly set: DataSet }
  /** In the order of `IONOSPHERE_TERMS`, each with the size of its last written digit. */
  | { readonly kind: "ION"; readonly terms: readonly number[]; readonly roundings: readonly number[] }
  | { readonly kind: "UTC"; readonly epoch: number; readonly a0: number; readonly a1: number; readonly a2: number }
  | { readonly kind: "LEAP"; readonly leap: LeapSecond | number }
);
