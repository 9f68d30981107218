// Where satellites disagree, who is to blame. Instants are in seconds since the GPS epoch.

import type { InputLocation } from "../messages/frame.js";
import { requireSatellite, type Satellite } from "../messages/satellite.js";
import { countUpTo, fromSeconds } from "../time/gps-time.js";

/** What a finding is about. A `Frame` is one. */
export interface Subject {
  readonly satellite: Satellite | null;
  readonly week: number | null;
  readonly tow: number | null;
  readonly location: InputLocation;
}

/** Something that one satellite said, from when to when. */
export interface Received<Content> {
  readonly sat: string;
  readonly content: Content;
  readonly first: number;
  readonly last: number;
  readonly location: InputLocation | null;
}

export function subjectOf({ sat, first, location }: Pick<Received<unknown>, "sat" | "first" | "location">): Subject {
  return {
    satellite: requireSatellite(sat),
    ...fromSeconds(first),
    location: location ?? { file: "input", unit: "byte", at: 0 },
  };
}

export interface Dispute<Content> {
  /** With the satellite's own claim before; with a majority of the others; or with as many as agree with it. */
  readonly kind: "own" | "outvoted" | "tie";
  readonly claim: Received<Content>;
  readonly other: Received<Content>;
  readonly seconds: number;
}

/** In a tie no satellite is blamed. */
export function blamedIn({ kind, claim }: Dispute<unknown>): Subject {
  return kind === "tie" ? { ...subjectOf(claim), satellite: null } : subjectOf(claim);
}

/** Unchanged data is looked at again at its end if it lasts this long, since a wrong rate only shows with time. */
const RECHECK = 3600;

export function instantsToCheck({ first, last }: Received<unknown>): number[] {
  return last - first >= RECHECK ? [first, last] : [first];
}

/** The satellite's claim in force then; else its next. Either must be heard within `reach`. */
function claimAt<Content>(
  claims: readonly Received<Content>[],
  seconds: number,
  reach: number,
): Received<Content> | [] {
  const count = countUpTo(claims, seconds, ({ first }) => first);
  const [before, after] = [claims[count - 1], claims[count]];
  const since = before ? seconds - before.last : Number.POSITIVE_INFINITY;
  const until = after ? after.first - seconds : Number.POSITIVE_INFINITY;
  if (Math.min(since, until) > reach) return [];
  return since <= until ? before : after;
}

/** Holds each claim, in order of time, against its satellite's last and against the other satellites'. */
export function findDisputes<Content>(
  claims: readonly Received<Content>[],
  reach: number,
  differ: (a: Received<Content>, b: Received<Content>, seconds: number) => boolean,
): Dispute<Content>[] {
  const disputes: Dispute<Content>[] = [];
  const bySatellite = new Map<string, Received<Content>[]>();
  for (const claim of claims) {
    const { sat, first: seconds } = claim;
    const own = bySatellite.get(sat) ?? [];
    const other = own.at(-1);
    if (other && seconds - other.last <= reach && differ(claim, other, seconds))
      disputes.push({ kind: "own", claim, other, seconds });
    bySatellite.set(sat, own);
    own.push(claim);
  }
  const unsteady = new Set(disputes.map(({ claim }) => claim.sat));
  for (const claim of claims) {
    for (const seconds of instantsToCheck(claim)) {
      const others = [...bySatellite].flatMap(([sat, own]) => (sat === claim.sat ? [] : claimAt(own, seconds, reach)));
      const against = others.filter((other) => differ(claim, other, seconds));
      const camps = against.map((a) => against.filter((b) => a === b || !differ(a, b, seconds)));
      const [largest] = camps.sort((a, b) => b.length - a.length);
      const lead = largest ? largest.length - (1 + others.length - against.length) : -1;
      if (lead > 0) disputes.push({ kind: "outvoted", claim, other: largest[0], seconds });
      // In a tie, a satellite that contradicts itself has the blame already.
      else if (lead === 0 && !unsteady.has(claim.sat) && !largest.some(({ sat }) => unsteady.has(sat))) {
        disputes.push({ kind: "tie", claim, other: largest[0], seconds });
      }
    }
  }
  return disputes.sort((a, b) => a.seconds - b.seconds);
}
