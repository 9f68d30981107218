// The list of leap seconds, carried on by what the satellites vote for.

import { leapSecondsIn, utcVoteAt } from "../eop/answers.js";
import type { GateOptions } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import type { EopTracker } from "../eop/tracker.js";
import { NOTICE_PERIOD, type UtcVote } from "../eop/utc-vote.js";
import { OWN_LIST_TITLE, readLeapSeconds, writeLeapSeconds } from "../formats/leap-seconds.js";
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

/** In order of date, each once; or null if they don't lead from one count to the next. */
function chained(leaps: readonly LeapSecond[]): LeapSecond[] | null {
  const sorted = leaps
    .filter(isStep)
    .sort((a, b) => a.day - b.day)
    .filter((leap, at, all) => at === 0 || !sameLeap(leap, all[at - 1]));
  const follows = (leap: LeapSecond, at: number): boolean =>
    at === 0 || (leap.day > sorted[at - 1].day && leap.before === sorted[at - 1].after);
  return sorted.every(follows) ? sorted : null;
}

/** Once a leap second has passed, type 33 still has its date, but no longer its sign. The count tells that. */
function withPassedLeap(leaps: LeapSecond[], { day, count, supporters }: UtcVote): LeapSecond[] {
  const known = leaps.findLast((leap) => leap.day <= day) ?? leaps[0];
  const [named] = mostCommon(supporters.map(({ stated }) => stated.day));
  const isNews = Math.abs(count - known.after) === 1 && named > known.day && named <= day;
  return isNews ? [...leaps, { day: named, before: known.after, after: count }] : leaps;
}

function checkVote(vote: UtcVote, options: GateOptions): void {
  const subject = `GPS-UTC of ${vote.count} s on ${isoDate(vote.day)}`;
  if (vote.dissenters.length > 0)
    options.onWarning?.(
      `${subject} is disputed by ${vote.dissenters.map(({ sat }) => sat).join(" ")}`,
      "",
      "leap-disputed",
    );
  if (!options.confirmed || (vote.isBorneOut && !vote.isContested)) return;
  throw new DataError("", {
    reasons: [{ kind: "not-confirmed", message: `${subject} is unconfirmed: no other satellite bears it out` }],
  });
}

/** `written` is a follower's list as it stands, which remembers the leap seconds that the broadcast no longer names. */
export function leapSecondTable(store: EopStore, options: GateOptions, written = ""): string {
  const { list } = store;
  const newest = minBy(store.statements(), (a, b) => b.receivedAt - a.receivedAt);
  if (!newest)
    throw new DataError("", {
      reasons: [
        { kind: "no-type-33", message: "no usable type 33 was heard, so the broadcast says nothing of leap seconds" },
      ],
    });
  const vote = utcVoteAt(store, newest.receivedAt);
  const voted = leapSecondsIn(store);
  const remembered = written.startsWith(OWN_LIST_TITLE)
    ? readLeapSeconds(written).leaps.filter(({ day }) => day <= vote.day)
    : [];
  // A simulator may contradict the list, which then holds only up to its own leap second.
  const earlier = list.leaps.filter(({ day }) => day < (voted[0]?.day ?? vote.day));
  const leaps = [[...list.leaps, ...remembered], list.leaps, earlier]
    .map((known) =>
      chained(
        withPassedLeap(
          [...known, ...voted].sort((a, b) => a.day - b.day),
          vote,
        ),
      ),
    )
    .find((each) => each && listedCount({ ...list, leaps: each }, vote.day) === vote.count);
  if (!leaps) {
    const counts = `the broadcast has GPS-UTC of ${vote.count} s on ${isoDate(vote.day)}, and the list ${listedCount(list, vote.day)} s`;
    throw new DataError("", {
      reasons: [{ kind: "leap-unknown", message: `${counts}; it doesn't date the leap seconds between` }],
    });
  }
  // An announcement that lost its vote is disputed too.
  const announced = store
    .statements()
    .filter(({ stated }) => isStep(stated))
    .map(({ named }) => named.day);
  for (const each of [vote, ...[...new Set(announced)].map((day) => utcVoteAt(store, (day + 0.5) * DAY))])
    checkVote(each, options);
  for (const { day } of leaps.filter((leap) => dateOf(leap.day).getUTCDate() !== 1))
    options.onWarning?.(
      `the leap second of ${isoDate(day - 1)} doesn't end a month, which astropy can't follow`,
      "",
      "leap-disputed",
    );
  const vouchedUntil = Math.floor((newest.lastUploaded + NOTICE_PERIOD) / DAY);
  return writeLeapSeconds(leaps, Math.max(list.expires, vouchedUntil, leaps[leaps.length - 1].day + 1));
}

/**
 * The list of leap seconds, with those that the broadcast adds, in the layout of the IERS's Leap_Second.dat.
 * @example (await exportLeapSeconds(log)).trimEnd().split("\n").at(-1); // "    57754.0    1  1 2017       37"
 */
export async function exportLeapSeconds(
  input: Input | EopTracker,
  options: InputOptions & GateOptions = {},
): Promise<string> {
  const tracker = await trackerOf(input, options);
  return leapSecondTable(tracker.store, { ...tracker.options, ...checkedOptions(options) });
}
