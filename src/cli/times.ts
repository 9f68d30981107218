import type { GpsTime } from "../time/gps-time.js";
import { type ParsedTime, parseTime } from "../time/parse-time.js";
import { timeRange } from "../time/range.js";
import { UsageError } from "../util/errors.js";

export interface TimeFlags {
  at?: string[];
  from?: string;
  to?: string;
  step?: number;
}

const DEFAULT_STEP_SECONDS = 60;

/** The times of --at or of the range, whose ends default to those of the input. Null if no time was requested. */
export function requestedTimes(
  { at, from, to, step }: TimeFlags,
  span: { first: GpsTime; last: GpsTime } | null,
  toGps: (time: ParsedTime) => GpsTime,
): Iterable<GpsTime> | null {
  if (at) return at.map((time) => toGps(parseTime(time)));
  if ((from ?? to ?? step) === undefined) return null;
  const first = from ?? span?.first;
  const last = to ?? span?.last;
  if (!first || !last) throw new UsageError("the input has no times of its own; give both --from and --to");
  return timeRange(first, last, step ?? DEFAULT_STEP_SECONDS, toGps);
}
