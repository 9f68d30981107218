import type { System } from "../messages/satellite.js";
import { clock, earthOrientation } from "../messages/tables.js";
import type { EopValues } from "../messages/value-records.js";
import { isoDate } from "../time/calendar.js";
import { DAY, fromSeconds } from "../time/gps-time.js";
import { leapFields, leapSecondsAt, type UtcParameters } from "../time/utc.js";
import { type CheckedNavigationScenario, type CheckedScenario, scenarioError } from "./scenario.js";
import type { TruthModel } from "./truth-model.js";

/** One upload to a satellite. It is broadcast from `from`, and `predicted` is its t_op; both are in GPS seconds. */
export interface Upload {
  readonly from: number;
  readonly predicted: number;
  readonly eop: EopValues & { readonly tEop: number };
  readonly utc: UtcParameters;
}

type UploadSettings = Pick<CheckedNavigationScenario, "utc" | "convention" | "uploads" | "duration">;
type PlannedUpload = CheckedScenario["uploads"][number];

/** As in real broadcasts: `lead` is t_EOP minus the upload time, and `life` is the time between uploads, in seconds. */
const UPLOAD_PATTERNS = { gps: { lead: 2 * DAY, life: DAY }, qzss: { lead: 3600, life: 3 * 3600 } };
/** In seconds per day. The real rate of UT1 is far lower, so a higher one means a mismatched leap second. */
const MAX_UT1_RATE = 0.0075;

function floorTo(value: number, unit: number): number {
  return Math.floor(value / unit) * unit;
}

function buildUpload(scenario: UploadSettings, truth: TruthModel, system: System, planned: PlannedUpload): Upload {
  const { lead, life } = UPLOAD_PATTERNS[system];
  const from = truth.start + planned.at;
  const epoch = floorTo(from + lead, earthOrientation.tEop.scale);
  // Fit a straight line through the true values at the start and end of the upload's life.
  const [first, last] = [truth.truthAt(from), truth.truthAt(from + life)];
  const [ut1Rate, pmXDot, pmYDot] = first.map((value, index) => ((last[index] - value) * DAY) / life);
  if (Math.abs(ut1Rate) > MAX_UT1_RATE) {
    const date = isoDate(Math.floor(from / DAY));
    throw scenarioError("leap", `it disagrees with the table about a leap second near ${date}`);
  }
  const days = (epoch - from) / DAY;
  const ut1 = first[0] + ut1Rate * days + planned.ut1Error;
  const { leap } = truth;
  const deltaTLs = leapSecondsAt(leap, from);
  const { a0 = 0, a1 = 0 } = scenario.utc ?? {};
  const asGps = scenario.convention === "ut1-gps";
  const { week, tow } = fromSeconds(epoch);
  return {
    from,
    predicted: floorTo(from, clock.tOp.scale),
    eop: {
      tEop: tow,
      pmX: first[1] + pmXDot * days + planned.xpError,
      pmXDot,
      pmY: first[2] + pmYDot * days + planned.ypError,
      pmYDot,
      deltaUt1: asGps ? ut1 - a0 : ut1 + deltaTLs,
      deltaUt1Dot: asGps ? ut1Rate - a1 * DAY : ut1Rate,
    },
    utc: { a0, a1, a2: 0, deltaTLs, tOt: tow, wnOt: week, ...leapFields(leap), deltaTLsf: leap.after },
  };
}

/** The scenario's uploads in order. Routine uploads are added at the start and wherever one would be overdue. */
export function planUploads(scenario: UploadSettings, truth: TruthModel, system: System): Upload[] {
  const routine = (at: number): PlannedUpload => ({ at, ut1Error: 0, xpError: 0, ypError: 0 });
  const tOpOf = ({ at }: PlannedUpload): number => floorTo(truth.start + at, clock.tOp.scale);
  const given = scenario.uploads;
  const plan = given.length > 0 && given[0].at <= 0 ? [] : [routine(0)];
  const fillUpTo = (at: number): void => {
    const { life } = UPLOAD_PATTERNS[system];
    for (let last = plan.at(-1); last && last.at + life + clock.tOp.scale <= at; last = plan.at(-1))
      plan.push(routine(last.at + life));
  };
  given.forEach((upload, index) => {
    const key = `uploads[${index}].at`;
    if (upload.at >= scenario.duration) throw scenarioError(key, "it is after the end of the scenario");
    fillUpTo(upload.at);
    // Only t_op distinguishes two uploads, so each needs a different one.
    const last = plan.at(-1);
    if (last && tOpOf(upload) <= tOpOf(last)) {
      if (index > 0) throw scenarioError(key, "expected at least 300 s after the previous upload");
      plan[0] = routine(-clock.tOp.scale);
    }
    plan.push(upload);
  });
  fillUpTo(scenario.duration);
  return plan.map((planned) => buildUpload(scenario, truth, system, planned));
}
