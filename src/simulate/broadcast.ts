import type { Satellite } from "../messages/satellite.js";
import type { Fields } from "../navigation/message-fields.js";
import type { LeapSecond } from "../time/utc.js";

/** A broadcast's start and end, in seconds since the GPS epoch, and the leap second that it refers to. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly leap: LeapSecond;
}

/** What a satellite sends until the time `until`, in GPS seconds. */
export interface SatelliteData {
  /** The fields of types 10, 11, 30, 32 and 33. */
  readonly fields: Fields;
  readonly japanIonosphere?: Fields;
  /** Type 37 has each of these in turn. */
  readonly almanacs?: readonly Fields[];
  readonly until: number;
}

/** Where one satellite's data comes from. */
export interface DataSource {
  /** The order of message types. Data changes only at the start of a type 10. */
  readonly schedule: readonly number[];
  readonly uploads: readonly { readonly from: number; readonly predicted: number }[];
  /** Called in time order. Returns null once the satellite has no more data. */
  dataAt(now: number): SatelliteData | null;
}

export interface Broadcast {
  readonly span: Span;
  readonly sources: ReadonlyMap<Satellite, DataSource>;
  /** A warning that lists what the input lacks. */
  readonly missing?: string;
}
