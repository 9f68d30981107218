// From a store to a result: gather the claims, hold both votes, and evaluate the winner.

import { DAY, fromSeconds, type GpsTime, toSeconds } from "../time/gps-time.js";
import { listedCount } from "../time/leap-list.js";
import { isGpsTime, type ParsedTime, roughSeconds } from "../time/parse-time.js";
import { isStep, type LeapSecond, statedLeap, utcToGps } from "../time/utc.js";
import { DataError } from "../util/errors.js";
import { estimateFrom, previousPair } from "./estimate.js";
import { type EopResult, evaluateVotes } from "./evaluate.js";
import { isNear } from "./leap-seconds.js";
import type { Pair } from "./pair.js";
import { noPair } from "./refusals.js";
import type { EopStore } from "./store.js";
import { type UtcVote, voteOnUtc } from "./utc-vote.js";
import { type Vote, vote } from "./vote.js";

/** What may answer. Unless it is narrowed, any satellite does, by all that is known. */
export interface Question {
  /** The answer comes from one of these satellites, or from this pair; the others still weigh it. */
  readonly sats?: readonly string[];
  readonly pair?: Pair;
  /** As in a replay: what is complete only after the time is unknown. */
  readonly pastOnly?: boolean;
  /** For a time in UTC: the leap second to go by on a day about which no satellite says anything. */
  withoutVoters?(day: number): LeapSecond | null;
}

/** Null if no pair can answer. */
export function voteAt(store: EopStore, time: GpsTime, { sats, pair, pastOnly }: Question = {}): Vote | null {
  const claims = store.estimatesAt(time, pastOnly);
  if (pair) {
    const named = estimateFrom(pair, time);
    return vote([named, ...claims.filter((claim) => claim.pair.sat !== pair.sat)], [named]);
  }
  const eligible = sats ? claims.filter((claim) => sats.includes(claim.pair.sat)) : claims;
  return eligible.length > 0 ? vote(claims, eligible) : null;
}

export function resultOfVote(store: EopStore, outcome: Vote, time: GpsTime, pastOnly = false): EopResult {
  const { pair } = outcome.answer;
  const seconds = toSeconds(time);
  const utcVote = voteOnUtc(store.statementsAt(seconds, pastOnly), seconds, store.list, pair);
  const ownLog = outcome.agreeing.length > 1 ? undefined : store.logs.find(({ sat }) => sat === pair.sat);
  return evaluateVotes(outcome, utcVote, time, ownLog && previousPair(pair, ownLog.pairs));
}

/** Throws `DataError`, saying why, if no pair can answer. */
export function resultAt(store: EopStore, time: GpsTime, question: Question = {}): EopResult {
  const outcome = voteAt(store, time, question);
  if (!outcome) throw noPair(store, question.sats?.[0]);
  return resultOfVote(store, outcome, time, question.pastOnly);
}

/** The vote on UTC around a time in either scale, with the pair that answers then if there is one. */
function utcVoteNear(store: EopStore, seconds: number, question: Question): { own: Pair | null; utcVote: UtcVote } {
  const own = voteAt(store, fromSeconds(seconds), question)?.answer.pair ?? null;
  return { own, utcVote: voteOnUtc(store.statementsAt(seconds, question.pastOnly), seconds, store.list, own) };
}

export function utcVoteAt(store: EopStore, seconds: number): UtcVote {
  return utcVoteNear(store, seconds, {}).utcVote;
}

/** Every command turns UTC into GPS time here. Throws `DataError` if nothing in the store says anything about UTC. */
export function toGpsTime(store: EopStore, time: ParsedTime, question: Question = {}): GpsTime {
  if (isGpsTime(time)) return time;
  // The list's count is near enough to find the voters and the pair, whose result then finds the right ones.
  const by = (seconds: number): GpsTime => {
    const { own, utcVote } = utcVoteNear(store, seconds, question);
    const { supporters, dissenters, day, leap } = utcVote;
    if (!own && supporters.length + dissenters.length === 0 && day >= store.list.overrulesUntil) {
      const given = question.withoutVoters?.(time.day);
      if (!given) throw noUtcParameters();
      return utcToGps(time, null, given);
    }
    return utcToGps(time, own?.utc ?? supporters.find(({ utc }) => utc)?.utc ?? null, leap);
  };
  return by(toSeconds(by(roughSeconds(time) + listedCount(store.list, time.day))));
}

function noUtcParameters(): DataError {
  return new DataError("there is no type 33 to turn UTC into GPS time with; give the time as WEEK:SECONDS");
}

/** The leap seconds on those UTC days that win the vote, in order. */
export function leapSecondsOn(store: EopStore, days: Iterable<number>): LeapSecond[] {
  return [...new Set(days)]
    .sort((a, b) => a - b)
    .map((day) => utcVoteAt(store, day * DAY).leap)
    .filter(isStep);
}

/** The leap seconds that the data announces, or that lie near it, and that win the vote. */
export function leapSecondsIn(store: EopStore): LeapSecond[] {
  const named = store
    .statements()
    .filter(({ stated, named, receivedAt, lastUploaded }) => isStep(stated) || isNear(named, receivedAt, lastUploaded))
    .map(({ named }) => named.day);
  const ofPairs = store.logs.flatMap(({ pairs }) =>
    pairs.flatMap(({ utc, followsList }) => (followsList && utc.wnLsf > 0 ? statedLeap(utc).day : [])),
  );
  return leapSecondsOn(store, [...named, ...ofPairs]);
}
