// The vote on GPS-UTC: docs/ut1.md, "The vote on UTC". Instants are in seconds since the GPS epoch.

import type { InputLocation } from "../messages/frame.js";
import { DAY, toSeconds, WEEK } from "../time/gps-time.js";
import { type LeapSecondList, listedCount } from "../time/leap-list.js";
import { type LeapSecond, statedLeap, type UtcParameters } from "../time/utc.js";
import { groupBy, mostCommon } from "../util/collections.js";
import { leapNamedBy } from "./leap-seconds.js";
import type { Pair } from "./pair.js";

/** What one type 33, or one RINEX header, says about UTC. */
export interface UtcStatement {
  /** For a header, the satellite of its first record. */
  readonly sat: string;
  readonly isHeader: boolean;
  readonly receivedAt: number;
  /** A header speaks for all the uploads from its first record to its last. */
  readonly uploaded: number;
  readonly lastUploaded: number;
  readonly location: InputLocation | null;
  /** As it was sent, and the leap second that this names. */
  readonly stated: LeapSecond;
  readonly named: LeapSecond;
  /** Null for a header, which has no polynomial. */
  readonly utc: UtcParameters | null;
}

export interface UtcVote {
  /** GPS-UTC on either side of the nearest UTC midnight. */
  readonly leap: LeapSecond;
  /** The UTC day that the rest is about, and GPS-UTC on that day. */
  readonly day: number;
  readonly count: number;
  readonly supporters: readonly UtcStatement[];
  readonly dissenters: readonly UtcStatement[];
  /** Whether the votes differ, and no count has over half of them. */
  readonly isContested: boolean;
  /** Whether the count has two recent votes, or is the unexpired list's. */
  readonly isBorneOut: boolean;
}

/** Leap seconds are announced at least this far ahead, so an upload that is further off may not know of one. */
export const NOTICE_PERIOD = 8 * WEEK;

export function isRecent({ uploaded, lastUploaded }: UtcStatement, seconds: number): boolean {
  return seconds >= uploaded - NOTICE_PERIOD && seconds <= lastUploaded + NOTICE_PERIOD;
}

export function countOn({ day, before, after }: LeapSecond, utcDay: number): number {
  return utcDay >= day ? after : before;
}

function countByPair(pair: Pair, day: number, list: LeapSecondList): number {
  if (pair.followsList) return listedCount(list, day);
  return countOn(leapNamedBy(statedLeap(pair.utc), toSeconds(pair.complete), list), day);
}

/** The most votes win. A tie goes to the list, and then to the answer's own pair, which also serves with no votes. */
function winnerOn(day: number, voters: readonly UtcStatement[], list: LeapSecondList, own: Pair | null): number {
  if (day < list.overrulesUntil) return listedCount(list, day);
  if (voters.length === 0) return own ? countByPair(own, day, list) : listedCount(list, day);
  const counts = voters.map(({ named }) => countOn(named, day));
  if (counts.every((count) => count === counts[0])) return counts[0];
  const leaders = mostCommon(counts);
  const tieBreakers = [day < list.expires ? listedCount(list, day) : null, own && countByPair(own, day, list)];
  return tieBreakers.find((count) => count !== null && leaders.includes(count)) ?? Math.max(...leaders);
}

/** `statements` has one from each voter. */
export function voteOnUtc(
  statements: readonly UtcStatement[],
  seconds: number,
  list: LeapSecondList,
  own: Pair | null,
): UtcVote {
  const recent = statements.filter((statement) => isRecent(statement, seconds));
  const voters = recent.length > 0 ? recent : statements;
  const midnight = Math.round(seconds / DAY);
  const before = winnerOn(midnight - 1, voters, list, own);
  const after = winnerOn(midnight, voters, list, own);
  // From the last second before midnight on, what UTC reads depends on the new day's count.
  const isNewDay = seconds >= midnight * DAY + before - 1;
  const day = isNewDay ? midnight : midnight - 1;
  const count = isNewDay ? after : before;
  const dissenters = voters.filter(({ named }) => countOn(named, day) !== count);
  const supporters = dissenters.length === 0 ? voters : voters.filter((voter) => !dissenters.includes(voter));
  const camps = dissenters.length === 0 ? [voters] : groupBy(voters, ({ named }) => countOn(named, day));
  const isListed = day < list.expires && count === listedCount(list, day);
  return {
    // Two counts that are further apart have different winners, not a leap second between them.
    leap:
      Math.abs(after - before) <= 1 ? { day: midnight, before, after } : { day: midnight, before: count, after: count },
    day,
    count,
    supporters,
    dissenters,
    isContested: camps.length > 1 && camps.every(({ length }) => 2 * length <= voters.length),
    isBorneOut: (recent.length > 0 && supporters.length > 1) || isListed,
  };
}
