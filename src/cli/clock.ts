import { DAY, GPS_EPOCH_UNIX_DAY, type GpsTime, toSeconds } from "../time/gps-time.js";
import { formatDuration } from "../util/text.js";

/** The computer's clock, in seconds since the GPS epoch. Leap seconds are ignored. */
export function clockSeconds(): number {
  return Date.now() / 1000 - GPS_EPOCH_UNIX_DAY * DAY;
}

/** In seconds. If "now" is this long after the data, the clock is taken to be wrong. */
const MAX_LOG_AGE = 20 * 365 * DAY;

/** Describes why the clock looks wrong, or returns null. `isLive` means that the newest pair arrived just now. */
export function clockProblem(received: GpsTime, isLive: boolean): string | null {
  const ahead = clockSeconds() - toSeconds(received);
  if (ahead > -DAY && ahead < (isLive ? DAY : MAX_LOG_AGE)) return null;
  const reading = new Date(Date.now()).toISOString().slice(0, 19);
  const offset = `${formatDuration(Math.abs(ahead))} ${ahead < 0 ? "before" : "after"} the newest pair was received`;
  return `this computer's clock reads ${reading}Z, ${offset}; unless that came from a simulator, the clock is wrong and so is "now"`;
}
