// What the rules see of the store that `ut1` would answer from.

import type { UtcData } from "../eop/message-data.js";
import type { Pair } from "../eop/pair.js";
import type { Attempt } from "../eop/satellite-log.js";
import type { EopStore } from "../eop/store.js";
import { systemOfName } from "../messages/satellite.js";
import { isNearLeap, statedLeap } from "../time/utc.js";
import { type Announcement, announcementsIn } from "./announcements.js";
import type { Received } from "./majority.js";

export interface Broadcast {
  readonly store: EopStore;
  /** Every pair that should be sound, refused or not, in order of time. */
  readonly pairs: readonly Received<Pair>[];
  readonly utcMessages: readonly Received<UtcData>[];
  readonly announcements: readonly Announcement[];
}

/** The alert flag or a stray t_EOP is no reason to leave data unchecked; but halves of two uploads needn't fit. */
function shouldBeSound(attempt: Attempt): boolean {
  if (attempt.record) return true;
  const { eop, utc, refusal } = attempt;
  const isNearDate = isNearLeap(statedLeap(utc.data.values), attempt.time);
  return eop.data.tOp === utc.data.tOp || (systemOfName(eop.data.sat) === "qzss" && !refusal && !isNearDate);
}

export function whenReceived<Content>(attempt: Attempt, sat: string, content: Content): Received<Content> {
  const { time: first } = attempt;
  if (attempt.record) return { sat, content, first, last: first, location: attempt.record.location };
  const { eop, utc } = attempt;
  const { location } = eop.trusted > utc.trusted ? eop : utc;
  return { sat, content, first, last: Math.max(first, Math.min(eop.last, utc.last)), location };
}

function inOrder<Content>(heard: Received<Content>[]): Received<Content>[] {
  return heard.sort((a, b) => a.first - b.first);
}

export function broadcastOf(store: EopStore): Broadcast {
  const pairs = store.logs.flatMap(({ sat, attempts }) =>
    attempts.flatMap((attempt) =>
      attempt.pair && shouldBeSound(attempt) ? whenReceived(attempt, sat, attempt.pair) : [],
    ),
  );
  const utcMessages = store.logs.flatMap(({ sat, utcReceptions }) =>
    utcReceptions
      .between()
      .filter(({ isTrusted, data: half }) => isTrusted && !half.fault)
      .map(({ data: content, first, last, location }) => ({ sat, content, first, last, location })),
  );
  return { store, announcements: announcementsIn(store), pairs: inOrder(pairs), utcMessages: inOrder(utcMessages) };
}
