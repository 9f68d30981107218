import type { Curves, Segment, Series } from "./plot-data.js";

export type PlotName = "ut1-utc" | "ut1-gps" | "satellites" | "pole" | "iers-ut1" | "iers-pole";

/** Over fewer seconds than this, sound data gives only straight lines. */
const LONG = 6 * 3600;
/** Arcseconds: the pole's bound on fresh GPS data. */
const POLE_MOVED = 0.005;

function rangeOf(values: Series): number {
  const present = values.filter((value) => value !== null);
  return Math.max(...present) - Math.min(...present);
}

/** The plots that have something to show: a leap second, a step, a satellite that dissents, or a long time. */
export function plotsWorthDrawing(curves: Curves, segments: readonly Segment[]): PlotName[] {
  const { ut1MinusUtc, ut1MinusGps, bound, satellites, pole, iers, leaps } = curves;
  const isLong = segments[segments.length - 1].last - segments[0].first >= LONG;
  const steps = ut1MinusUtc.map((value, at) => value && value - (ut1MinusGps[at] ?? 0));
  const hasLeap = leaps.length > 0 || rangeOf(steps) > 0.5;
  const largestBound = Math.max(...bound.map((value) => value ?? 0));
  const hasDissent = satellites.some(([, values]) =>
    values.some((value, at) => Math.abs(value ?? 0) > (bound[at] ?? 0)),
  );
  const hasPoleMoved = [0, 1].some(
    (axis) => rangeOf(pole.flatMap((ends) => [ends[axis], ends[axis + 2]])) > POLE_MOVED,
  );
  const worth: Record<PlotName, boolean> = {
    "ut1-utc": isLong || hasLeap || 1000 * rangeOf(ut1MinusUtc) > largestBound,
    "ut1-gps": hasLeap,
    satellites: satellites.length > 1 && (isLong || hasDissent),
    pole: pole.length > 0 && (isLong || hasPoleMoved),
    "iers-ut1": iers.length > 0 && isLong,
    "iers-pole": iers.length > 0 && isLong,
  };
  return (Object.keys(worth) as PlotName[]).filter((name) => worth[name]);
}
