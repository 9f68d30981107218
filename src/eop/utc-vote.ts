// The vote on GPS-UTC: docs/ut1.md, "The vote on UTC". Times are in seconds since the GPS epoch.

import type { InputLocation } from "../messages/frame.js";
import { DAY, toSeconds, WEEK } from "../time/gps-time.js";
import { type LeapSecondList, listedCount } from "../time/leap-list.js";
import { type LeapSecond, statedLeap, type UtcParameters } from "../time/utc.js";
import { groupBy, mostCommon } from "../util/collections.js";
import { mayBeSameSatellite } from "./estimate.js";
import { leapNamedBy } from "./leap-seconds.js";
import type { Pair } from "./pair.js";

/** What one type 33, or one RINEX header, says about UTC. */
export interface UtcStatement {
  /** For a header, the satellite of its first record. */
  readonly sat: string;
  readonly isHeader: boolean;
  readonly receivedAt: number;
  /** The upload time. A RINEX header covers all the uploads from its first record to its last. */
  readonly uploaded: number;
  readonly lastUploaded: number;
  readonly location: InputLocation | null;
  /** `stated` has the leap-second fields as sent, and `named` is the leap second that they refer to. */
  readonly stated: LeapSecond;
  readonly named: LeapSecond;
  /** Null for a header, which has no polynomial. */
  readonly utc: UtcParameters | null;
}

export interface UtcVote {
  /** GPS-UTC on either side of the nearest UTC midnight. */
  readonly leap: LeapSecond;
  /** The UTC day that the remaining fields refer to, and GPS-UTC in whole seconds on that day. */
  readonly day: number;
  readonly count: number;
  readonly supporters: readonly UtcStatement[];
  readonly dissenters: readonly UtcStatement[];
  /** Whether no count has over half of the votes, or two satellites vote for the same count and it is not used. */
  readonly isContested: boolean;
  /** Whether the count has two recent votes, or matches the leap-second list. */
  readonly isConfirmed: boolean;
}

/** Leap seconds are announced at least this far ahead, so an older upload may not include the announcement. */
export const LEAP_NOTICE_PERIOD = 8 * WEEK;

export function isRecent({ uploaded, lastUploaded }: UtcStatement, seconds: number): boolean {
  return seconds >= uploaded - LEAP_NOTICE_PERIOD && seconds <= lastUploaded + LEAP_NOTICE_PERIOD;
}

export function countOn({ day, before, after }: LeapSecond, utcDay: number): number {
  return utcDay >= day ? after : before;
}

function countByPair(pair: Pair, day: number, list: LeapSecondList): number {
  if (pair.followsList) return listedCount(list, day);
  return countOn(leapNamedBy(statedLeap(pair.utc), toSeconds(pair.complete), list), day);
}

/** The most votes win. The leap-second list breaks a tie, then the selected pair, which also decides if none vote. */
function winnerOn(day: number, voters: readonly UtcStatement[], list: LeapSecondList, selected: Pair | null): number {
  if (day < list.overrulesUntil) return listedCount(list, day);
  if (voters.length === 0) return selected ? countByPair(selected, day, list) : listedCount(list, day);
  const counts = voters.map(({ named }) => countOn(named, day));
  if (counts.every((count) => count === counts[0])) return counts[0];
  const leaders = mostCommon(counts);
  const tieBreakers = [listedCount(list, day), selected && countByPair(selected, day, list)];
  return tieBreakers.find((count) => count !== null && leaders.includes(count)) ?? Math.max(...leaders);
}

/** Whether two satellites vote for the same count. A RINEX header may only repeat a satellite, so it is left out. */
function hasSharedVote(dissenters: readonly UtcStatement[], day: number): boolean {
  const satellites = dissenters.filter(({ isHeader }) => !isHeader);
  return satellites.some((a) =>
    satellites.some((b) => !mayBeSameSatellite(a.sat, b.sat) && countOn(a.named, day) === countOn(b.named, day)),
  );
}

/** `statements` has one entry per voter. `selected` is the pair that the result comes from, if any. */
export function voteOnUtc(
  statements: readonly UtcStatement[],
  seconds: number,
  list: LeapSecondList,
  selected: Pair | null,
): UtcVote {
  const recent = statements.filter((statement) => isRecent(statement, seconds));
  const voters = recent.length > 0 ? recent : statements;
  const midnight = Math.round(seconds / DAY);
  const before = winnerOn(midnight - 1, voters, list, selected);
  const after = winnerOn(midnight, voters, list, selected);
  // From the last second before midnight on, what UTC reads depends on the new day's count.
  const isNewDay = seconds >= midnight * DAY + before - 1;
  const day = isNewDay ? midnight : midnight - 1;
  const count = isNewDay ? after : before;
  const dissenters = voters.filter(({ named }) => countOn(named, day) !== count);
  const supporters = dissenters.length === 0 ? voters : voters.filter((voter) => !dissenters.includes(voter));
  const groups = dissenters.length === 0 ? [voters] : groupBy(voters, ({ named }) => countOn(named, day));
  const lacksMajority = groups.length > 1 && groups.every(({ length }) => 2 * length <= voters.length);
  const isListed = count === listedCount(list, day);
  // Counts that differ by more than 1 s mean that the winner changed at midnight, not that there was a leap second.
  const isConsistent = Math.abs(after - before) <= 1;
  return {
    leap: isConsistent ? { day: midnight, before, after } : { day: midnight, before: count, after: count },
    day,
    count,
    supporters,
    dissenters,
    isContested: lacksMajority || hasSharedVote(dissenters, day),
    isConfirmed: (recent.length > 0 && supporters.length > 1) || isListed,
  };
}
