// Full GPS times from a message's own fields. Times are in seconds since the GPS epoch.
import { DAY, lastOccurrence, nearestOccurrence, WEEK } from "../time/gps-time.js";

/**
 * The source of a message's week, most reliable first: the receiver's log ("container"), or that corrected by 1024
 * weeks ("rollover"); the WN of nearby type 10s, with a majority ("type-10") or without ("disputed"); the caller
 * ("given"); a type 33's WN_ot ("utc-epoch"); or the messages on the other side of a time jump ("carried").
 */
export type WeekSource = "container" | "rollover" | "type-10" | "disputed" | "given" | "utc-epoch" | "carried";

/** The largest step in TOW, in seconds, within a continuous log. A larger one may hide any number of weeks. */
export const MAX_CONTINUOUS_GAP = 600;

/** The legacy message counts weeks modulo 1024, and a receiver has to guess the rest. */
export const ROLLOVER_WEEKS = 1024;

/** Whether `wn` is only the low ten bits of `week`. */
export function isTruncatedWeek(wn: number, week: number): boolean {
  return wn !== week && wn === week % ROLLOVER_WEEKS;
}

/** The end time of a type 10. WN is the week in which the message starts, so TOW 0 means the end of that week. */
export function endTimeFromWn(wn: number, tow: number): number {
  return wn * WEEK + (tow === 0 ? WEEK : tow);
}

/** Estimates the end time of a type 33 from its UTC epoch. It is wrong if that epoch is over half a week away. */
export function endTimeFromUtcEpoch(wnOt: number, tOt: number, tow: number): number {
  return nearestOccurrence(tow, wnOt * WEEK + tOt);
}

/** Assigns a week to t_op: the one that puts it nearest to the data's epoch, but at most a day after reception. */
export function uploadTime(tOp: number, epoch: number, received: number): number {
  return Math.min(nearestOccurrence(tOp, epoch), lastOccurrence(tOp, received + DAY));
}
