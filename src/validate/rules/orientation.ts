import { evaluateAcross, extrapolate } from "../../eop/evaluate.js";
import type { Pair } from "../../eop/pair.js";
import { type Convention, detectConvention } from "../../messages/convention.js";
import { readRaw } from "../../messages/layout.js";
import { type Satellite, systemOfName } from "../../messages/satellite.js";
import { earthOrientation } from "../../messages/tables.js";
import { DAY, formatGps, fromSeconds, toSeconds } from "../../time/gps-time.js";
import { namedLeap } from "../../time/utc.js";
import type { Reporter, Rule, Subject } from "../rule.js";

const BOTH_TYPES = "types 32 and 33 of one satellite and upload";
/** Seconds and arcseconds: twenty times the steps on air. */
const [LARGEST_UT1_STEP, LARGEST_POLE_STEP] = [0.01, 0.05];
/** Predictions drift apart, so only uploads heard this close together are compared. */
const COMPARABLE = 2 * DAY;

function checkSteps(report: Reporter, subject: Subject, [ut1, xp, yp]: readonly number[], from: string): void {
  report.checked = true;
  const pole = Math.hypot(xp, yp);
  if (Math.abs(ut1) > LARGEST_UT1_STEP)
    report.fault("ut1", subject, () => [`UT1 ${(ut1 * 1000).toFixed(1)} ms from ${from}`, "at most 10 ms"]);
  if (pole > LARGEST_POLE_STEP)
    report.fault("pole", subject, () => [`the pole ${(pole * 1000).toFixed(1)} mas from ${from}`, "at most 50 mas"]);
}

export const eopEpoch: Rule = {
  name: "eop-epoch",
  severity: "error",
  needs: BOTH_TYPES,
  open: (report) => ({
    upload({ sat, tEop }, { tOt }, subject): void {
      report.checked = true;
      if (tEop === tOt) return;
      const severity = systemOfName(sat) === "qzss" ? "warning" : "error";
      report.fault("epoch", subject, () => [`t_EOP ${tEop} but t_ot ${tOt}`, "one value for both in an upload"], {
        severity,
      });
    },
  }),
};

export const eopJump: Rule = {
  name: "eop-jump",
  severity: "error",
  needs: "two uploads or two satellites with types 32 and 33",
  open(report) {
    const latest = new Map<string, { pair: Pair; seconds: number }>();
    let previousSat = "";
    return {
      pair(pair, seconds, subject): void {
        const time = fromSeconds(seconds);
        const now = extrapolate(pair, time);
        for (const sat of new Set([pair.sat, previousSat])) {
          const other = latest.get(sat);
          if (!other || Math.abs(seconds - other.seconds) > COMPARABLE) continue;
          if (
            sat === pair.sat &&
            JSON.stringify([pair.eop, pair.utc]) === JSON.stringify([other.pair.eop, other.pair.utc])
          )
            continue;
          const then = extrapolate(other.pair, time);
          const steps = [now.ut1MinusGps - then.ut1MinusGps, now.xp - then.xp, now.yp - then.yp];
          checkSteps(report, subject, steps, sat === pair.sat ? "the upload before" : `${sat}'s`);
        }
        latest.set(pair.sat, { pair, seconds });
        previousSat = pair.sat;
      },
    };
  },
};

export const iers: Rule = {
  name: "iers",
  severity: "error",
  needs: `--iers with a table that covers the data, and ${BOTH_TYPES}`,
  open: (report, settings) => ({
    pair(pair, seconds, subject): void {
      const difference = settings.iers?.difference(evaluateAcross(pair, fromSeconds(seconds), namedLeap(pair.utc)));
      if (difference)
        checkSteps(
          report,
          subject,
          [difference.ut1MinusIers, difference.xpMinusIers, difference.ypMinusIers],
          "the IERS table's",
        );
    },
  }),
};

export const eopAge: Rule = {
  name: "eop-age",
  severity: "warning",
  needs: BOTH_TYPES,
  open: (report) => ({
    pair({ epoch }, seconds, subject): void {
      report.checked = true;
      if (Math.abs(seconds - toSeconds(epoch)) <= 7 * DAY) return;
      report.fault("age", subject, () => [`EOP for ${formatGps(epoch)}`, "an epoch within 7 days of the message"]);
    },
  }),
};

export const noUtc: Rule = {
  name: "no-utc",
  severity: "warning",
  needs: "a type 32",
  open(report) {
    const firstEop = new Map<Satellite, Subject>();
    const withUtc = new Set<Satellite>();
    return {
      types: [32, 33],
      frame(frame): void {
        if (frame.type === 33) withUtc.add(frame.satellite);
        else if (!firstEop.has(frame.satellite)) firstEop.set(frame.satellite, frame.copy());
      },
      end(): void {
        report.checked = firstEop.size > 0;
        for (const [satellite, subject] of firstEop) {
          if (!withUtc.has(satellite))
            report.fault("no-utc", subject, () => ["a type 32 and no type 33", "both, since UT1 needs both"]);
        }
      },
    };
  },
};

export const convention: Rule = {
  name: "convention",
  severity: "warning",
  needs: "a type 32",
  open(report, { convention: choice = "auto" }) {
    let expected: Convention | null = choice === "auto" ? null : choice;
    return {
      types: [32],
      frame(frame): void {
        report.checked = true;
        const found = detectConvention(readRaw(frame.bytes, earthOrientation.deltaUt1), frame.deltaTLs);
        expected ??= found;
        if (!found || found === expected) return;
        report.fault("mixed", frame, () => [
          `a UT1 field in ${found}`,
          `${expected}, ${choice === "auto" ? "as before" : "as asked"}`,
        ]);
      },
    };
  },
};
