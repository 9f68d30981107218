// Computes a result from a store: collects the satellites' estimates, runs both votes, and evaluates the winner.

import { DAY, fromSeconds, type GpsTime, toSeconds } from "../time/gps-time.js";
import { listedCount } from "../time/leap-list.js";
import { isGpsTime, type ParsedTime, roughSeconds } from "../time/parse-time.js";
import { isStep, type LeapSecond, statedLeap, utcToGps } from "../time/utc.js";
import { DataError } from "../util/errors.js";
import { estimateFrom, isRedundant } from "./estimate.js";
import { type EopResult, evaluateVotes } from "./evaluate.js";
import { isNear } from "./leap-seconds.js";
import type { Pair } from "./pair.js";
import { noPairError } from "./refusals.js";
import type { EopStore } from "./store.js";
import { type UtcVote, voteOnUtc } from "./utc-vote.js";
import { type Vote, vote } from "./vote.js";

const NO_UTC_PARAMETERS = "there is no type 33 to turn UTC into GPS time with; give the time as WEEK:SECONDS";

/** Restricts the data that a result may come from. By default, any satellite and all the data may be used. */
export interface Query {
  /** The result must come from one of these satellites, or from this pair. The others still check it in the vote. */
  readonly sats?: readonly string[];
  readonly pair?: Pair;
  /** Ignore pairs that are completed after the requested time, as a replay must. */
  readonly pastOnly?: boolean;
  /** Supplies the leap second for converting a UTC time on a day for which no satellite has UTC parameters. */
  withoutVoters?(day: number): LeapSecond | null;
}

/** Votes on UT1 and the pole. Returns null if no eligible satellite has a pair. */
export function voteAt(store: EopStore, time: GpsTime, { sats, pair, pastOnly }: Query = {}): Vote | null {
  const all = store.estimatesAt(time, pastOnly);
  const estimates = all.filter((estimate) => !isRedundant(estimate, all) || sats?.includes(estimate.pair.sat));
  if (pair) {
    const named = estimateFrom(pair, time);
    return vote([named, ...estimates.filter((estimate) => estimate.pair.sat !== pair.sat)], [named]);
  }
  const eligible = sats ? estimates.filter((estimate) => sats.includes(estimate.pair.sat)) : estimates;
  return eligible.length > 0 ? vote(estimates, eligible) : null;
}

export function resultOfVote(store: EopStore, outcome: Vote, time: GpsTime, pastOnly = false): EopResult {
  const { pair } = outcome.answer;
  const seconds = toSeconds(time);
  const utcVote = voteOnUtc(store.statementsAt(seconds, pastOnly), seconds, store.list, pair);
  const previous = store.previousEstimates(outcome.agreeing.concat(outcome.dissenters), time);
  return evaluateVotes(outcome, utcVote, time, previous);
}

/** Throws `DataError`, with the reasons, if no eligible satellite has a pair. */
export function resultAt(store: EopStore, time: GpsTime, query: Query = {}): EopResult {
  const outcome = voteAt(store, time, query);
  if (!outcome) throw noPairError(store, query.sats?.[0]);
  return resultOfVote(store, outcome, time, query.pastOnly);
}

/** Votes on UTC near a time, which may be GPS time or UTC. Also returns the pair selected then, if any. */
function utcVoteNear(store: EopStore, seconds: number, query: Query): { selected: Pair | null; utcVote: UtcVote } {
  const selected = voteAt(store, fromSeconds(seconds), query)?.answer.pair ?? null;
  return { selected, utcVote: voteOnUtc(store.statementsAt(seconds, query.pastOnly), seconds, store.list, selected) };
}

export function utcVoteAt(store: EopStore, seconds: number): UtcVote {
  return utcVoteNear(store, seconds, {}).utcVote;
}

/** Every command converts UTC to GPS time here. Throws `DataError` if the store has no UTC parameters. */
export function toGpsTime(store: EopStore, time: ParsedTime, query: Query = {}): GpsTime {
  if (isGpsTime(time)) return time;
  // The leap-second list gives a first GPS time. A second pass corrects the choice of voters and pair.
  const convert = (seconds: number): GpsTime => {
    const { selected, utcVote } = utcVoteNear(store, seconds, query);
    const { supporters, dissenters, day, leap } = utcVote;
    if (!selected && supporters.length + dissenters.length === 0 && day >= store.list.overrulesUntil) {
      const given = query.withoutVoters?.(time.day);
      if (!given) throw new DataError(NO_UTC_PARAMETERS);
      return utcToGps(time, null, given);
    }
    return utcToGps(time, selected?.utc ?? supporters.find(({ utc }) => utc)?.utc ?? null, leap);
  };
  return convert(toSeconds(convert(roughSeconds(time) + listedCount(store.list, time.day))));
}

/** The leap seconds that the UTC vote finds at the start of those UTC days, in order. */
export function leapSecondsOn(store: EopStore, days: Iterable<number>): LeapSecond[] {
  return [...new Set(days)]
    .sort((a, b) => a - b)
    .map((day) => utcVoteAt(store, day * DAY).leap)
    .filter(isStep);
}

/** The leap seconds that the data announces, or that are near it in time, if the UTC vote accepts them. */
export function leapSecondsIn(store: EopStore): LeapSecond[] {
  const named = store
    .statements()
    .filter(({ stated, named, receivedAt, lastUploaded }) => isStep(stated) || isNear(named, receivedAt, lastUploaded))
    .map(({ named }) => named.day);
  const daysFromPairs = store.logs
    .flatMap((log) => log.currentPairs())
    .flatMap(({ utc, followsList }) => (followsList && utc.wnLsf > 0 ? statedLeap(utc).day : []));
  return leapSecondsOn(store, [...named, ...daysFromPairs]);
}
