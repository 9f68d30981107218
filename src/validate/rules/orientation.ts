import { resultAt } from "../../eop/answers.js";
import { distance, isFresh, type Pair, poleBound, ut1Bound } from "../../eop/pair.js";
import { computeUt1 } from "../../eop/ut1.js";
import { type Convention, detectConvention } from "../../messages/convention.js";
import { type Satellite, systemOfName } from "../../messages/satellite.js";
import { DAY, formatGps, fromSeconds, type GpsTime, toSeconds } from "../../time/gps-time.js";
import { groupBy } from "../../util/collections.js";
import { toReceived } from "../broadcast.js";
import { disputeSubject, findDisputes, type Subject, subjectOf, timesToCheck } from "../majority.js";
import type { Reporter, Rule } from "./rule.js";

const BOTH_TYPES = "types 32 and 33 of one satellite and upload";

/** Predictions diverge over time, so uploads are compared only if they were received this close together. */
const MAX_UPLOAD_GAP = 2 * DAY;

/** A difference in UT1 (seconds) and in the pole (arcseconds). */
interface Offset {
  readonly ut1: number;
  readonly pole: number;
}

/** These limits are twenty times the steps between live uploads. */
const MAX_OFFSET: Offset = { ut1: 0.01, pole: 0.05 };

function offsetAt(a: Pair, b: Pair, time: GpsTime): Offset {
  const [own, other] = [a, b].map((pair) => computeUt1(pair, time));
  return { ut1: own.ut1MinusGps - other.ut1MinusGps, pole: Math.hypot(own.xp - other.xp, own.yp - other.yp) };
}

/** Whether two pairs disagree. If either is not fresh, they may also differ by the sum of their bounds. */
function differ(a: Pair, b: Pair, time: GpsTime): boolean {
  const { ut1, pole } = offsetAt(a, b, time);
  if (Math.abs(ut1) <= MAX_OFFSET.ut1 && pole <= MAX_OFFSET.pole) return false;
  // A RINEX header that gives only the leap-second count may be missing a real leap second.
  if ((a.countInDoubt || b.countInDoubt) && Math.abs(Math.abs(ut1) - 1) < MAX_OFFSET.ut1) return false;
  if (isFresh(a, time) && isFresh(b, time)) return true;
  const [daysA, daysB] = [a, b].map((pair) => distance(pair, time));
  return (
    Math.abs(ut1) > Math.max(MAX_OFFSET.ut1, ut1Bound(daysA) + ut1Bound(daysB)) ||
    pole > Math.max(MAX_OFFSET.pole, Math.SQRT2 * (poleBound(a, daysA) + poleBound(b, daysB)))
  );
}

function checkOffset(report: Reporter, subject: Subject, { ut1, pole }: Offset, from: string): void {
  report.checked = true;
  if (Math.abs(ut1) > MAX_OFFSET.ut1)
    report.fault("ut1", subject, () => [`UT1 ${(ut1 * 1000).toFixed(1)} ms from ${from}`, "at most 10 ms"]);
  if (pole > MAX_OFFSET.pole)
    report.fault("pole", subject, () => [`the pole ${(pole * 1000).toFixed(1)} mas from ${from}`, "at most 50 mas"]);
}

export const eopEpoch: Rule = {
  name: "eop-epoch",
  severity: "error",
  needs: BOTH_TYPES,
  open: (report) => ({
    end({ store }): void {
      for (const attempt of store.logs.flatMap((log) => log.currentAttempts())) {
        if (attempt.record || attempt.eop.data.tOp !== attempt.utc.data.tOp) continue;
        const { sat, tEop } = attempt.eop.data;
        const { tOt } = attempt.utc.data.values;
        report.checked = true;
        if (tEop === tOt) continue;
        const severity = systemOfName(sat) === "qzss" ? "warning" : "error";
        const subject = subjectOf(toReceived(attempt, sat, null));
        report.fault("epoch", subject, () => [`t_EOP ${tEop} but t_ot ${tOt}`, "equal values in one upload"], {
          severity,
        });
      }
    },
  }),
};

export const eopJump: Rule = {
  name: "eop-jump",
  severity: "error",
  needs: "two uploads or two satellites with types 32 and 33",
  open: (report, { reference }) => ({
    end({ pairs }): void {
      const disputes = findDisputes(
        pairs,
        MAX_UPLOAD_GAP,
        ({ content: a }, { content: b }, seconds) => {
          report.checked = true;
          return differ(a, b, fromSeconds(seconds));
        },
        reference?.contradicting,
      );
      for (const dispute of disputes) {
        const { kind, data: received, other, seconds } = dispute;
        const from = {
          self: "the previous upload",
          outvoted: `that of ${other.sat} and most others`,
          tie: `${other.sat} to ${received.sat}, with no majority to decide which is wrong`,
        }[kind];
        checkOffset(
          report,
          disputeSubject(dispute),
          offsetAt(received.content, other.content, fromSeconds(seconds)),
          from,
        );
      }
    },
  }),
};

export const iers: Rule = {
  name: "iers",
  severity: "error",
  needs: `an IERS table that covers the data, and ${BOTH_TYPES}`,
  open: (report, { iers: table }) => ({
    end({ pairs, store }): void {
      for (const received of table ? pairs : []) {
        for (const seconds of timesToCheck(received)) {
          const difference = table?.difference(resultAt(store, fromSeconds(seconds), { pair: received.content }));
          if (!difference) continue;
          const offset = {
            ut1: difference.ut1MinusIers,
            pole: Math.hypot(difference.xpMinusIers, difference.ypMinusIers),
          };
          checkOffset(report, subjectOf(received), offset, "the IERS table");
        }
      }
    },
  }),
};

export const eopAge: Rule = {
  name: "eop-age",
  severity: "warning",
  needs: BOTH_TYPES,
  open: (report) => ({
    end({ pairs }): void {
      for (const received of pairs) {
        const { first, last, content } = received;
        const { epoch } = content;
        report.checked = true;
        if ([first, last].every((seconds) => Math.abs(seconds - toSeconds(epoch)) <= 7 * DAY)) continue;
        report.fault("age", subjectOf(received), () => [
          `EOP for ${formatGps(epoch)}`,
          "an epoch within 7 days of the message",
        ]);
      }
    },
  }),
};

export const convention: Rule = {
  name: "convention",
  severity: "warning",
  needs: "a type 32",
  open(report, { convention: choice = "auto" }) {
    /** The conventions that each satellite uses, in order of first reception. */
    const bySatellite = new Map<Satellite, { convention: Convention; subject: Subject; count: number }[]>();
    return {
      types: [32],
      frame(frame): void {
        report.checked = true;
        const convention = detectConvention(frame, frame.deltaTLs);
        const uses = bySatellite.get(frame.satellite) ?? [];
        const known = uses.find((use) => use.convention === convention);
        if (known) known.count++;
        else if (convention)
          bySatellite.set(frame.satellite, [...uses, { convention, subject: frame.copy(), count: 1 }]);
      },
      end(): void {
        const consistent = [...bySatellite.values()].filter((uses) => uses.length === 1).flat();
        const [majority, minority] = groupBy(consistent, (use) => use.convention).sort((a, b) => b.length - a.length);
        const isTie = choice === "auto" && majority?.length === minority?.length;
        if (isTie && majority) {
          const { week, tow, location } = minority[0].subject;
          report.fault("tie", { satellite: null, week, tow, location }, () => [
            "both conventions, with no majority of satellites for either",
            "one",
          ]);
        }
        for (const uses of bySatellite.values()) {
          const [expected, why] =
            choice !== "auto"
              ? [choice, "as requested"]
              : isTie
                ? [uses[0].convention, "as it sent before"]
                : [majority[0].convention, "as most satellites send"];
          for (const { convention: found, subject, count } of uses.filter((use) => use.convention !== expected))
            report.fault("mixed", subject, () => [`a UT1 field in ${found}`, `${expected}, ${why}`], { count });
        }
      },
    };
  },
};
