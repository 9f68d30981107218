import {
  CLOCK_FIELDS,
  DATA_SET_LIFE,
  type DataSet,
  FIT,
  ORBIT_FIELDS,
  unhealthySign,
} from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import { ORBIT_REFERENCES, SEMICIRCLE } from "../../messages/orbit.js";
import { clockAt, positionAt } from "../../pointing/ephemeris.js";
import { norm, plus, type Vector } from "../../pointing/matrix.js";
import { WEEK } from "../../time/gps-time.js";
import { formatCount } from "../../util/text.js";
import { perChannel } from "../channel.js";
import { AlmanacCheck } from "./almanacs.js";
import type { Reporter, Rule } from "./rule.js";

/** Metres and seconds. On air data sets meet within 3.5 m and 4 ns. */
const LIMITS = { position: 100, clock: 100e-9 };

function checkStep(report: Reporter, frame: Frame, before: DataSet, set: DataSet): void {
  const half = (set.epoch - before.epoch) / 2;
  // Past their fit, sound ones drift apart.
  if (Math.abs(half) > FIT[frame.satellite.system]) return;
  report.checked = true;
  const metres = norm(plus(positionAt(set, -half), positionAt(before, half), -1));
  const seconds = Math.abs(clockAt(set, -half) - clockAt(before, half));
  const sets = (): string => `between the data sets of t_oe ${before.epoch % WEEK} and ${set.epoch % WEEK}`;
  if (metres > LIMITS.position)
    report.fault("position", frame, () => [
      `a step of ${formatCount(Math.round(metres))} m ${sets()}`,
      "at most 100 m",
    ]);
  if (seconds > LIMITS.clock)
    report.fault("clock", frame, () => [
      `a clock step of ${formatCount(Math.round(1e9 * seconds))} ns ${sets()}`,
      "at most 100 ns",
    ]);
}

export const orbitJump: Rule = {
  name: "orbit-jump",
  severity: "warning",
  needs: "two data sets of one satellite in turn, or one and its almanac",
  open(report) {
    const almanacs = new AlmanacCheck();
    const stateOf = perChannel(() => ({ last: null as DataSet | null }));
    return {
      types: [12, 31, 37],
      frame: (frame) => almanacs.addAlmanac(frame),
      dataSet(set, frame, channel): void {
        const state = stateOf(channel);
        const isSound = unhealthySign(set) === null;
        // A set that only comes again is no step.
        const isNew = state.last && [...ORBIT_FIELDS, ...CLOCK_FIELDS].some((name) => set[name] !== state.last?.[name]);
        if (isSound && state.last && (isNew || set.epoch !== state.last.epoch))
          checkStep(report, frame, state.last, set);
        if (isSound) almanacs.addSet(set, frame);
        state.last = isSound ? set : null;
      },
      end: () => almanacs.check(report),
    };
  },
};

/** Degrees. On air GPS has 53 to 57, and QZSS 0 to 42. */
const INCLINATIONS = { gps: [40, 70], qzss: [0, 50] };
/** Radians a second. On air GPS has -8.9e-9 to -7.4e-9. */
const NODE_RATES = [-1.2e-8, -5e-9];
/** Metres. */
const CLOSEST = 1000;

export const implausible: Rule = {
  name: "implausible",
  severity: "warning",
  needs: "a whole data set",
  open(report) {
    /** Each satellite's place at the multiple of two hours that is nearest to its latest t_oe. */
    const places = new Map<string, { seconds: number; position: Vector }>();
    return {
      dataSet(set, frame): void {
        if (unhealthySign(set)) return;
        report.checked = true;
        const { system } = frame.satellite;
        const degrees = 180 * set.i0;
        const [least, most] = INCLINATIONS[system];
        if ((system === "gps" ? degrees : Math.abs(degrees)) > most || (system === "gps" && degrees < least))
          report.fault("inclination", frame, () => [
            `an inclination of ${degrees.toFixed(1)}°`,
            `${least}° to ${most}°`,
          ]);
        const nodeRate = (ORBIT_REFERENCES.nodeRate + set.deltaOmegaDot) * SEMICIRCLE;
        if (system === "gps" && (nodeRate < NODE_RATES[0] || nodeRate > NODE_RATES[1]))
          report.fault("node-rate", frame, () => [
            `a rate of right ascension of ${nodeRate.toExponential(2)} rad/s`,
            `${NODE_RATES.join(" to ")} rad/s, which the Earth's flattening causes`,
          ]);
        const seconds = Math.round(set.epoch / DATA_SET_LIFE.gps) * DATA_SET_LIFE.gps;
        const position = positionAt(set, seconds - set.epoch);
        for (const [sat, other] of places) {
          if (sat === set.sat || other.seconds !== seconds || Math.abs(other.position[0] - position[0]) > CLOSEST)
            continue;
          const metres = norm(plus(position, other.position, -1));
          if (metres < CLOSEST)
            report.fault("same-place", frame, () => [
              `${set.sat} is ${Math.round(metres)} m from ${sat}`,
              "an orbit of its own for each satellite",
            ]);
        }
        places.set(set.sat, { seconds, position });
      },
    };
  },
};
