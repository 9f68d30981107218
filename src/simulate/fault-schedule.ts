import { periodOf, requireSatellite, type Satellite } from "../messages/satellite.js";
import { isNearLeap, leapEnd } from "../time/utc.js";
import { FAULTS, type Fault, FROM_THE_START } from "./faults.js";
import { type CheckedScenario, scenarioError } from "./scenario.js";
import type { TruthModel } from "./truth-model.js";
import type { Upload } from "./uploads.js";

/** A fault needs this many good messages before it, and this many in all from it on, to be seen for what it is. */
const LEAD_IN = 10;
const RUN_OUT = 20;

export interface ScheduledFault {
  readonly fault: Fault;
  readonly satellite: Satellite;
  readonly from: number;
  spent: boolean;
}

export function scheduleFaults(
  scenario: CheckedScenario,
  truth: TruthModel,
  uploads: (satellite: Satellite) => Upload[],
): ScheduledFault[] {
  const period = periodOf(scenario.signal);
  return scenario.faults.map(({ rule, at, sat = scenario.satellites[0] }, index) => {
    const fault: Fault = FAULTS[rule];
    const refuse = (key: string, problem: string): Error => scenarioError(`faults[${index}].${key}`, problem);
    const satellite = requireSatellite(sat);
    if (!scenario.satellites.map(requireSatellite).includes(satellite))
      throw refuse("sat", "it is not among the satellites");
    const [earliest, latest] = FROM_THE_START.includes(rule)
      ? [0, 0]
      : [LEAD_IN * period, scenario.duration - RUN_OUT * period];
    if (latest < earliest)
      throw scenarioError("duration", `a ${rule} fault needs at least ${(LEAD_IN + RUN_OUT) * period} s to show`);
    if (at !== undefined && (at < earliest || at > latest))
      throw refuse("at", `expected ${earliest} to ${latest}, for the fault to show`);
    const from = truth.start + (at ?? earliest);
    const { leap } = truth;
    const met = {
      near: isNearLeap(leap, from) && isNearLeap(leap, from + RUN_OUT * period),
      ahead: from + RUN_OUT * period < leapEnd(leap),
      behind: uploads(satellite).some(
        ({ predicted, from }) => predicted > leapEnd(leap) && from < truth.end - LEAD_IN * period,
      ),
    };
    if (fault.needs && (leap.before === leap.after || !met[fault.needs])) {
      const which = { near: "within 7 days", ahead: "still ahead", behind: "and an upload after it" }[fault.needs];
      throw refuse("rule", `${rule} needs a leap second ${which}`);
    }
    return { fault, satellite, from: earliest === 0 ? 0 : from, spent: false };
  });
}
