import { wrongSideOf } from "../../eop/leap-seconds.js";
import { type UtcData, utcUploaded } from "../../eop/message-data.js";
import type { UtcStatement } from "../../eop/utc-vote.js";
import { isoDate } from "../../time/calendar.js";
import { DAY, formatGps, fromSeconds } from "../../time/gps-time.js";
import { type LeapSecondList, listedCount } from "../../time/leap-list.js";
import {
  announcedLeap,
  confirmsLeap,
  endsMonth,
  isNearLeap,
  isStep,
  type LeapSecond,
  leapEnd,
  leapSecondsAt,
  statedLeap,
  utcPolynomial,
} from "../../time/utc.js";
import { groupBy } from "../../util/collections.js";
import { blamedIn, findDisputes, instantsToCheck, type Received, type Subject, subjectOf } from "../majority.js";
import type { Hooks, Reporter, Rule } from "./rule.js";

const ANNOUNCED = "a type 33 that announces a leap second";
/** GPS time is steered to within this many seconds of UTC, whole seconds aside (IS-GPS-705, 3.3.4). */
const LARGEST_UTC_OFFSET = 1e-6;

function eachAnnouncement(report: Reporter, check: (leap: LeapSecond, claim: Received<UtcData>) => void): Hooks {
  return {
    end({ utcMessages }): void {
      for (const claim of utcMessages) {
        const leap = announcedLeap(claim.content.values);
        if (!leap) continue;
        report.checked = true;
        check(leap, claim);
      }
    },
  };
}

export const eopLeap: Rule = {
  name: "eop-leap",
  severity: "error",
  needs: "types 32 and 33 of one upload within 7 days of a leap second",
  open: (report) => ({
    end({ pairs, announcements }): void {
      const upheld = announcements.filter(({ supporters, opponents }) => supporters.length >= opponents.length);
      for (const receivedAt of pairs) {
        const { content: pair, first } = receivedAt;
        const stated = statedLeap(pair.utc);
        // A simulator may invent its counts, so only an announcement, and not the list, is sure of a leap's direction.
        const applies = (leap: LeapSecond): boolean =>
          isNearLeap(leap, first) && (stated.before === leap.before || stated.before === leap.after);
        const leap = upheld.find((each) => applies(each.leap))?.leap ?? { ...stated, after: stated.before };
        report.checked ||= isStep(leap);
        const wrong = isStep(leap) || !isStep(stated) ? wrongSideOf(pair, leap) : null;
        if (!wrong) continue;
        const subject = subjectOf(receivedAt);
        const { deltaTLs } = pair.utc;
        const value = wrong.ut1MinusUtc;
        const date = isoDate(leap.day - 1);
        if (isStep(leap)) {
          report.fault("side", subject, () => [
            `UT1-UTC ${value.toFixed(3)} s with Δt_LS ${deltaTLs}`,
            `${(value - Math.sign(value)).toFixed(3)} s, the value ${deltaTLs === leap.before ? "before" : "after"} the leap second of ${date}`,
          ]);
        } else {
          const found = `UT1-UTC ${value.toFixed(3)} s next to the leap second of ${date}`;
          report.fault("direction", subject, () => [found, "a positive value, unless that second was removed"], {
            severity: "warning",
          });
        }
      }
    },
  }),
};

export const leapDate: Rule = {
  name: "leap-date",
  severity: "warning",
  needs: ANNOUNCED,
  open: (report) =>
    eachAnnouncement(report, (leap, claim) => {
      if (endsMonth(leap)) return;
      report.fault("date", subjectOf(claim), () => [
        `a leap second at the end of ${isoDate(leap.day - 1)}`,
        "the last day of a month",
      ]);
    }),
};

export const staleLeap: Rule = {
  name: "stale-leap",
  severity: "warning",
  needs: ANNOUNCED,
  open: (report) =>
    eachAnnouncement(report, (leap, claim) => {
      const uploaded = uploadOfClaim(claim);
      if (Math.min(uploaded, claim.last) <= leapEnd(leap)) return;
      report.fault("stale", subjectOf(claim), () => [
        `Δt_LS ${leap.before} in an upload of ${formatGps(fromSeconds(uploaded))}, after the leap second`,
        `${leap.after}`,
      ]);
    }),
};

/** Warns of a GPS-UTC that is not the list's, unless the log names enough leap seconds that the list doesn't have. */
function checkAgainstList(report: Reporter, claims: readonly Received<UtcData>[], list: LeapSecondList): void {
  const named = claims.map(({ content }) => statedLeap(content.values));
  const lastListed = list.leaps[list.leaps.length - 1].day;
  const unlisted = [...new Set(named.flatMap((leap) => (isStep(leap) || leap.day > lastListed ? leap.day : [])))];
  claims.forEach((claim, index) => {
    report.checked = true;
    const found = leapSecondsAt(named[index], claim.first);
    const day = Math.floor((claim.first - found) / DAY);
    const expected = listedCount(list, day);
    const passed = unlisted.filter((each) => each <= day + 1);
    // A type 33 names only the latest leap second, and past the list's expiry there may have been others.
    if (Math.abs(found - expected) <= passed.length || passed.some((each) => each >= list.expires)) return;
    report.fault("list", subjectOf(claim), () => [
      `GPS-UTC of ${found} s`,
      `${expected} s, by the list of leap seconds`,
    ]);
  });
}

export const leapCount: Rule = {
  name: "leap-count",
  severity: "warning",
  needs: "a type 33",
  open: (report) => ({
    end({ utcMessages, store }): void {
      checkAgainstList(report, utcMessages, store.list);
      const counts = (a: Received<UtcData>, b: Received<UtcData>, seconds: number): number[] =>
        [a, b].map(({ content }) => leapSecondsAt(statedLeap(content.values), Math.max(seconds, a.first, b.first)));
      const disputes = findDisputes(utcMessages, DAY, (a, b, seconds) => {
        report.checked = true;
        return new Set(counts(a, b, seconds)).size > 1;
      });
      for (const dispute of disputes) {
        const { kind, claim, other, seconds } = dispute;
        const [found, expected] = counts(claim, other, seconds);
        const describe = (): [string, string] =>
          kind === "tie"
            ? [`GPS-UTC of ${found} s on ${claim.sat} and ${expected} s on ${other.sat}, with no majority`, "one value"]
            : [`GPS-UTC of ${found} s`, `${expected} s, as ${kind === "own" ? "it sent before" : "most others send"}`];
        report.fault("count", blamedIn(dispute), describe);
      }
    },
  }),
};

export const utcOffset: Rule = {
  name: "utc-offset",
  severity: "warning",
  needs: "a type 33",
  open: (report) => ({
    end({ utcMessages }): void {
      for (const claim of utcMessages) {
        report.checked = true;
        const offsets = instantsToCheck(claim).map((seconds) =>
          utcPolynomial(claim.content.values, fromSeconds(seconds)),
        );
        const offset = offsets.find((each) => Math.abs(each) > LARGEST_UTC_OFFSET);
        if (offset === undefined) continue;
        report.fault("offset", subjectOf(claim), () => [
          `A0, A1 and A2 that give ${(offset * 1e6).toFixed(2)} µs`,
          "under 1 µs",
        ]);
      }
    },
  }),
};

function described({ day, after }: LeapSecond): string {
  return `GPS-UTC of ${after} s after ${isoDate(day - 1)}`;
}

function uploadOfClaim({ content, first }: Received<UtcData>): number {
  return utcUploaded(content, first);
}

/** Blames each satellite that goes back on its own announcement, and returns their names. */
function checkWithdrawals(report: Reporter, claims: readonly Received<UtcData>[]): Set<string> {
  const blamed = new Set<string>();
  for (const own of groupBy(claims, ({ sat }) => sat)) {
    own.forEach((claim, index) => {
      const leap = announcedLeap(claim.content.values);
      const withdraws = (other?: Received<UtcData>): boolean =>
        leap !== null &&
        other !== undefined &&
        !confirmsLeap(statedLeap(other.content.values), leap) &&
        other.last > claim.first &&
        uploadOfClaim(other) >= uploadOfClaim(claim) &&
        uploadOfClaim(other) < leapEnd(leap);
      if (!leap || ![own[index - 1], own[index + 1]].some(withdraws)) return;
      blamed.add(claim.sat);
      report.fault("withdrawn", subjectOf(claim), () => [
        `${described(leap)}, which it announces and then omits`,
        "an announcement that stays",
      ]);
    });
  }
  return blamed;
}

export const leapDisputed: Rule = {
  name: "leap-disputed",
  severity: "warning",
  needs: ANNOUNCED,
  open: (report) => ({
    end({ utcMessages, announcements }): void {
      const unsteady = checkWithdrawals(report, utcMessages);
      const names = (votes: readonly UtcStatement[]): string => votes.map(({ sat }) => sat).join(" ");
      const subject = ({ sat, receivedAt, location }: UtcStatement): Subject =>
        subjectOf({ sat, first: receivedAt, location });
      for (const { leap, first, ...votes } of announcements) {
        report.checked = true;
        const [supporters, opponents] = [votes.supporters, votes.opponents].map((side) =>
          side.filter(({ sat }) => !unsteady.has(sat)),
        );
        if (opponents.length === 0 || (supporters.length === 0 && unsteady.size > 0)) continue;
        const what = described(leap);
        if (supporters.length === opponents.length) {
          report.fault("tie", { ...subject(first), satellite: null }, () => [
            `${what} from ${names(supporters)} but not from ${names(opponents)}, with no majority`,
            "one announcement",
          ]);
        } else if (supporters.length < opponents.length) {
          for (const vote of supporters.length > 0 ? supporters : [first])
            report.fault("announced", subject(vote), () => [
              `an announcement of ${what}`,
              `none, as in the uploads of ${names(opponents)}, which are no older`,
            ]);
        } else {
          for (const vote of opponents)
            report.fault("omitted", subject(vote), () => [
              `no announcement of ${what}`,
              `one, as from ${names(supporters)}`,
            ]);
        }
      }
    },
  }),
};
