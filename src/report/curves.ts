import { leapSecondsIn, resultAt, voteAt } from "../eop/answers.js";
import type { Estimate } from "../eop/estimate.js";
import type { EopResult } from "../eop/evaluate.js";
import { isFresh, type Pair } from "../eop/pair.js";
import type { EopStore } from "../eop/store.js";
import type { Vote } from "../eop/vote.js";
import type { IersStatistics } from "../iers/statistics.js";
import type { IersDifference, IersTable } from "../iers/table.js";
import { type System, systemOfName } from "../messages/satellite.js";
import { addSeconds, fromSeconds, type GpsTime, toSeconds } from "../time/gps-time.js";
import { leapEnd } from "../time/utc.js";
import type { Curves, Series } from "./plot-data.js";
import type { TimeAxis } from "./time-axis.js";

/** The curves are straight between uploads, so this many points, plus two at each step, are enough to draw them. */
const SAMPLES = 400;
const MAX_UPLOAD_MARKS = 200;
/** A step is sampled this many seconds before it and after it. */
const STEP_MARGIN = 0.01;

interface Point {
  readonly x: number;
  readonly pair: Pair;
  readonly estimates: readonly Estimate[];
  readonly result: EopResult;
  readonly iers: Partial<Record<System, IersDifference | null>>;
}

function rounded(value: number | undefined, decimals: number, scale = 1): number | null {
  return value === undefined ? null : Number((scale * value).toFixed(decimals));
}

/** The pair that a vote among these satellites selects, or null if it is not fresh. */
function freshPair(store: EopStore, sats: readonly string[], time: GpsTime): Pair | null {
  const pair = voteAt(store, time, { sats })?.answer.pair;
  return pair && isFresh(pair, time) ? pair : null;
}

function pairAt(store: EopStore, time: GpsTime): Pair {
  return (voteAt(store, time) as Vote).answer.pair;
}

function sampleAt(store: EopStore, axis: TimeAxis, seconds: number, table: IersTable | undefined): Point {
  const time = fromSeconds(seconds);
  const pair = pairAt(store, time);
  const differenceOf = (system: System): IersDifference | null => {
    const sats = store.logs.map(({ sat }) => sat).filter((sat) => systemOfName(sat) === system);
    const own =
      table && (sats.includes(pair.sat) && appliesAt(pair, axis, seconds) ? pair : freshPair(store, sats, time));
    return own ? table.difference(resultAt(store, time, { pair: own })) : null;
  };
  return {
    x: axis.xOf(seconds),
    pair,
    estimates: store.estimatesAt(time),
    result: resultAt(store, time),
    iers: { gps: differenceOf("gps"), qzss: differenceOf("qzss") },
  };
}

/** Whether the pair is fresh or from the same session, rather than extrapolated from another log. */
function appliesAt(pair: Pair, axis: TimeAxis, seconds: number): boolean {
  return isFresh(pair, fromSeconds(seconds)) || axis.sessionAt(toSeconds(pair.complete)) === axis.sessionAt(seconds);
}

function polePath(points: readonly (Point | null)[]): Curves["pole"] {
  const path: Curves["pole"] = [];
  points.forEach((point, index) => {
    if (!point) return;
    const [xp, yp] = [point.result.xp, point.result.yp].map((value) => Number(value.toFixed(11)));
    if (points[index - 1]?.pair === point.pair) path[path.length - 1].splice(2, 2, xp, yp);
    else path.push([xp, yp, xp, yp]);
  });
  return path;
}

/** Samples UT1 and the pole over the sessions. Differences from `table` are also added to `statistics`. */
export function sampleCurves(
  store: EopStore,
  axis: TimeAxis,
  table: IersTable | undefined,
  statistics: IersStatistics,
): Curves {
  const isInSession = (seconds: number): boolean =>
    axis.sessionAt(seconds - STEP_MARGIN) >= 0 && axis.sessionAt(seconds + STEP_MARGIN) >= 0;
  // If there are too many uploads to mark, only every Nth is examined.
  const pairs = store.pairs().filter((_, index, all) => index % Math.ceil(all.length / (10 * MAX_UPLOAD_MARKS)) === 0);
  const newlySelected = pairs.filter((pair) => {
    const time = addSeconds(pair.complete, -STEP_MARGIN);
    return isInSession(toSeconds(pair.complete)) && pairAt(store, pair.complete) !== pairAt(store, time);
  });
  const uploads = newlySelected
    .filter((_, index) => index % Math.ceil(newlySelected.length / MAX_UPLOAD_MARKS) === 0)
    .map(({ complete }) => toSeconds(complete));
  const leaps = leapSecondsIn(store).map(leapEnd).filter(isInSession);
  const evenTimes = new Set(axis.evenTimes(SAMPLES));
  const steps = [...uploads, ...leaps].flatMap((seconds) => [seconds - STEP_MARGIN, seconds + STEP_MARGIN]);
  const times = [...new Set([...evenTimes, ...axis.ends, ...steps])].sort((a, b) => a - b);

  const x: number[] = [];
  const points: (Point | null)[] = [];
  times.forEach((seconds, index) => {
    const point = sampleAt(store, axis, seconds, table);
    if (index > 0 && axis.sessionAt(seconds) !== axis.sessionAt(times[index - 1])) {
      x.push((x[x.length - 1] + point.x) / 2);
      points.push(null);
    }
    x.push(point.x);
    points.push(appliesAt(point.pair, axis, seconds) ? point : null);
    if (!evenTimes.has(seconds)) return;
    if (point.iers.gps) statistics.add("G", point.iers.gps);
    if (point.iers.qzss) statistics.add("J", point.iers.qzss);
  });

  const series = (valueAt: (point: Point) => number | undefined, decimals: number, scale = 1): Series =>
    points.map((point) => point && rounded(valueAt(point), decimals, scale));
  const hasValues = (values: Series): boolean => values.some((value) => value !== null);
  // The old method (UTC + ΔUT1) is wrong by the leap seconds that have occurred since the upload.
  const oldError = (point: Point | null): number =>
    point ? point.pair.utc.deltaTLs - Math.round(point.result.ut1MinusUtc - point.result.ut1MinusGps) : 0;
  const old = (key: "ut1MinusUtc" | "ut1MinusGps"): Series =>
    points.map((point, index) =>
      point && points.slice(Math.max(0, index - 1), index + 2).some(oldError)
        ? rounded(point.result[key] + oldError(point), 7)
        : null,
    );
  const difference = (sat: string, { estimates, result }: Point): number | undefined => {
    const own = estimates.find(({ pair }) => pair.sat === sat && (sat === result.sat || isFresh(pair, result)));
    return own && own.ut1.value - result.ut1MinusGps;
  };
  return {
    x,
    ut1MinusUtc: series(({ result }) => result.ut1MinusUtc, 10),
    ut1MinusGps: series(({ result }) => result.ut1MinusGps, 10),
    old: points.some(oldError) ? { ut1MinusUtc: old("ut1MinusUtc"), ut1MinusGps: old("ut1MinusGps") } : null,
    satellites: store.logs
      .map(({ sat }): [string, Series] => [sat, series((point) => difference(sat, point), 4, 1000)])
      .filter(([, values]) => hasValues(values)),
    bound: series(({ result }) => result.ut1Bound, 4, 1000),
    pole: polePath(points),
    iers: (["gps", "qzss"] as const)
      .map((system) => {
        const column = (key: keyof IersDifference): Series => series(({ iers }) => iers[system]?.[key], 5, 1000);
        return {
          system: system.toUpperCase(),
          ut1: column("ut1MinusIers"),
          xp: column("xpMinusIers"),
          yp: column("ypMinusIers"),
        };
      })
      .filter(({ ut1 }) => hasValues(ut1)),
    uploads: uploads.map((seconds) => axis.xOf(seconds)),
    leaps: leaps.map((seconds) => axis.xOf(seconds)),
  };
}
