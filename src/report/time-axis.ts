import { L5_PERIOD } from "../messages/satellite.js";
import { countUpTo, DAY, GPS_EPOCH_UNIX_DAY } from "../time/gps-time.js";
import type { Segment } from "./plot-data.js";
import type { Session } from "./sessions.js";

/** More sessions than this are drawn as one where they lie closest. */
const MAX_SEGMENTS = 150;
/** The breaks together take no more than this share of the time received, and one alone no more than a fifth of that. */
const BREAKS_SHARE = 0.2;
const EPOCH = GPS_EPOCH_UNIX_DAY * DAY;

/** Lays the sessions side by side. Instants are in seconds since the GPS epoch. */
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
      // A message ends at its time, and so was received before it.
      first: sessions[index].first - L5_PERIOD + EPOCH,
      last: sessions[(starts[at + 1] ?? sessions.length) - 1].last + EPOCH,
    }));
    const longestBreak =
      (BREAKS_SHARE * spans.reduce((sum, { first, last }) => sum + last - first, 0)) / Math.max(5, spans.length);
    for (const span of spans) {
      const before = this.segments.at(-1);
      this.segments.push({
        ...span,
        x: before ? before.x + before.last - before.first + Math.min(longestBreak, span.first - before.last) : 0,
      });
    }
  }

  /** A time between segments is put at the nearer end of one. */
  xOf(seconds: number): number {
    const time = seconds + EPOCH;
    const count = countUpTo(this.segments, time, ({ first }) => first);
    const [before, after] = [this.segments[count - 1], this.segments[count]];
    if (!before || (after && after.first - time < time - before.last)) return after.x;
    return Number((before.x + Math.min(time, before.last) - before.first).toFixed(2));
  }

  /** The session that has that instant, or -1. */
  sessionAt(seconds: number): number {
    const index = countUpTo(this.sessions, seconds, ({ first }) => first) - 1;
    return seconds <= this.sessions[index]?.last ? index : -1;
  }

  /** Both ends of each segment. */
  get ends(): number[] {
    return this.segments.flatMap(({ first, last }) => [first + L5_PERIOD - EPOCH, last - EPOCH]);
  }

  /** About so many instants, evenly over the time received; or over the sessions, if none has any length. */
  spread(count: number): number[] {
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
