// Exports the leap-second list, extended with the leap seconds that win the satellites' vote.

import { leapSecondsIn, utcVoteAt } from "../eop/answers.js";
import type { GateOptions } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import type { EopTracker } from "../eop/tracker.js";
import { LEAP_NOTICE_PERIOD, type UtcVote } from "../eop/utc-vote.js";
import { EXPORTED_LIST_TITLE, readLeapSeconds, writeLeapSeconds } from "../formats/leap-seconds.js";
import { trackerOf } from "../input/api.js";
import type { InputOptions } from "../input/options.js";
import type { Input } from "../input/sources.js";
import { checkedOptions } from "../options.js";
import { dateOf, isoDate } from "../time/calendar.js";
import { DAY } from "../time/gps-time.js";
import { listedCount } from "../time/leap-list.js";
import { isStep, type LeapSecond, sameLeap } from "../time/utc.js";
import { minBy, mostCommon } from "../util/collections.js";
import { DataError } from "../util/errors.js";

function refusal(kind: DataError["reasons"][number]["kind"], message: string): DataError {
  return new DataError("", { reasons: [{ kind, message }] });
}

/** Sorts the leap seconds and removes duplicates. Returns null unless each starts from the previous one's GPS-UTC. */
function consistentSequence(leaps: readonly LeapSecond[]): LeapSecond[] | null {
  const sorted = leaps
    .filter(isStep)
    .sort((a, b) => a.day - b.day)
    .filter((leap, at, all) => at === 0 || !sameLeap(leap, all[at - 1]));
  const follows = (leap: LeapSecond, at: number): boolean =>
    at === 0 || (leap.day > sorted[at - 1].day && leap.before === sorted[at - 1].after);
  return sorted.every(follows) ? sorted : null;
}

/** Adds a past leap second. Type 33 still gives its date but not its sign, which is inferred from GPS-UTC. */
function withPastLeap(leaps: LeapSecond[], { day, count, supporters }: UtcVote): LeapSecond[] {
  const known = leaps.findLast((leap) => leap.day <= day) ?? leaps[0];
  const [statedDay] = mostCommon(supporters.map(({ stated }) => stated.day));
  const isNewLeap = Math.abs(count - known.after) === 1 && statedDay > known.day && statedDay <= day;
  return isNewLeap ? [...leaps, { day: statedDay, before: known.after, after: count }] : leaps;
}

function checkVote(vote: UtcVote, options: GateOptions): void {
  const subject = `GPS-UTC of ${vote.count} s on ${isoDate(vote.day)}`;
  const dissenters = vote.dissenters.map(({ sat }) => sat).join(" ");
  if (dissenters) options.onWarning?.(`${subject} is disputed by ${dissenters}`, "", "leap-disputed");
  if (options.confirmed && (!vote.isConfirmed || vote.isContested))
    throw refusal("not-confirmed", `${subject} is unconfirmed: no other satellite confirms it`);
}

/** `existingText` is a follower's current list, which preserves leap seconds that are no longer broadcast. */
export function leapSecondTable(store: EopStore, options: GateOptions, existingText = ""): string {
  const { list } = store;
  const newest = minBy(store.statements(), (a, b) => b.receivedAt - a.receivedAt);
  if (!newest) throw refusal("no-type-33", "no usable type 33 was received, so there is no leap-second data");
  const vote = utcVoteAt(store, newest.receivedAt);
  const voted = leapSecondsIn(store);
  const remembered = existingText.startsWith(EXPORTED_LIST_TITLE)
    ? readLeapSeconds(existingText).leaps.filter(({ day }) => day <= vote.day)
    : [];
  // A simulator may contradict the leap-second list. Then only entries before the simulated leap second are used.
  const earlier = list.leaps.filter(({ day }) => day < (voted[0]?.day ?? vote.day));
  const leaps = [[...list.leaps, ...remembered], list.leaps, earlier]
    .map((known) => [...known, ...voted].sort((a, b) => a.day - b.day))
    .map((merged) => consistentSequence(withPastLeap(merged, vote)))
    .find((each) => each && listedCount({ ...list, leaps: each }, vote.day) === vote.count);
  if (!leaps) {
    const broadcast = `the broadcast has GPS-UTC of ${vote.count} s on ${isoDate(vote.day)}`;
    const listed = `the leap-second list has ${listedCount(list, vote.day)} s`;
    throw refusal("leap-unknown", `${broadcast}, but ${listed}; the dates of the missing leap seconds are unknown`);
  }
  // Check the vote on each announced date too, so that an outvoted announcement is reported.
  const announced = store
    .statements()
    .filter(({ stated }) => isStep(stated))
    .map(({ named }) => named.day);
  for (const each of [vote, ...[...new Set(announced)].map((day) => utcVoteAt(store, (day + 0.5) * DAY))])
    checkVote(each, options);
  for (const { day } of leaps.filter((leap) => dateOf(leap.day).getUTCDate() !== 1)) {
    const message = `the leap second of ${isoDate(day - 1)} doesn't end a month, which astropy can't follow`;
    options.onWarning?.(message, "", "leap-disputed");
  }
  const validUntil = Math.floor((newest.lastUploaded + LEAP_NOTICE_PERIOD) / DAY);
  return writeLeapSeconds(leaps, Math.max(list.expires, validUntil, leaps[leaps.length - 1].day + 1));
}

/**
 * Exports the leap-second list, with any that the broadcast adds, in the layout of the IERS's Leap_Second.dat.
 * @example (await exportLeapSeconds(log)).trimEnd().split("\n").at(-1); // "    57754.0    1  1 2017       37"
 */
export async function exportLeapSeconds(
  input: Input | EopTracker,
  options: InputOptions & GateOptions = {},
): Promise<string> {
  const tracker = await trackerOf(input, options);
  return leapSecondTable(tracker.store, { ...tracker.options, ...checkedOptions(options) });
}
