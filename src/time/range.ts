import { UsageError } from "../util/errors.js";
import { formatCount } from "../util/text.js";
import { addSeconds, DAY, formatGps, type GpsTime, secondsBetween } from "./gps-time.js";
import { isGpsTime, type ParsedTime, parseTime, type TimeInput } from "./parse-time.js";

const MAX_ROWS = 10_000_000;
/** GPS-UTC drifts by nanoseconds. This tolerance, in seconds, keeps the drift from dropping a range's last row. */
const END_TOLERANCE = 1e-6;
/** Every UTC day has at least this many seconds. */
const MIN_DAY_LENGTH = DAY - 1;

/**
 * The times every `step` seconds, both ends included. A step of whole days from a UTC time keeps the same UTC time of
 * day across a leap second. Throws `UsageError` immediately if the range is too long.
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
    const second = Math.min(start.second, MIN_DAY_LENGTH - 1);
    timeAt = (row) => addSeconds(toGps({ day: start.day + (row * step) / DAY, second }), start.second - second);
    const isPast = (row: number): boolean => secondsBetween(last, timeAt(row)) > tolerance;
    rows += isPast(rows - 1) ? -1 : Number(!isPast(rows));
  }
  if (rows > MAX_ROWS) {
    const size = `that range has ${formatCount(rows)} rows and the limit is ${formatCount(MAX_ROWS)}`;
    throw new UsageError(`${size}; take a longer step`);
  }
  return {
    *[Symbol.iterator](): Generator<GpsTime> {
      for (let row = 0; row < rows; row++) yield timeAt(row);
    },
  };
}
