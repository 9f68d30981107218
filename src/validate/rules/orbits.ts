import {
  CLOCK_FIELDS,
  DATA_SET_LIFE,
  type DataSet,
  HALF_FIT_SECONDS,
  ORBIT_FIELDS,
  unhealthyReason,
} from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import { ORBIT_REFERENCES, SEMICIRCLE } from "../../messages/orbit.js";
import { clockAt, positionAt } from "../../pointing/ephemeris.js";
import { addScaled, norm, type Vector } from "../../pointing/matrix.js";
import { WEEK } from "../../time/gps-time.js";
import { formatCount } from "../../util/text.js";
import { perChannel } from "../channel.js";
import { AlmanacCheck } from "./almanacs.js";
import type { Reporter, Rule } from "./rule.js";

/** The largest allowed steps, in metres and seconds. Successive live data sets agree within 3.5 m and 4 ns. */
const MAX_STEP = { position: 100, clock: 100e-9 };

function checkStep(report: Reporter, frame: Frame, previous: DataSet, set: DataSet): void {
  const toMidpoint = (set.epoch - previous.epoch) / 2;
  // Outside their fit intervals, even valid data sets diverge.
  if (Math.abs(toMidpoint) > HALF_FIT_SECONDS[frame.satellite.system]) return;
  report.checked = true;
  const metres = norm(addScaled(positionAt(set, -toMidpoint), positionAt(previous, toMidpoint), -1));
  const seconds = Math.abs(clockAt(set, -toMidpoint) - clockAt(previous, toMidpoint));
  const sets = (): string => `between the data sets of t_oe ${previous.epoch % WEEK} and ${set.epoch % WEEK}`;
  if (metres > MAX_STEP.position)
    report.fault("position", frame, () => [
      `a step of ${formatCount(Math.round(metres))} m ${sets()}`,
      "at most 100 m",
    ]);
  if (seconds > MAX_STEP.clock)
    report.fault("clock", frame, () => [
      `a clock step of ${formatCount(Math.round(1e9 * seconds))} ns ${sets()}`,
      "at most 100 ns",
    ]);
}

export const orbitJump: Rule = {
  name: "orbit-jump",
  severity: "warning",
  needs: "two successive data sets of one satellite, or one and its almanac",
  open(report) {
    const almanacs = new AlmanacCheck();
    const stateOf = perChannel(() => ({ last: null as DataSet | null }));
    return {
      types: [12, 31, 37],
      frame: (frame) => almanacs.addAlmanac(frame),
      dataSet(set, frame, channel): void {
        const state = stateOf(channel);
        const isHealthy = unhealthyReason(set) === null;
        // A repeat of the same data set is not compared with itself.
        const isNew = state.last && [...ORBIT_FIELDS, ...CLOCK_FIELDS].some((name) => set[name] !== state.last?.[name]);
        if (isHealthy && state.last && (isNew || set.epoch !== state.last.epoch))
          checkStep(report, frame, state.last, set);
        if (isHealthy) almanacs.addSet(set, frame);
        state.last = isHealthy ? set : null;
      },
      end: () => almanacs.check(report),
    };
  },
};

/** Plausible inclinations in degrees. Live values are 53 to 57 for GPS, and 0 to 42 for QZSS. */
const INCLINATIONS = { gps: [40, 70], qzss: [0, 50] };
/** Plausible rates of right ascension in rad/s. Live GPS values are -8.9e-9 to -7.4e-9. */
const NODE_RATES = [-1.2e-8, -5e-9];
const MIN_SEPARATION_METRES = 1000;

export const implausible: Rule = {
  name: "implausible",
  severity: "warning",
  needs: "a complete data set",
  open(report) {
    /** Each satellite's position at the multiple of two hours that is nearest to its latest t_oe. */
    const positions = new Map<string, { seconds: number; position: Vector }>();
    return {
      dataSet(set, frame): void {
        if (unhealthyReason(set)) return;
        report.checked = true;
        const { system } = frame.satellite;
        const degrees = 180 * set.i0;
        const [min, max] = INCLINATIONS[system];
        if ((system === "gps" ? degrees : Math.abs(degrees)) > max || (system === "gps" && degrees < min))
          report.fault("inclination", frame, () => [`an inclination of ${degrees.toFixed(1)}°`, `${min}° to ${max}°`]);
        const nodeRate = (ORBIT_REFERENCES.nodeRate + set.deltaOmegaDot) * SEMICIRCLE;
        if (system === "gps" && (nodeRate < NODE_RATES[0] || nodeRate > NODE_RATES[1]))
          report.fault("node-rate", frame, () => [
            `a rate of right ascension of ${nodeRate.toExponential(2)} rad/s`,
            `${NODE_RATES.join(" to ")} rad/s, which the Earth's flattening causes`,
          ]);
        const seconds = Math.round(set.epoch / DATA_SET_LIFE.gps) * DATA_SET_LIFE.gps;
        const position = positionAt(set, seconds - set.epoch);
        for (const [sat, other] of positions) {
          if (sat === set.sat || other.seconds !== seconds) continue;
          if (Math.abs(other.position[0] - position[0]) > MIN_SEPARATION_METRES) continue;
          const metres = norm(addScaled(position, other.position, -1));
          if (metres < MIN_SEPARATION_METRES)
            report.fault("same-place", frame, () => [
              `${set.sat} is ${Math.round(metres)} m from ${sat}`,
              "a different orbit for each satellite",
            ]);
        }
        positions.set(set.sat, { seconds, position });
      },
    };
  },
};
