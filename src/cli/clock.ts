import { DAY, GPS_EPOCH_UNIX_DAY, type GpsTime, toSeconds } from "../time/gps-time.js";
import { durationOf } from "../util/text.js";

/** The computer's clock, in seconds since the GPS epoch, to within the leap seconds. */
export function clockSeconds(): number {
  return Date.now() / 1000 - GPS_EPOCH_UNIX_DAY * DAY;
}

/** No log is this many seconds old and still asked about the present. */
const ABSURDLY_LATER = 20 * 365 * DAY;

/** Why "now" can't be right, given when the newest pair came and whether that was just now; or null. */
export function clockFault(received: GpsTime, isLive: boolean): string | null {
  const ahead = clockSeconds() - toSeconds(received);
  if (ahead > -DAY && ahead < (isLive ? DAY : ABSURDLY_LATER)) return null;
  const reading = new Date(Date.now()).toISOString().slice(0, 19);
  const apart = `${durationOf(Math.abs(ahead))} ${ahead < 0 ? "before" : "after"} the newest pair was received`;
  return `this computer's clock reads ${reading}Z, ${apart}; unless that came from a simulator, the clock is wrong and so is "now"`;
}
