// What the rules see of the store that `ut1` would answer from.

import type { UtcHalf } from "../eop/halves.js";
import type { Pair } from "../eop/pair.js";
import type { Attempt } from "../eop/satellite-log.js";
import type { EopStore } from "../eop/store.js";
import { systemOfName } from "../messages/satellite.js";
import { isNearLeap, statedLeap } from "../time/utc.js";
import { type Announcement, announcementsIn } from "./announcements.js";
import type { Heard } from "./majority.js";

export interface Broadcast {
  readonly store: EopStore;
  /** Every pair that should be sound, refused or not, in order of time. */
  readonly pairs: readonly Heard<Pair>[];
  readonly utcMessages: readonly Heard<UtcHalf>[];
  readonly announcements: readonly Announcement[];
}

/** The alert flag or a stray t_EOP is no reason to leave data unchecked; but halves of two uploads needn't fit. */
function shouldBeSound(attempt: Attempt): boolean {
  if (attempt.record) return true;
  const { eop, utc, refusal } = attempt;
  const isNearDate = isNearLeap(statedLeap(utc.half.values), attempt.time);
  return eop.half.tOp === utc.half.tOp || (systemOfName(eop.half.sat) === "qzss" && !refusal && !isNearDate);
}

export function whenHeard<Content>(attempt: Attempt, sat: string, content: Content): Heard<Content> {
  const { time: first } = attempt;
  if (attempt.record) return { sat, content, first, last: first, place: attempt.record.place };
  const { eop, utc } = attempt;
  const { place } = eop.trusted > utc.trusted ? eop : utc;
  return { sat, content, first, last: Math.max(first, Math.min(eop.last, utc.last)), place };
}

function inOrder<Content>(heard: Heard<Content>[]): Heard<Content>[] {
  return heard.sort((a, b) => a.first - b.first);
}

export function broadcastOf(store: EopStore): Broadcast {
  const pairs = store.logs.flatMap(({ sat, attempts }) =>
    attempts.flatMap((attempt) =>
      attempt.pair && shouldBeSound(attempt) ? whenHeard(attempt, sat, attempt.pair) : [],
    ),
  );
  const utcMessages = store.logs.flatMap(({ sat, utcHearings }) =>
    utcHearings
      .between()
      .filter(({ isTrusted, half }) => isTrusted && !half.fault)
      .map(({ half: content, first, last, place }) => ({ sat, content, first, last, place })),
  );
  return { store, announcements: announcementsIn(store), pairs: inOrder(pairs), utcMessages: inOrder(utcMessages) };
}
