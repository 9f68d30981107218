import { resultAt } from "../../eop/answers.js";
import { computeUt1, distance, isFresh, type Pair, poleBound, ut1Bound } from "../../eop/pair.js";
import { type Convention, detectConvention } from "../../messages/convention.js";
import { readRaw } from "../../messages/layout.js";
import { type Satellite, systemOfName } from "../../messages/satellite.js";
import { earthOrientation } from "../../messages/tables.js";
import { DAY, formatGps, fromSeconds, type GpsTime, toSeconds } from "../../time/gps-time.js";
import { groupBy } from "../../util/collections.js";
import { whenReceived } from "../broadcast.js";
import { blamedIn, findDisputes, instantsToCheck, type Subject, subjectOf } from "../majority.js";
import type { Reporter, Rule } from "./rule.js";

const BOTH_TYPES = "types 32 and 33 of one satellite and upload";

/** Predictions drift apart, so only uploads heard this close together are compared. */
const COMPARABLE = 2 * DAY;

/** Seconds and arcseconds. */
interface Offset {
  readonly ut1: number;
  readonly pole: number;
}

/** Twenty times the steps on air. */
const LIMITS: Offset = { ut1: 0.01, pole: 0.05 };

function offsetAt(a: Pair, b: Pair, time: GpsTime): Offset {
  const [own, other] = [a, b].map((pair) => computeUt1(pair, time));
  return { ut1: own.ut1MinusGps - other.ut1MinusGps, pole: Math.hypot(own.xp - other.xp, own.yp - other.yp) };
}

/** A pair that isn't fresh is allowed its bounds. */
function differ(a: Pair, b: Pair, time: GpsTime): boolean {
  const { ut1, pole } = offsetAt(a, b, time);
  if (Math.abs(ut1) <= LIMITS.ut1 && pole <= LIMITS.pole) return false;
  // A header with a count alone may leave out a leap second that is real.
  if ((a.countInDoubt || b.countInDoubt) && Math.abs(Math.abs(ut1) - 1) < LIMITS.ut1) return false;
  if (isFresh(a, time) && isFresh(b, time)) return true;
  const [daysA, daysB] = [a, b].map((pair) => distance(pair, time));
  return (
    Math.abs(ut1) > Math.max(LIMITS.ut1, ut1Bound(daysA) + ut1Bound(daysB)) ||
    pole > Math.max(LIMITS.pole, Math.SQRT2 * (poleBound(a, daysA) + poleBound(b, daysB)))
  );
}

function checkOffset(report: Reporter, subject: Subject, { ut1, pole }: Offset, from: string): void {
  report.checked = true;
  if (Math.abs(ut1) > LIMITS.ut1)
    report.fault("ut1", subject, () => [`UT1 ${(ut1 * 1000).toFixed(1)} ms from ${from}`, "at most 10 ms"]);
  if (pole > LIMITS.pole)
    report.fault("pole", subject, () => [`the pole ${(pole * 1000).toFixed(1)} mas from ${from}`, "at most 50 mas"]);
}

export const eopEpoch: Rule = {
  name: "eop-epoch",
  severity: "error",
  needs: BOTH_TYPES,
  open: (report) => ({
    end({ store }): void {
      for (const attempt of store.logs.flatMap(({ attempts }) => attempts)) {
        if (attempt.record || attempt.eop.data.tOp !== attempt.utc.data.tOp) continue;
        const { sat, tEop } = attempt.eop.data;
        const { tOt } = attempt.utc.data.values;
        report.checked = true;
        if (tEop === tOt) continue;
        const severity = systemOfName(sat) === "qzss" ? "warning" : "error";
        report.fault(
          "epoch",
          subjectOf(whenReceived(attempt, sat, null)),
          () => [`t_EOP ${tEop} but t_ot ${tOt}`, "one value for both in an upload"],
          { severity },
        );
      }
    },
  }),
};

export const eopJump: Rule = {
  name: "eop-jump",
  severity: "error",
  needs: "two uploads or two satellites with types 32 and 33",
  open: (report) => ({
    end({ pairs }): void {
      const disputes = findDisputes(pairs, COMPARABLE, ({ content: a }, { content: b }, seconds) => {
        report.checked = true;
        return differ(a, b, fromSeconds(seconds));
      });
      for (const dispute of disputes) {
        const { kind, claim, other, seconds } = dispute;
        const from = {
          own: "the upload before",
          outvoted: `that of ${other.sat} and most others`,
          tie: `${other.sat} to ${claim.sat}, with no majority to tell which is wrong`,
        }[kind];
        checkOffset(report, blamedIn(dispute), offsetAt(claim.content, other.content, fromSeconds(seconds)), from);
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
      for (const claim of table ? pairs : []) {
        for (const seconds of instantsToCheck(claim)) {
          const off = table?.difference(resultAt(store, fromSeconds(seconds), { pair: claim.content }));
          if (!off) continue;
          checkOffset(
            report,
            subjectOf(claim),
            { ut1: off.ut1MinusIers, pole: Math.hypot(off.xpMinusIers, off.ypMinusIers) },
            "the IERS table's",
          );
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
      for (const heard of pairs) {
        const {
          content: { epoch },
          first,
          last,
        } = heard;
        report.checked = true;
        if ([first, last].every((seconds) => Math.abs(seconds - toSeconds(epoch)) <= 7 * DAY)) continue;
        report.fault("age", subjectOf(heard), () => [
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
    /** Each satellite's conventions, in the order heard. */
    const heard = new Map<Satellite, { convention: Convention; subject: Subject; count: number }[]>();
    return {
      types: [32],
      frame(frame): void {
        report.checked = true;
        const convention = detectConvention(readRaw(frame.bytes, earthOrientation.deltaUt1), frame.deltaTLs);
        const uses = heard.get(frame.satellite) ?? [];
        const known = uses.find((use) => use.convention === convention);
        if (known) known.count++;
        else if (convention) heard.set(frame.satellite, [...uses, { convention, subject: frame.copy(), count: 1 }]);
      },
      end(): void {
        const steady = [...heard.values()].filter((uses) => uses.length === 1).flat();
        const [most, fewest] = groupBy(steady, (use) => use.convention).sort((a, b) => b.length - a.length);
        const isTie = choice === "auto" && most?.length === fewest?.length;
        if (isTie && most) {
          const { week, tow, location } = fewest[0].subject;
          report.fault("tie", { satellite: null, week, tow, location }, () => [
            "both conventions, with no majority of satellites for either",
            "one",
          ]);
        }
        for (const uses of heard.values()) {
          const [expected, why] =
            choice !== "auto"
              ? [choice, "as asked"]
              : isTie
                ? [uses[0].convention, "as it sent before"]
                : [most[0].convention, "as most satellites send"];
          for (const { convention: found, subject, count } of uses.filter((use) => use.convention !== expected))
            report.fault("mixed", subject, () => [`a UT1 field in ${found}`, `${expected}, ${why}`], { count });
        }
      },
    };
  },
};
