import { systemOfName } from "../messages/satellite.js";
import { isoDate } from "../time/calendar.js";
import { DAY, formatGps, type GpsTime, secondsBetween } from "../time/gps-time.js";
import { isStep } from "../time/utc.js";
import type { Reason } from "../util/errors.js";
import type { Estimate } from "./estimate.js";
import { ut1Bound, VALIDITY } from "./pair.js";
import { supportEachOther } from "./shared-fault.js";
import { countOn, type UtcVote } from "./utc-vote.js";
import { overlap, type Vote } from "./vote.js";

export const NOTICE_KINDS = [
  "stale",
  "disagreement",
  "jump",
  "shared-fault",
  "leap-side",
  "leap-disputed",
  "leap-unknown",
  "forced-convention",
  "rough-refraction",
] as const;

/** The reasons to doubt a result; see docs/trust.md, "Notices". */
export type NoticeKind = (typeof NOTICE_KINDS)[number];

/** A reason to doubt a result. */
export interface Notice extends Reason<NoticeKind> {
  /** The satellite that it is about. */
  readonly sat: string;
}

function staleness({ pair, days }: Estimate, time: GpsTime): string | null {
  const system = systemOfName(pair.sat);
  const seconds = Math.abs(secondsBetween(pair.epoch, time));
  if (seconds <= VALIDITY[system]) return null;
  const age = seconds < 2 * DAY ? `${(seconds / 3600).toFixed(1)} hours` : `${(seconds / DAY).toFixed(1)} days`;
  const bound = `${(1000 * ut1Bound(days)).toFixed(1)} ms`;
  const limit = system === "gps" ? "7 days" : "6 hours";
  return `the time is ${age} from its EOP epoch, ${formatGps(pair.epoch)}, which is valid for ${limit}: UT1 may be ${bound} off`;
}

/** "500.0 ms in UT1", "61.2 mas in the pole", or both. */
function difference(a: Estimate, b: Estimate): string {
  const pole = Math.hypot(a.xp.value - b.xp.value, a.yp.value - b.yp.value);
  const parts = [
    !overlap(a.ut1, b.ut1) && `${(1000 * Math.abs(a.ut1.value - b.ut1.value)).toFixed(1)} ms in UT1`,
    !(overlap(a.xp, b.xp) && overlap(a.yp, b.yp)) && `${(1000 * pole).toFixed(1)} mas in the pole`,
  ];
  return parts.filter(Boolean).join(" and ");
}

function sharedFault(answer: Estimate, dissenters: readonly Estimate[], objections: readonly Estimate[]): string {
  const nameOf = (each: Estimate): string => `${each.pair.sat}${dissenters.includes(each) ? "" : "'s previous upload"}`;
  const [first] = objections;
  const second = objections.find((other) => supportEachOther(first, other)) as Estimate;
  const differs = `it differs by ${difference(first, answer)} from ${nameOf(first)}, which agrees with ${nameOf(second)}`;
  return `${differs}: several satellites may share a fault`;
}

/**
 * Every reason to doubt the result. `jumpedFrom` is the estimate from the previous pair, if that disagrees, and
 * `objections` is the result of `sharedObjections`.
 */
export function noticesFor(
  { answer, dissenters }: Vote,
  utcVote: UtcVote,
  time: GpsTime,
  jumpedFrom: Estimate | null,
  objections: readonly Estimate[],
): Notice[] {
  const notices: Notice[] = [];
  const add = (kind: NoticeKind, sat: string, text: string): void =>
    void notices.push({ kind, sat, message: `${sat}: ${text}` });
  const { sat, wrongSide, countInDoubt, misfit, convention } = answer.pair;

  const stale = staleness(answer, time);
  if (stale) add("stale", sat, stale);
  for (const other of dissenters)
    add("disagreement", other.pair.sat, `it differs from ${sat}, which is used, by ${difference(other, answer)}`);
  const jump = jumpedFrom && difference(answer, jumpedFrom);
  if (jump !== null) add("jump", sat, `it differs from its previous upload by ${jump}, and no other satellite agrees`);
  if (objections.length > 0) add("shared-fault", sat, sharedFault(answer, dissenters, objections));
  if (wrongSide) {
    const leap = `${isStep(wrongSide) ? "the" : "a possible"} leap second of ${isoDate(wrongSide.day - 1)}`;
    add("leap-side", sat, `its ΔUT1 and its Δt_LS belong to opposite sides of ${leap}: UT1 is probably 1 s wrong`);
  }
  for (const { sat: voter, isHeader, named } of utcVote.dissenters) {
    const gives = `${isHeader ? "its RINEX header" : "it"} gives GPS-UTC of ${countOn(named, utcVote.day)} s`;
    add("leap-disputed", voter, `${gives} on ${isoDate(utcVote.day)}, but ${utcVote.count} s is used`);
  }
  if (countInDoubt) {
    const cause =
      "its RINEX header gives only a count, which the leap-second list doesn't have, and a leap second may be near";
    add("leap-unknown", sat, `${cause}: UT1 may be 1 s off`);
  }
  if (misfit)
    add("forced-convention", sat, `its UT1 field doesn't fit the forced ${convention}: UT1 may be seconds wrong`);
  return notices;
}
