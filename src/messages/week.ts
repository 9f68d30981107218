// What a message's own fields say about the week. Instants are in seconds since the GPS epoch.
import { DAY, lastOccurrence, nearestOccurrence, WEEK } from "../time/gps-time.js";

/**
 * Where a message's week came from, the surest first: its container or the receiver's clock, as it stands or corrected
 * by 1024 weeks; the type 10s around it, with a majority or with none; the caller; a type 33's WN_ot; or the messages
 * on the far side of a jump in time.
 */
export type WeekSource = "container" | "rollover" | "type-10" | "disputed" | "given" | "utc-epoch" | "carried";

/** After a longer jump in TOW, in seconds, a log may have moved on by any number of weeks. */
export const CONTINUOUS = 600;

/** The end of a type 10 by its own WN, which is the week in which it starts. */
export function endByWn(wn: number, tow: number): number {
  return wn * WEEK + (tow === 0 ? WEEK : tow);
}

/** A guess at the end of a type 33, which is wrong once its upload is old. */
export function endByUtcEpoch(wnOt: number, tOt: number, tow: number): number {
  return nearestOccurrence(tow, wnOt * WEEK + tOt);
}

/** t_op has no week: it is the one nearest to the data's epoch, but no more than a day after reception. */
export function uploadTime(tOp: number, epoch: number, received: number): number {
  return Math.min(nearestOccurrence(tOp, epoch), lastOccurrence(tOp, received + DAY));
}
