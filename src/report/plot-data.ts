/**
 * A stretch of reception. Times are GPS time, as seconds since 1970 so that the plots can label them. Along a plot
 * the stretches lie side by side, with the time between them cut short; `x` is where this one starts.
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
  /** What adding ΔUT1 to the current UTC gives, where that is wrong; null if it never is. */
  readonly old: { readonly ut1MinusUtc: Series; readonly ut1MinusGps: Series } | null;
  /** Milliseconds: each satellite's UT1 less the chosen one, and that one's bound. */
  readonly satellites: [name: string, differences: Series][];
  readonly bound: Series;
  /** A straight stretch for each pair in use: xp and yp at its start, and at its end, in arcseconds. */
  readonly pole: [number, number, number, number][];
  /** Milliseconds and milliarcseconds, for each system. */
  readonly iers: { readonly system: string; readonly ut1: Series; readonly xp: Series; readonly yp: Series }[];
  /** Places along a plot. */
  readonly uploads: number[];
  readonly leaps: number[];
}
