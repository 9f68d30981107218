// The view that the rules get of the EOP store, which is the same store that `ut1` uses.

import type { UtcData } from "../eop/message-data.js";
import type { Pair } from "../eop/pair.js";
import type { Attempt } from "../eop/satellite-log.js";
import type { EopStore } from "../eop/store.js";
import { systemOfName } from "../messages/satellite.js";
import { isNearLeap, statedLeap } from "../time/utc.js";
import { type Announcement, findAnnouncements } from "./announcements.js";
import type { Received } from "./majority.js";

export interface Broadcast {
  readonly store: EopStore;
  /** Every pair that should be consistent, in time order, including those that `ut1` rejects. */
  readonly pairs: readonly Received<Pair>[];
  readonly utcMessages: readonly Received<UtcData>[];
  readonly announcements: readonly Announcement[];
}

/** A pair is checked despite an alert flag or a wrong t_EOP, but messages of two uploads need not be consistent. */
function shouldBeConsistent(attempt: Attempt): boolean {
  if (attempt.record) return true;
  const { eop, utc, refusal } = attempt;
  const isNearLeapDate = isNearLeap(statedLeap(utc.data.values), attempt.time);
  return eop.data.tOp === utc.data.tOp || (systemOfName(eop.data.sat) === "qzss" && !refusal && !isNearLeapDate);
}

export function toReceived<Content>(attempt: Attempt, sat: string, content: Content): Received<Content> {
  const { time: first } = attempt;
  if (attempt.record) return { sat, content, first, last: first, location: attempt.record.location };
  const { eop, utc } = attempt;
  const { location } = eop.trusted > utc.trusted ? eop : utc;
  return { sat, content, first, last: Math.max(first, Math.min(eop.last, utc.last)), location };
}

function sortByTime<Content>(items: Received<Content>[]): Received<Content>[] {
  return items.sort((a, b) => a.first - b.first);
}

export function broadcastOf(store: EopStore): Broadcast {
  const pairs = store.logs.flatMap((log) =>
    log
      .currentAttempts()
      .flatMap((attempt) =>
        attempt.pair && shouldBeConsistent(attempt) ? toReceived(attempt, log.sat, attempt.pair) : [],
      ),
  );
  const utcMessages = store.logs.flatMap(({ sat, utcReceptions }) =>
    utcReceptions
      .between()
      .filter(({ isTrusted, data }) => isTrusted && !data.fault)
      .map(({ data: content, first, last, location }) => ({ sat, content, first, last, location })),
  );
  return {
    store,
    announcements: findAnnouncements(store),
    pairs: sortByTime(pairs),
    utcMessages: sortByTime(utcMessages),
  };
}
