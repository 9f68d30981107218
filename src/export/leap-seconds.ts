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

/** An exported list expires this long after the newest upload. */
const VALID_YEARS = 10;

export function includesLeap(leaps: readonly LeapSecond[], leap: LeapSecond): boolean {
  return leaps.some((each) => sameLeap(each, leap));
}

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

/** The vote on the first day after a leap second. */
function voteAfter(store: EopStore, day: number): UtcVote {
  return utcVoteAt(store, (day + 0.5) * DAY);
}

/** The first list that leads to the newest vote's GPS-UTC, trying those that keep the most leap seconds first. */
function leapsLeadingTo(vote: UtcVote, store: EopStore, remembered: readonly LeapSecond[]): LeapSecond[] {
  const { list } = store;
  const voted = leapSecondsIn(store);
  // A past leap second is false if more satellites now send a GPS-UTC that doesn't include it than announced it.
  const upheld = voted.filter(
    ({ day }) => day > vote.day || voteAfter(store, day).supporters.length >= vote.supporters.length,
  );
  const withRemembered = remembered.map((_, at) => [...list.leaps, ...remembered.slice(0, remembered.length - at)]);
  // A simulator may contradict the leap-second list. Then only entries before the simulated leap second are used.
  const earlier = list.leaps.filter(({ day }) => day < (voted[0]?.day ?? vote.day));
  const withVoted = [...withRemembered, list.leaps, earlier].map((known) => [...known, ...voted]);
  const withUpheld = [...withRemembered, list.leaps].map((known) => [...known, ...upheld]);
  for (const merged of [...withVoted, ...withUpheld]) {
    merged.sort((a, b) => a.day - b.day);
    const leaps = consistentSequence(withPastLeap(merged, vote));
    if (leaps && listedCount({ ...list, leaps }, vote.day) === vote.count) return leaps;
  }
  const listed = `the leap-second list has ${listedCount(list, vote.day)} s`;
  throw refusal(
    "leap-unknown",
    `${describeVote(vote)}, but ${listed}; the dates of the missing leap seconds are unknown`,
  );
}

function describeVote({ count, day }: UtcVote): string {
  return `the broadcast has GPS-UTC of ${count} s on ${isoDate(day)}`;
}

/** Data from long after a leap second may have a false date, if it is ahead of the clock or from only one satellite. */
function mayRemove(vote: UtcVote, { day }: LeapSecond, today: number): boolean {
  if (day <= today && vote.day > today + 1) return false;
  return vote.supporters.length > 1 || (vote.day - day) * DAY <= LEAP_NOTICE_PERIOD;
}

function expiryAfter(uploaded: number): number {
  const day = Math.floor(uploaded / DAY);
  const expiry = dateOf(day);
  expiry.setUTCFullYear(expiry.getUTCFullYear() + VALID_YEARS);
  return day + (expiry.getTime() - dateOf(day).getTime()) / (1000 * DAY);
}

/**
 * `existingText` is a follower's current list, which preserves leap seconds that are no longer broadcast. `today` is
 * the day number according to the system clock.
 */
export function leapSecondTable(
  store: EopStore,
  options: GateOptions,
  existingText = "",
  today = Number.POSITIVE_INFINITY,
): string {
  const statements = store.statements();
  const newest = minBy(statements, (a, b) => b.receivedAt - a.receivedAt);
  if (!newest) throw refusal("no-type-33", "no usable type 33 was received, so there is no leap-second data");
  const vote = utcVoteAt(store, newest.receivedAt);
  const remembered = existingText.startsWith(EXPORTED_LIST_TITLE)
    ? readLeapSeconds(existingText).leaps.filter((leap) => isStep(leap) && leap.day <= vote.day)
    : [];
  const leaps = leapsLeadingTo(
    vote,
    store,
    remembered.filter((leap) => !includesLeap(store.list.leaps, leap)),
  );
  const lost = remembered.find((leap) => !includesLeap(leaps, leap) && !mayRemove(vote, leap, today));
  if (lost) {
    const effect = `which would remove the leap second of ${isoDate(lost.day - 1)}`;
    throw refusal("leap-unknown", `${describeVote(vote)}, ${effect}; the broadcast's date may be false`);
  }
  checkVote(vote, options);
  // Check the vote on each announced date too, so that an outvoted announcement is reported.
  for (const day of new Set(statements.filter(({ stated }) => isStep(stated)).map(({ named }) => named.day))) {
    const then = voteAfter(store, day);
    const isOverruled = then.dissenters.length === 0 && then.count !== listedCount({ ...store.list, leaps }, then.day);
    if (!isOverruled) checkVote(then, options);
    else
      options.onWarning?.(
        `the leap second of ${isoDate(day - 1)} is left out, since ${describeVote(vote)}`,
        "",
        "leap-disputed",
      );
  }
  for (const { day } of leaps.filter((leap) => dateOf(leap.day).getUTCDate() !== 1)) {
    const message = `the leap second of ${isoDate(day - 1)} doesn't end a month, which astropy can't follow`;
    options.onWarning?.(message, "", "leap-disputed");
  }
  const uploaded = statements.reduce((max, { lastUploaded }) => Math.max(max, lastUploaded), newest.lastUploaded);
  return writeLeapSeconds(leaps, Math.max(expiryAfter(uploaded), leaps[leaps.length - 1].day + 1));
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
