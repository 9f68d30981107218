// What a follower keeps, and what it forgets: docs/observatory.md, "The state". Instants are in seconds since the GPS epoch.

import { decodeFrame, writeHex } from "../messages/decode.js";
import { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { requireSatellite } from "../messages/satellite.js";
import type { ValueRecord } from "../messages/value-records.js";
import { DAY, fromSeconds } from "../time/gps-time.js";
import { minBy } from "../util/collections.js";
import { candidatesAmong, previousPair } from "./estimate.js";
import { isUsable } from "./message-data.js";
import type { Pair } from "./pair.js";
import { Reception } from "./receptions.js";
import type { Attempt, SatelliteLog } from "./satellite-log.js";
import type { EopStore } from "./store.js";
import { NOTICE_PERIOD } from "./utc-vote.js";

type Item = Reception | ValueRecord;

/** A follower keeps all that it heard this recently. A leap second reaches a week back, and pairing half a week more. */
export const MEMORY = 11 * DAY;
/** A clock may be this many seconds behind GPS time, leap seconds included, and still be taken for right. */
const CLOCK_SLACK = 600;

function partsOf(attempt: Attempt): Item[] {
  if (!attempt.record) return [attempt.eop, attempt.utc];
  return attempt.sto ? [attempt.record, attempt.sto] : [attempt.record];
}

/** When both halves had last been added, in the order of adding. */
function heardOrder(attempt: Attempt): number {
  return attempt.record ? 0 : Math.min(attempt.eop.order, attempt.utc.order);
}

function lastHeardOf(attempts: readonly Attempt[]): Attempt | null {
  const accepted = attempts.filter(({ pair, refusal }) => pair && !refusal);
  return minBy(accepted, (a, b) => heardOrder(b) - heardOrder(a) || b.time - a.time);
}

/** The pair that the message added last is half of, and the order of adding in which both halves had come. */
export function pairJustReceived(store: EopStore, sat: string): { pair: Pair; order: number } | null {
  const attempt = store.logs
    .find((log) => log.sat === sat)
    ?.attempts.findLast(
      (each) => each.pair && !each.refusal && !each.record && Math.max(each.eop.order, each.utc.order) === store.added,
    );
  return attempt?.pair ? { pair: attempt.pair, order: heardOrder(attempt) } : null;
}

/** The pair that was heard last, whatever its date. */
export function lastReceivedPair({ logs }: EopStore): Pair | null {
  return lastHeardOf(logs.flatMap(({ attempts }) => lastHeardOf(attempts) ?? []))?.pair ?? null;
}

/**
 * What a satellite needs to answer from now on: its two latest pairs, its latest type 33, and its latest type 32, which
 * may yet find a partner. And then those that it was last heard to send, so that a false date pushes out nothing.
 */
function itemsToKeep(log: SatelliteLog): { latest: Item[]; lastHeard: Item[] } {
  const { attempts, pairs, eopReceptions, stoRecords } = log;
  const { newest } = candidatesAmong(pairs, Number.MAX_VALUE);
  const latestPairs = [...newest, ...newest.flatMap((pair) => previousPair(pair, pairs) ?? [])];
  const utcReceptions = log.utcReceptions.between().filter(({ isTrusted, data: half }) => isTrusted && isUsable(half));
  const latest = [
    ...attempts.filter(({ pair }) => pair && latestPairs.includes(pair)).flatMap(partsOf),
    eopReceptions.between().findLast(({ isTrusted }) => isTrusted),
    utcReceptions.at(-1),
    stoRecords.last,
  ].filter((item) => item !== undefined);
  const lastAttempt = lastHeardOf(attempts);
  const lastHeard = [...(lastAttempt ? partsOf(lastAttempt) : []), minBy(utcReceptions, (a, b) => b.order - a.order)];
  return { latest, lastHeard: lastHeard.filter((item) => item !== null) };
}

function forget(store: EopStore, isUnwanted: (item: Item) => boolean): void {
  for (const records of Object.values(store.stoRecords)) records.removeWhere(isUnwanted);
  for (const log of store.logs) log.forget(isUnwanted);
}

/** For a user who only moves on in time: returns a function that, once a day, forgets what can no longer matter. */
export function forgetter(store: EopStore): (now: number) => void {
  let forgotAt = Number.NEGATIVE_INFINITY;
  return (now) => {
    if (Math.abs(now - forgotAt) < DAY) return;
    forgotAt = now;
    const kept = new Set(store.logs.flatMap((log) => Object.values(itemsToKeep(log)).flat()));
    forget(store, (item) => (item instanceof Reception ? item.last : item.sent) < now - MEMORY && !kept.has(item));
    const newestHeader = store.headers.last;
    store.headers.removeWhere((header) => header !== newestHeader && header.lastUploaded < now - NOTICE_PERIOD);
  };
}

/**
 * Messages that are dated over a day ahead of the clock came from a simulator or a false signal. They are dropped if
 * a pair that is not ahead was heard after them; or, with `among`, after the first so many messages, which are then
 * the only ones in question. Returns the satellites that had such messages.
 */
export function dropFalseDates(store: EopStore, clock: number, among?: number): string[] {
  const aheadIn = ({ eopReceptions, utcReceptions }: SatelliteLog): Reception[] => [
    ...eopReceptions.between(clock + DAY),
    ...utcReceptions.between(clock + DAY),
  ];
  const ahead = store.logs.flatMap(aheadIn);
  if (ahead.length === 0) return [];
  const current = store.logs.flatMap(({ attempts }) => attempts.filter(({ time }) => time <= clock + CLOCK_SLACK));
  const lastCurrent = lastHeardOf(current);
  const heardAt = lastCurrent ? heardOrder(lastCurrent) : 0;
  const limit = among === undefined ? heardAt : heardAt > among ? among : 0;
  const dropped = ahead.filter(({ order }) => order <= limit);
  const unwanted = new Set<Item>(dropped);
  forget(store, (item) => unwanted.has(item));
  return [...new Set(dropped.map(({ data: half }) => half.sat))];
}

function messageOf({ message, data: half, first, signal }: Reception): Message {
  const { week } = fromSeconds(first);
  if (typeof message !== "string") return { ...message, week, listRank: undefined };
  const frame = new Frame();
  writeHex(frame.bytes, message);
  frame.readHeader();
  return decodeFrame(Object.assign(frame, { satellite: requireSatellite(half.sat), signal, week }));
}

/** The few messages that a restart needs, in order of time; but last of all those heard after others of a later date. */
export function messagesToKeep({ logs }: EopStore): Message[] {
  const kept = logs.map(itemsToKeep);
  const inOrder = (items: Item[]): Reception[] =>
    items.filter((item) => item instanceof Reception).sort((a, b) => a.first - b.first);
  const latest = new Set(inOrder(kept.flatMap((each) => each.latest)));
  return [...new Set([...latest, ...inOrder(kept.flatMap((each) => each.lastHeard))])].map(messageOf);
}
