import { extrapolate, governingLeap, wrongSideOf } from "../../eop/evaluate.js";
import { uploadTime } from "../../eop/pair.js";
import { isoDate } from "../../time/calendar.js";
import { DAY, formatGps, fromSeconds } from "../../time/gps-time.js";
import {
  announcedLeap,
  couldPrecedeLeap,
  endsMonth,
  isNearLeap,
  type LeapSecond,
  leapEnd,
  leapSecondsAt,
  namedLeap,
  utcPolynomial,
} from "../../time/utc.js";
import type { Rule } from "../rule.js";

const ANNOUNCED = "a type 33 that announces a leap second";
/** GPS time is steered to within this many seconds of UTC, whole seconds aside (IS-GPS-705, 3.3.4). */
const LARGEST_UTC_OFFSET = 1e-6;

export const eopLeap: Rule = {
  name: "eop-leap",
  severity: "error",
  needs: "types 32 and 33 of one upload within 7 days of a leap second",
  open(report) {
    let heard: LeapSecond | null = null;
    return {
      utc(message): void {
        heard = announcedLeap(message) ?? heard;
      },
      pair(pair, seconds, subject): void {
        const leap = governingLeap(pair, heard ? [heard] : []);
        if (!isNearLeap(leap, seconds)) return;
        const { deltaTLs } = pair.utc;
        const wrong = wrongSideOf(leap, pair);
        const date = isoDate(leap.day - 1);
        report.checked ||= leap.before !== leap.after;
        if (wrong !== null) {
          const side = deltaTLs === leap.before ? "before" : "after";
          report.fault("side", subject, () => [
            `UT1-UTC ${wrong.toFixed(3)} s with Δt_LS ${deltaTLs}`,
            `${(wrong - Math.sign(wrong)).toFixed(3)} s, the value ${side} the leap second of ${date}`,
          ]);
        }
        const value = extrapolate(pair, fromSeconds(seconds)).ut1MinusGps + deltaTLs;
        if (leap.before !== leap.after || !couldPrecedeLeap(leap, value)) return;
        const describe = () =>
          [
            `UT1-UTC ${value.toFixed(3)} s next to the leap second of ${date}`,
            "a positive value, unless that second was removed",
          ] as const;
        report.fault("direction", subject, describe, { severity: "warning" });
      },
    };
  },
};

export const leapDate: Rule = {
  name: "leap-date",
  severity: "warning",
  needs: ANNOUNCED,
  open: (report) => ({
    utc(message, _, subject): void {
      const leap = announcedLeap(message);
      if (!leap) return;
      report.checked = true;
      if (!endsMonth(leap))
        report.fault("date", subject, () => [
          `a leap second at the end of ${isoDate(leap.day - 1)}`,
          "the last day of a month",
        ]);
    },
  }),
};

export const staleLeap: Rule = {
  name: "stale-leap",
  severity: "warning",
  needs: ANNOUNCED,
  open: (report) => ({
    utc(message, seconds, subject): void {
      const leap = announcedLeap(message);
      if (!leap) return;
      report.checked = true;
      const uploaded = uploadTime(message.tOp, seconds);
      if (Math.min(uploaded, seconds) <= leapEnd(leap)) return;
      report.fault("stale", subject, () => [
        `Δt_LS ${leap.before} in an upload of ${formatGps(fromSeconds(uploaded))}, after the leap second`,
        `${leap.after}`,
      ]);
    },
  }),
};

export const leapCount: Rule = {
  name: "leap-count",
  severity: "warning",
  needs: "two different type 33 messages",
  open(report) {
    let last: { sat: string; leap: LeapSecond; seconds: number } | null = null;
    return {
      utc(message, seconds, subject): void {
        const [before, leap] = [last, namedLeap(message)];
        last = { sat: message.sat, leap, seconds };
        if (!before || Math.abs(seconds - before.seconds) > DAY) return;
        report.checked = true;
        const latest = Math.max(seconds, before.seconds);
        const [found, expected] = [leapSecondsAt(leap, latest), leapSecondsAt(before.leap, latest)];
        if (found !== expected)
          report.fault("count", subject, () => [
            `GPS-UTC of ${found} s`,
            `${expected} s, as ${before.sat} sent before`,
          ]);
      },
    };
  },
};

export const utcOffset: Rule = {
  name: "utc-offset",
  severity: "warning",
  needs: "a type 33",
  open: (report) => ({
    utc(message, seconds, subject): void {
      report.checked = true;
      const offset = utcPolynomial(message, fromSeconds(seconds));
      if (Math.abs(offset) <= LARGEST_UTC_OFFSET) return;
      report.fault("offset", subject, () => [`A0, A1 and A2 that give ${(offset * 1e6).toFixed(2)} µs`, "under 1 µs"]);
    },
  }),
};
