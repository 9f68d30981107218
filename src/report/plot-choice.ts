import type { Curves, Segment, Series } from "./plot-data.js";

export type PlotName = "ut1-utc" | "ut1-gps" | "satellites" | "pole" | "iers-ut1" | "iers-pole";

/** Over a span of fewer seconds than this, valid data gives only straight lines. */
const LONG_SPAN = 6 * 3600;
/** The pole is plotted if it moves by more than this many arcseconds, which is its bound on fresh GPS data. */
const MIN_POLE_MOTION = 0.005;

function rangeOf(values: Series): number {
  const present = values.filter((value) => value !== null);
  return Math.max(...present) - Math.min(...present);
}

/** The plots that have something to show: a leap second, a step, a satellite that disagrees, or a long span. */
export function choosePlots(curves: Curves, segments: readonly Segment[]): PlotName[] {
  const { ut1MinusUtc, ut1MinusGps, bound, satellites, pole, iers, leaps } = curves;
  const isLong = segments[segments.length - 1].last - segments[0].first >= LONG_SPAN;
  const gpsMinusUtc = ut1MinusUtc.map((value, at) => value && value - (ut1MinusGps[at] ?? 0));
  const hasLeap = leaps.length > 0 || rangeOf(gpsMinusUtc) > 0.5;
  const largestBound = Math.max(...bound.map((value) => value ?? 0));
  const hasOutlier = satellites.some(([, values]) =>
    values.some((value, at) => Math.abs(value ?? 0) > (bound[at] ?? 0)),
  );
  const hasPoleMoved = [0, 1].some(
    (axis) => rangeOf(pole.flatMap((ends) => [ends[axis], ends[axis + 2]])) > MIN_POLE_MOTION,
  );
  const isUseful: Record<PlotName, boolean> = {
    "ut1-utc": isLong || hasLeap || 1000 * rangeOf(ut1MinusUtc) > largestBound,
    "ut1-gps": hasLeap,
    satellites: satellites.length > 1 && (isLong || hasOutlier),
    pole: pole.length > 0 && (isLong || hasPoleMoved),
    "iers-ut1": iers.length > 0 && isLong,
    "iers-pole": iers.length > 0 && isLong,
  };
  return (Object.keys(isUseful) as PlotName[]).filter((name) => isUseful[name]);
}
