import { L5_PERIOD } from "../messages/satellite.js";
import { countUpTo, DAY, GPS_EPOCH_UNIX_DAY } from "../time/gps-time.js";
import type { Segment } from "./plot-data.js";
import type { Session } from "./sessions.js";

/** If there are more sessions than this, the closest ones are merged into one segment. */
const MAX_SEGMENTS = 150;
/** All breaks together take at most this fraction of the reception time, and any one at most a fifth of that. */
const MAX_BREAK_FRACTION = 0.2;
const EPOCH = GPS_EPOCH_UNIX_DAY * DAY;

/** Lays the sessions side by side on the x axis. Times are in seconds since the GPS epoch. */
export class TimeAxis {
  readonly segments: Segment[] = [];

  constructor(readonly sessions: readonly Session[]) {
    const gapBefore = (index: number): number =>
      sessions[index].first - (sessions[index - 1]?.last ?? Number.NEGATIVE_INFINITY);
    const starts = sessions
      .map((_, index) => index)
      .sort((a, b) => gapBefore(b) - gapBefore(a))
      .slice(0, MAX_SEGMENTS)
      .sort((a, b) => a - b);
    const spans = starts.map((index, at) => ({
      // A message's time is that of its end, so reception began one period earlier.
      first: sessions[index].first - L5_PERIOD + EPOCH,
      last: sessions[(starts[at + 1] ?? sessions.length) - 1].last + EPOCH,
    }));
    const maxBreak =
      (MAX_BREAK_FRACTION * spans.reduce((sum, { first, last }) => sum + last - first, 0)) / Math.max(5, spans.length);
    for (const span of spans) {
      const before = this.segments.at(-1);
      const x = before ? before.x + before.last - before.first + Math.min(maxBreak, span.first - before.last) : 0;
      this.segments.push({ ...span, x });
    }
  }

  /** The position of a time on the axis. A time between two segments maps to the nearer segment end. */
  xOf(seconds: number): number {
    const time = seconds + EPOCH;
    const count = countUpTo(this.segments, time, ({ first }) => first);
    const [before, after] = [this.segments[count - 1], this.segments[count]];
    if (!before || (after && after.first - time < time - before.last)) return after.x;
    return Number((before.x + Math.min(time, before.last) - before.first).toFixed(2));
  }

  /** The index of the session that contains this time, or -1. */
  sessionAt(seconds: number): number {
    const index = countUpTo(this.sessions, seconds, ({ first }) => first) - 1;
    return seconds <= this.sessions[index]?.last ? index : -1;
  }

  /** Both ends of each segment. */
  get ends(): number[] {
    return this.segments.flatMap(({ first, last }) => [first + L5_PERIOD - EPOCH, last - EPOCH]);
  }

  /** About `count` times, evenly spaced over the sessions. If no session has a duration, their starts are used. */
  evenTimes(count: number): number[] {
    const { sessions } = this;
    const total = sessions.reduce((sum, { first, last }) => sum + last - first, 0);
    if (total === 0)
      return sessions.filter((_, at) => at % Math.ceil(sessions.length / count) === 0).map(({ first }) => first);
    const times: number[] = [];
    let offset = 0;
    for (const { first, last } of sessions) {
      for (; offset <= last - first; offset += total / count) times.push(first + Math.round(offset));
      offset -= last - first;
    }
    return [...new Set(times)];
  }
}
