import { UsageError } from "../util/errors.js";
import { formatCount } from "../util/text.js";
import { addSeconds, DAY, formatGps, type GpsTime, secondsBetween } from "./gps-time.js";
import { isGpsTime, type ParsedTime, parseTime, type TimeInput } from "./parse-time.js";

const MAX_ROWS = 10_000_000;
/** UTC differs from GPS time by nanoseconds that drift, which must not cost a range its last row. */
const END_TOLERANCE = 1e-6;
/** Every UTC day has at least this many seconds. */
const MIN_DAY = DAY - 1;

/**
 * The instants every `step` seconds, both ends included. Whole days from a time in UTC stay on the clock through a
 * leap second. Throws `UsageError` at once for a range that is too long.
 */
export function timeRange(
  from: TimeInput,
  to: TimeInput,
  step: number,
  toGps: (time: ParsedTime) => GpsTime,
): Iterable<GpsTime> {
  if (!(step > 0 && Number.isFinite(step)))
    throw new UsageError(`the step is a positive number of seconds, not ${step}`);
  const start = parseTime(from);
  const [first, last] = [toGps(start), toGps(parseTime(to))];
  const tolerance = Math.min(END_TOLERANCE, step / 2);
  const span = secondsBetween(first, last) + tolerance;
  if (span < 0) throw new UsageError(`the range ends at ${formatGps(last)}, before it starts at ${formatGps(first)}`);
  let timeAt = (row: number): GpsTime => addSeconds(first, row * step);
  let rows = Math.floor(span / step) + 1;
  if (!isGpsTime(start) && step % DAY === 0) {
    const second = Math.min(start.second, MIN_DAY - 1);
    timeAt = (row) => addSeconds(toGps({ day: start.day + (row * step) / DAY, second }), start.second - second);
    const isPast = (row: number): boolean => secondsBetween(last, timeAt(row)) > tolerance;
    rows += isPast(rows - 1) ? -1 : Number(!isPast(rows));
  }
  if (rows > MAX_ROWS)
    throw new UsageError(
      `that range has ${formatCount(rows)} rows and the limit is ${formatCount(MAX_ROWS)}; take a longer step`,
    );
  return {
    *[Symbol.iterator](): Generator<GpsTime> {
      for (let row = 0; row < rows; row++) yield timeAt(row);
    },
  };
}
