// Which satellites announce each leap second, and which omit it. Times are in seconds since the GPS epoch.

import type { EopStore } from "../eop/store.js";
import type { UtcStatement } from "../eop/utc-vote.js";
import { confirmsLeap, isStep, type LeapSecond, leapEnd } from "../time/utc.js";
import { groupBy } from "../util/collections.js";

export interface Announcement {
  readonly leap: LeapSecond;
  readonly first: UtcStatement;
  /** The vote of each satellite is its last upload before the leap second, unless that is older than `first`. */
  readonly supporters: readonly UtcStatement[];
  readonly opponents: readonly UtcStatement[];
}

/** Limits the work that corrupt input can cause. */
const MAX_ANNOUNCEMENTS = 64;

export function findAnnouncements(store: EopStore): Announcement[] {
  const statements = store.statements().sort((a, b) => a.uploaded - b.uploaded || a.receivedAt - b.receivedAt);
  const bySatellite = groupBy(statements, ({ sat }) => sat).sort(([a], [b]) => a.sat.localeCompare(b.sat));
  const announcing = statements.filter(({ stated }) => isStep(stated));
  return groupBy(announcing, ({ stated }) => Object.values(stated).join())
    .slice(0, MAX_ANNOUNCEMENTS)
    .map(([first]) => {
      const leap = first.stated;
      const votes = bySatellite
        .flatMap((ofSatellite) => ofSatellite.findLast(({ uploaded }) => uploaded < leapEnd(leap)) ?? [])
        .filter(({ uploaded }) => uploaded >= first.uploaded);
      const supporters = votes.filter(({ stated }) => confirmsLeap(stated, leap));
      return { leap, first, supporters, opponents: votes.filter((vote) => !supporters.includes(vote)) };
    });
}
