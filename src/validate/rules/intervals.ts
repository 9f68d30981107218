import { hasClock } from "../../messages/catalogue.js";
import { L5_PERIOD, type Satellite, type Signal } from "../../messages/satellite.js";
import { onSignal, perChannel } from "../channel.js";
import type { Subject } from "../majority.js";
import type { Rule } from "./rule.js";

// IS-GPS-705E Table 20-XII, IS-GPS-200N Table 30-XII, IS-QZSS-PNT-005 Table 4.3.1-1. All three agree.
interface Interval {
  readonly name: string;
  /** The limit on L5. It is twice as long on L2C. */
  readonly maxSeconds: number;
  /** Whether the limit applies only after the satellite has sent such a message. */
  readonly optional: boolean;
  /** Whether the message is mandatory on QZSS even though it is optional on GPS. */
  readonly requiredOfQzss?: boolean;
  readonly onlyOn?: Signal;
  /** For each message type, whether it satisfies the requirement. */
  readonly metBy: readonly boolean[];
}

function every(maxSeconds: number, name: string, isMetBy: (type: number) => boolean, optional = false): Interval {
  return { name, maxSeconds, optional, metBy: Array.from({ length: 64 }, (_, type) => isMetBy(type)) };
}

function typeEvery(maxSeconds: number, wanted: number, optional = false): Interval {
  return every(maxSeconds, `type ${wanted}`, (type) => type === wanted, optional);
}

const UTC_INTERVAL = 144;
const INTERVALS: readonly Interval[] = [
  typeEvery(24, 10),
  typeEvery(24, 11),
  every(24, "clock block", (type) => hasClock(type, "qzss")),
  typeEvery(144, 30),
  typeEvery(UTC_INTERVAL, 33),
  { ...typeEvery(144, 35, true), requiredOfQzss: true },
  { ...typeEvery(900, 32, true), requiredOfQzss: true },
  { ...typeEvery(144, 40, true), onlyOn: "L2C" },
];

export const interval: Rule = {
  name: "interval",
  severity: "warning",
  needs: "24 s without a gap",
  open(report) {
    const lastOf = perChannel(({ system }) =>
      Float64Array.from(INTERVALS, ({ optional, requiredOfQzss }) =>
        optional && !(requiredOfQzss && system === "qzss") ? Number.NaN : 0,
      ),
    );
    return {
      frame(frame, channel): void {
        const { elapsed, step, period } = channel;
        const last = lastOf(channel);
        report.checked ||= elapsed >= INTERVALS[0].maxSeconds;
        for (let index = 0; index < INTERVALS.length; index++) {
          const { metBy, maxSeconds, name, onlyOn } = INTERVALS[index];
          const limit = (maxSeconds * period) / L5_PERIOD;
          // Restart the interval after a gap, since the required message may have been in the gap.
          if (!(step >= 0 && step <= period) && !Number.isNaN(last[index])) last[index] = elapsed;
          const overdue = elapsed - last[index] > limit;
          if (overdue && (!onlyOn || onlyOn === frame.signal))
            report.fault(name, frame, () => [
              `no ${name} for over ${limit} s${onSignal(frame)}`,
              `one at least every ${limit} s`,
            ]);
          if (overdue || metBy[frame.type]) last[index] = elapsed;
        }
      },
    };
  },
};

/** A missing type 33 is reported after this many consecutive messages, or this many in total if there are gaps. */
const MIN_CONSECUTIVE = UTC_INTERVAL / L5_PERIOD;
const MIN_TOTAL = 200;

export const noUtc: Rule = {
  name: "no-utc",
  severity: "warning",
  needs: "a type 32, and a type 33 or 24 messages without a gap",
  open(report) {
    const bySatellite = new Map<Satellite, { firstEop?: Subject; hasUtc: boolean; isLongEnough: boolean }>();
    const countsOf = perChannel(() => ({ consecutive: 0, total: 0, done: false }));
    return {
      frame(frame, channel): void {
        const counts = countsOf(channel);
        if (counts.done) return;
        const state = bySatellite.get(frame.satellite) ?? { hasUtc: false, isLongEnough: false };
        bySatellite.set(frame.satellite, state);
        if (frame.type === 32) state.firstEop ??= frame.copy();
        state.hasUtc ||= frame.type === 33;
        if (channel.step === 0) return;
        counts.consecutive = channel.step === channel.period ? counts.consecutive + 1 : 1;
        state.isLongEnough ||= counts.consecutive >= MIN_CONSECUTIVE || ++counts.total >= MIN_TOTAL;
        counts.done = state.hasUtc && state.firstEop !== undefined;
      },
      end(): void {
        for (const { firstEop, hasUtc, isLongEnough } of bySatellite.values()) {
          if (!firstEop || !(hasUtc || isLongEnough)) continue;
          report.checked = true;
          if (!hasUtc)
            report.fault("no-utc", firstEop, () => ["a type 32 and no type 33", "both, since UT1 needs both"]);
        }
      },
    };
  },
};
