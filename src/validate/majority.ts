// Decides which satellite is wrong when satellites disagree. Times are in seconds since the GPS epoch.

import type { InputLocation } from "../messages/frame.js";
import { requireSatellite, type Satellite } from "../messages/satellite.js";
import { countUpTo, fromSeconds } from "../time/gps-time.js";

/** The satellite, time and location that a finding refers to. Every `Frame` is a `Subject`. */
export interface Subject {
  readonly satellite: Satellite | null;
  readonly week: number | null;
  readonly tow: number | null;
  readonly location: InputLocation;
}

/** Data that one satellite sent, with the times of its first and last reception. */
export interface Received<Content> {
  readonly sat: string;
  readonly content: Content;
  readonly first: number;
  readonly last: number;
  readonly location: InputLocation | null;
}

/** The subject of a finding about a whole file. */
export function fileSubject(file = "input"): Subject {
  return { satellite: null, week: null, tow: null, location: { file, unit: "byte", at: 0 } };
}

export function subjectOf({ sat, first, location }: Pick<Received<unknown>, "sat" | "first" | "location">): Subject {
  return { satellite: requireSatellite(sat), ...fromSeconds(first), location: location ?? fileSubject().location };
}

export interface Dispute<Content> {
  /** `data` conflicts with the satellite's previous data, with a majority, or with a group as large as its own. */
  readonly kind: "self" | "outvoted" | "tie";
  readonly data: Received<Content>;
  readonly other: Received<Content>;
  readonly seconds: number;
}

/** In a tie no satellite is blamed. */
export function disputeSubject({ kind, data }: Dispute<unknown>): Subject {
  return kind === "tie" ? { ...subjectOf(data), satellite: null } : subjectOf(data);
}

/** Data that lasts this many seconds is also checked at its end, because a wrong rate only shows over time. */
const MIN_RECHECK_SECONDS = 3600;

export function timesToCheck({ first, last }: Received<unknown>): number[] {
  return last - first >= MIN_RECHECK_SECONDS ? [first, last] : [first];
}

/** The data that was received nearest to `seconds`, or none if that is more than `maxGap` seconds away. */
function nearestTo<Content>(items: readonly Received<Content>[], seconds: number, maxGap: number): Received<Content>[] {
  const count = countUpTo(items, seconds, ({ first }) => first);
  const [before, after] = [items[count - 1], items[count]];
  const since = before ? seconds - before.last : Number.POSITIVE_INFINITY;
  const until = after ? after.first - seconds : Number.POSITIVE_INFINITY;
  if (Math.min(since, until) > maxGap) return [];
  return [since <= until ? before : after];
}

/**
 * Compares each item with its satellite's previous one and with the other satellites'. `items` is in time order.
 * The satellites in `knownWrong` are not counted against any other, however many they are.
 */
export function findDisputes<Content>(
  items: readonly Received<Content>[],
  maxGap: number,
  differ: (a: Received<Content>, b: Received<Content>, seconds: number) => boolean,
  knownWrong: ReadonlySet<string> = new Set(),
): Dispute<Content>[] {
  const disputes: Dispute<Content>[] = [];
  const bySatellite = new Map<string, Received<Content>[]>();
  for (const data of items) {
    const { sat, first: seconds } = data;
    const history = bySatellite.get(sat) ?? [];
    const other = history.at(-1);
    if (other && seconds - other.last <= maxGap && differ(data, other, seconds))
      disputes.push({ kind: "self", data, other, seconds });
    bySatellite.set(sat, history);
    history.push(data);
  }
  const inconsistent = new Set(disputes.map(({ data }) => data.sat));
  for (const data of items) {
    for (const seconds of timesToCheck(data)) {
      const others = [...bySatellite].flatMap(([sat, history]) =>
        sat === data.sat || (knownWrong.has(sat) && !knownWrong.has(data.sat))
          ? []
          : nearestTo(history, seconds, maxGap),
      );
      const disagreeing = others.filter((other) => differ(data, other, seconds));
      const groups = disagreeing.map((a) => disagreeing.filter((b) => a === b || !differ(a, b, seconds)));
      const [largest] = groups.sort((a, b) => b.length - a.length);
      const lead = largest ? largest.length - (1 + others.length - disagreeing.length) : -1;
      if (lead > 0) disputes.push({ kind: "outvoted", data, other: largest[0], seconds });
      // A tie is not reported if a satellite in it contradicts itself, since that one has already been blamed.
      else if (lead === 0 && !inconsistent.has(data.sat) && !largest.some(({ sat }) => inconsistent.has(sat))) {
        disputes.push({ kind: "tie", data, other: largest[0], seconds });
      }
    }
  }
  return disputes.sort((a, b) => a.seconds - b.seconds);
}
