/**
 * A period of reception, in GPS time as seconds since 1970 so that the plots can label it. Segments are drawn side by
 * side, with the gaps between them shortened. `x` is where this one starts on the axis.
 */
export interface Segment {
  readonly first: number;
  readonly last: number;
  readonly x: number;
}

/** A null breaks the line. */
export type Series = (number | null)[];

export interface Curves {
  readonly x: number[];
  /** Seconds. */
  readonly ut1MinusUtc: Series;
  readonly ut1MinusGps: Series;
  /** The result of the old method (current UTC + ΔUT1) where it is wrong, or null if it is never wrong. */
  readonly old: { readonly ut1MinusUtc: Series; readonly ut1MinusGps: Series } | null;
  /** Each satellite's UT1 minus the selected UT1, and the bound of the selected UT1, in milliseconds. */
  readonly satellites: [name: string, differences: Series][];
  readonly bound: Series;
  /** One line for each pair in use: [xp, yp] at its start and then at its end, in arcseconds. */
  readonly pole: [number, number, number, number][];
  /** Broadcast minus IERS for each system, in milliseconds and milliarcseconds. */
  readonly iers: { readonly system: string; readonly ut1: Series; readonly xp: Series; readonly yp: Series }[];
  /** Positions on the x axis. */
  readonly uploads: number[];
  readonly leaps: number[];
}
