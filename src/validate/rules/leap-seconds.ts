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
import { disputeSubject, findDisputes, type Received, type Subject, subjectOf, timesToCheck } from "../majority.js";
import type { Hooks, Reporter, Rule } from "./rule.js";

const NEEDS_ANNOUNCEMENT = "a type 33 that announces a leap second";
/** Apart from whole seconds, GPS time is steered to within 1 µs of UTC (IS-GPS-705, 3.3.4). */
const MAX_UTC_OFFSET = 1e-6;

function eachAnnouncement(report: Reporter, check: (leap: LeapSecond, message: Received<UtcData>) => void): Hooks {
  return {
    end({ utcMessages }): void {
      for (const message of utcMessages) {
        const leap = announcedLeap(message.content.values);
        if (!leap) continue;
        report.checked = true;
        check(leap, message);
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
      const accepted = announcements.filter(({ supporters, opponents }) => supporters.length >= opponents.length);
      for (const received of pairs) {
        const { content: pair, first } = received;
        const stated = statedLeap(pair.utc);
        // A simulator may use any leap-second count, so the leap's direction is known only from an announcement.
        const applies = (leap: LeapSecond): boolean =>
          isNearLeap(leap, first) && (stated.before === leap.before || stated.before === leap.after);
        const leap = accepted.find((each) => applies(each.leap))?.leap ?? { ...stated, after: stated.before };
        report.checked ||= isStep(leap);
        const wrong = isStep(leap) || !isStep(stated) ? wrongSideOf(pair, leap) : null;
        if (!wrong) continue;
        const subject = subjectOf(received);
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
          report.warn("direction", subject, () => [found, "a positive value, unless that second was removed"]);
        }
      }
    },
  }),
};

export const leapDate: Rule = {
  name: "leap-date",
  severity: "warning",
  needs: NEEDS_ANNOUNCEMENT,
  open: (report) =>
    eachAnnouncement(report, (leap, message) => {
      if (endsMonth(leap)) return;
      report.fault("date", subjectOf(message), () => [
        `a leap second at the end of ${isoDate(leap.day - 1)}`,
        "the last day of a month",
      ]);
    }),
};

export const staleLeap: Rule = {
  name: "stale-leap",
  severity: "warning",
  needs: NEEDS_ANNOUNCEMENT,
  open: (report) =>
    eachAnnouncement(report, (leap, message) => {
      const uploaded = uploadTime(message);
      if (Math.min(uploaded, message.last) <= leapEnd(leap)) return;
      report.fault("stale", subjectOf(message), () => [
        `Δt_LS ${leap.before} in an upload of ${formatGps(fromSeconds(uploaded))}, after the leap second`,
        `${leap.after}`,
      ]);
    }),
};

/** Checks GPS-UTC against the leap-second list, allowing for unlisted leap seconds that the log itself names. */
function checkAgainstList(report: Reporter, messages: readonly Received<UtcData>[], list: LeapSecondList): void {
  const statedLeaps = messages.map(({ content }) => statedLeap(content.values));
  const lastListed = list.leaps[list.leaps.length - 1].day;
  const unlisted = [...new Set(statedLeaps.flatMap((leap) => (isStep(leap) || leap.day > lastListed ? leap.day : [])))];
  messages.forEach((message, index) => {
    report.checked = true;
    const found = leapSecondsAt(statedLeaps[index], message.first);
    const day = Math.floor((message.first - found) / DAY);
    const expected = listedCount(list, day);
    const elapsedLeaps = unlisted.filter((each) => each <= day + 1);
    if (Math.abs(found - expected) <= elapsedLeaps.length) return;
    report.fault("list", subjectOf(message), () => [
      `GPS-UTC of ${found} s`,
      `${expected} s, from the leap-second list`,
    ]);
  });
}

export const leapCount: Rule = {
  name: "leap-count",
  severity: "warning",
  needs: "a type 33",
  open: (report, { reference }) => ({
    end({ utcMessages, store }): void {
      checkAgainstList(report, utcMessages, store.list);
      const counts = (a: Received<UtcData>, b: Received<UtcData>, seconds: number): number[] =>
        [a, b].map(({ content }) => leapSecondsAt(statedLeap(content.values), Math.max(seconds, a.first, b.first)));
      const disputes = findDisputes(
        utcMessages,
        DAY,
        (a, b, seconds) => {
          report.checked = true;
          return new Set(counts(a, b, seconds)).size > 1;
        },
        reference?.contradicting,
      );
      for (const dispute of disputes) {
        const { kind, data: message, other, seconds } = dispute;
        const [found, expected] = counts(message, other, seconds);
        const describe = (): [string, string] =>
          kind === "tie"
            ? [
                `GPS-UTC of ${found} s on ${message.sat} and ${expected} s on ${other.sat}, with no majority`,
                "one value",
              ]
            : [`GPS-UTC of ${found} s`, `${expected} s, as ${kind === "self" ? "it sent before" : "most others send"}`];
        report.fault("count", disputeSubject(dispute), describe);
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
      for (const message of utcMessages) {
        report.checked = true;
        const { values } = message.content;
        const offsets = timesToCheck(message).map((seconds) => utcPolynomial(values, fromSeconds(seconds)));
        const offset = offsets.find((each) => Math.abs(each) > MAX_UTC_OFFSET);
        if (offset === undefined) continue;
        report.fault("offset", subjectOf(message), () => [
          `A0, A1 and A2 that give ${(offset * 1e6).toFixed(2)} µs`,
          "under 1 µs",
        ]);
      }
    },
  }),
};

function formatLeap({ day, after }: LeapSecond): string {
  return `GPS-UTC of ${after} s after ${isoDate(day - 1)}`;
}

function uploadTime({ content, first }: Received<UtcData>): number {
  return utcUploaded(content, first);
}

/** Reports each satellite that withdraws its own announcement, and returns the names of those satellites. */
function checkWithdrawals(report: Reporter, messages: readonly Received<UtcData>[]): Set<string> {
  const blamed = new Set<string>();
  for (const history of groupBy(messages, ({ sat }) => sat)) {
    history.forEach((message, index) => {
      const leap = announcedLeap(message.content.values);
      const withdraws = (other?: Received<UtcData>): boolean =>
        leap !== null &&
        other !== undefined &&
        !confirmsLeap(statedLeap(other.content.values), leap) &&
        other.last > message.first &&
        uploadTime(other) >= uploadTime(message) &&
        uploadTime(other) < leapEnd(leap);
      if (!leap || ![history[index - 1], history[index + 1]].some(withdraws)) return;
      blamed.add(message.sat);
      report.fault("withdrawn", subjectOf(message), () => [
        `${formatLeap(leap)}, which it announces and then omits`,
        "an announcement that is not withdrawn",
      ]);
    });
  }
  return blamed;
}

export const leapDisputed: Rule = {
  name: "leap-disputed",
  severity: "warning",
  needs: NEEDS_ANNOUNCEMENT,
  open: (report) => ({
    end({ utcMessages, announcements }): void {
      const withdrawing = checkWithdrawals(report, utcMessages);
      const names = (votes: readonly UtcStatement[]): string => votes.map(({ sat }) => sat).join(" ");
      const subject = ({ sat, receivedAt, location }: UtcStatement): Subject =>
        subjectOf({ sat, first: receivedAt, location });
      for (const { leap, first, ...votes } of announcements) {
        report.checked = true;
        const [supporters, opponents] = [votes.supporters, votes.opponents].map((side) =>
          side.filter(({ sat }) => !withdrawing.has(sat)),
        );
        if (opponents.length === 0 || (supporters.length === 0 && withdrawing.size > 0)) continue;
        const what = formatLeap(leap);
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
