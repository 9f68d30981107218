// What a follower keeps and discards: docs/observatory.md, "The state". Times are in seconds since the GPS epoch.

import { decodeFrame, writeHex } from "../messages/decode.js";
import { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { requireSatellite } from "../messages/satellite.js";
import type { ValueRecord } from "../messages/value-records.js";
import { DAY, fromSeconds } from "../time/gps-time.js";
import { isStep, statedLeap } from "../time/utc.js";
import { minBy } from "../util/collections.js";
import { asciiJson } from "../util/text.js";
import { utcVoteAt } from "./answers.js";
import { candidatesAmong, previousPair } from "./estimate.js";
import { isUsable } from "./message-data.js";
import type { Pair } from "./pair.js";
import { Reception } from "./receptions.js";
import type { Attempt, SatelliteLog } from "./satellite-log.js";
import type { EopStore } from "./store.js";
import { LEAP_NOTICE_PERIOD } from "./utc-vote.js";

type Item = Reception | ValueRecord;

/** A follower keeps all data this recent. Leap-second checks look back a week, and pairing half a week more. */
export const RETENTION_PERIOD = 11 * DAY;
/** The computer's clock still counts as correct when it is this many seconds behind GPS time, leap seconds included. */
const CLOCK_TOLERANCE = 600;

function partsOf(attempt: Attempt): Item[] {
  if (!attempt.record) return [attempt.eop, attempt.utc];
  return attempt.sto ? [attempt.record, attempt.sto] : [attempt.record];
}

/** The sequence number (`Copy.order`) by which the latest copies of both messages had been added. */
function receptionOrder(attempt: Attempt): number {
  return attempt.record ? 0 : Math.min(attempt.eop.order, attempt.utc.order);
}

function lastReceivedOf(attempts: readonly Attempt[]): Attempt | null {
  const accepted = attempts.filter(({ pair, refusal }) => pair && !refusal);
  return minBy(accepted, (a, b) => receptionOrder(b) - receptionOrder(a) || b.time - a.time);
}

/** The pair that includes the most recently added message, with its `receptionOrder`. */
export function pairJustReceived(store: EopStore, sat: string): { pair: Pair; order: number } | null {
  const isJustReceived = (each: Attempt): boolean | null =>
    each.pair && !each.refusal && !each.record && Math.max(each.eop.order, each.utc.order) === store.added;
  const log = store.logs.find((each) => each.sat === sat);
  const attempt = log?.currentAttempts().findLast(isJustReceived);
  return attempt?.pair ? { pair: attempt.pair, order: receptionOrder(attempt) } : null;
}

/** The pair that was received last, whatever its timestamp. */
export function lastReceivedPair({ logs }: EopStore): Pair | null {
  return lastReceivedOf(logs.flatMap((log) => lastReceivedOf(log.currentAttempts()) ?? []))?.pair ?? null;
}

/**
 * What a satellite needs for future results. `latest` has its two latest pairs, and its two latest messages of each
 * type, which may still find a partner or pair under other options. `lastReceived` has the pair that arrived last and
 * the one before it, so a wrong date can't evict them.
 */
function itemsToKeep(log: SatelliteLog): { latest: Item[]; lastReceived: Item[] } {
  const { eopReceptions, stoRecords } = log;
  const [attempts, pairs] = [log.currentAttempts(), log.currentPairs()];
  const { newest } = candidatesAmong(pairs, Number.MAX_VALUE);
  const partsWithPrevious = (some: readonly Pair[]): Item[] => {
    const wanted = some.flatMap((pair) => [pair, previousPair(pair, pairs)]);
    return attempts.filter(({ pair }) => pair && wanted.includes(pair)).flatMap(partsOf);
  };
  const utcReceptions = log.utcReceptions.between().filter(({ isTrusted, data }) => isTrusted && isUsable(data));
  const latest = [
    ...partsWithPrevious(newest),
    ...eopReceptions
      .between()
      .filter(({ isTrusted }) => isTrusted)
      .slice(-2),
    ...utcReceptions.slice(-2),
    stoRecords.last,
  ].filter((item) => item !== undefined);
  const lastPair = lastReceivedOf(attempts)?.pair;
  const lastReceived = [
    ...partsWithPrevious(lastPair ? [lastPair] : []),
    minBy(utcReceptions, (a, b) => b.order - a.order),
  ];
  return { latest, lastReceived: lastReceived.filter((item) => item !== null) };
}

/** The type 33s that outvoted a leap second which one of `kept` announces. Without them it would win the vote later. */
function votesAgainst(store: EopStore, kept: readonly Item[]): Item[] {
  const announced = kept
    .flatMap((item) => (item instanceof Reception && item.data.type === 33 ? statedLeap(item.data.values) : []))
    .filter(isStep);
  const voters = [...new Set(announced.map(({ day }) => day))].flatMap((day) => {
    const { count, supporters } = utcVoteAt(store, (day + 0.5) * DAY);
    return announced.some((leap) => leap.day === day && leap.after !== count) ? supporters : [];
  });
  if (voters.length === 0) return [];
  const parameters = new Set(voters.map(({ utc }) => utc));
  return store.logs.flatMap((log) => log.utcReceptions.between().filter(({ data }) => parameters.has(data.values)));
}

/** What all the satellites need; see `itemsToKeep`. */
function neededIn(store: EopStore): { latest: Item[]; lastReceived: Item[] } {
  const needed = store.logs.map(itemsToKeep);
  const latest = needed.flatMap((each) => each.latest);
  const lastReceived = needed.flatMap((each) => each.lastReceived);
  return { latest: [...latest, ...votesAgainst(store, [...latest, ...lastReceived])], lastReceived };
}

function discard(store: EopStore, isUnwanted: (item: Item) => boolean): void {
  for (const records of Object.values(store.stoRecords)) records.removeWhere(isUnwanted);
  for (const log of store.logs) log.discard(isUnwanted);
}

/** For callers whose time only advances: returns a function that discards obsolete data, at most once a day. */
export function createPruner(store: EopStore): (now: number) => void {
  let prunedAt = Number.NEGATIVE_INFINITY;
  return (now) => {
    if (Math.abs(now - prunedAt) < DAY) return;
    prunedAt = now;
    const needed = new Set(Object.values(neededIn(store)).flat());
    discard(
      store,
      (item) => (item instanceof Reception ? item.last : item.sent) < now - RETENTION_PERIOD && !needed.has(item),
    );
    const newestHeader = store.headers.last;
    store.headers.removeWhere((header) => header !== newestHeader && header.lastUploaded < now - LEAP_NOTICE_PERIOD);
  };
}

/**
 * Messages timestamped over a day ahead of the clock came from a simulator or a false signal. They are dropped if a
 * pair with a plausible time was received after them. With `among`, only the first `among` messages can be dropped, and
 * only if such a pair was received after all of them. Returns the satellites whose messages were dropped.
 */
export function dropFutureMessages(store: EopStore, clock: number, among?: number): string[] {
  const aheadIn = ({ eopReceptions, utcReceptions }: SatelliteLog): Reception[] => [
    ...eopReceptions.between(clock + DAY),
    ...utcReceptions.between(clock + DAY),
  ];
  const ahead = store.logs.flatMap(aheadIn);
  if (ahead.length === 0) return [];
  const attempts = store.logs.flatMap((log) => log.currentAttempts());
  const lastCurrent = lastReceivedOf(attempts.filter(({ time }) => time <= clock + CLOCK_TOLERANCE));
  const currentOrder = lastCurrent ? receptionOrder(lastCurrent) : 0;
  const limit = among === undefined ? currentOrder : currentOrder > among ? among : 0;
  const dropped = ahead.filter(({ order }) => order <= limit);
  const unwanted = new Set<Item>(dropped);
  discard(store, (item) => unwanted.has(item));
  return [...new Set(dropped.map(({ data }) => data.sat))];
}

function messageOf({ message, data, first, signal }: Reception): Message {
  const { week } = fromSeconds(first);
  if (typeof message !== "string") return { ...message, week, listRank: undefined };
  const frame = new Frame();
  writeHex(frame.bytes, message);
  frame.readHeader();
  return decodeFrame(Object.assign(frame, { satellite: requireSatellite(data.sat), signal, week }));
}

/** The messages that a restart needs, in time order, followed by any that were received out of time order. */
export function messagesToKeep(store: EopStore): Message[] {
  const { latest, lastReceived } = neededIn(store);
  const inOrder = (items: Item[]): Reception[] =>
    items.filter((item) => item instanceof Reception).sort((a, b) => a.first - b.first);
  return [...new Set([...inOrder(latest), ...inOrder(lastReceived)])].map(messageOf);
}

/** The text of a state file. */
export function formatState(messages: readonly Message[]): string {
  return messages.map((message) => `${asciiJson(message)}\n`).join("");
}
