import { periodOf, requireSatellite, type Satellite } from "../messages/satellite.js";
import { isNearLeap, leapEnd } from "../time/utc.js";
import type { Broadcast } from "./broadcast.js";
import { FAULTS, type Fault, WHOLE_RUN_FAULTS } from "./faults.js";
import { type CheckedScenario, scenarioError } from "./scenario.js";

/** To be identified correctly, a fault needs this many valid messages before it, and this many from its start on. */
const MESSAGES_BEFORE = 10;
const MESSAGES_AFTER = 20;

export interface ScheduledFault {
  readonly fault: Fault;
  readonly satellite: Satellite;
  readonly from: number;
  isDone: boolean;
}

export function scheduleFaults(
  scenario: Pick<CheckedScenario, "signal" | "faults" | "duration">,
  { span, sources }: Broadcast,
): ScheduledFault[] {
  const period = periodOf(scenario.signal);
  return scenario.faults.map(({ rule, at, sat = [...sources.keys()][0].name }, index) => {
    const fault: Fault = FAULTS[rule];
    const keyError = (key: string, problem: string): Error => scenarioError(`faults[${index}].${key}`, problem);
    const satellite = requireSatellite(sat);
    const source = sources.get(satellite);
    if (!source) throw keyError("sat", "it is not listed in satellites");
    if (fault.type !== undefined && !source.schedule.includes(fault.type))
      throw keyError("rule", `${rule} needs a type ${fault.type}, and so eop`);
    const isWholeRun = WHOLE_RUN_FAULTS.includes(rule);
    const earliest = isWholeRun ? 0 : MESSAGES_BEFORE * period;
    const latest = isWholeRun ? 0 : scenario.duration - MESSAGES_AFTER * period;
    const minDuration = (MESSAGES_BEFORE + MESSAGES_AFTER) * period;
    if (latest < earliest) throw scenarioError("duration", `a ${rule} fault needs at least ${minDuration} s`);
    if (at !== undefined && (at < earliest || at > latest))
      throw keyError("at", `expected ${earliest} to ${latest}, so that the fault can be detected`);
    const from = span.start + (at ?? earliest);
    const { leap } = span;
    const hasLeap = {
      near: isNearLeap(leap, from) && isNearLeap(leap, from + MESSAGES_AFTER * period),
      ahead: from + MESSAGES_AFTER * period < leapEnd(leap),
      behind: source.uploads.some(
        ({ predicted, from }) => predicted > leapEnd(leap) && from < span.end - MESSAGES_BEFORE * period,
      ),
    };
    if (fault.needs && (leap.before === leap.after || !hasLeap[fault.needs])) {
      const which = { near: "within 7 days", ahead: "still ahead", behind: "and an upload after it" }[fault.needs];
      throw keyError("rule", `${rule} needs a leap second ${which}`);
    }
    return { fault, satellite, from: isWholeRun ? 0 : from, isDone: false };
  });
}
