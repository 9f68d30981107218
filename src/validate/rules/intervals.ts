import { hasClock } from "../../messages/catalogue.js";
import { L5_PERIOD, type Satellite, type Signal } from "../../messages/satellite.js";
import { onSignal, perChannel } from "../channel.js";
import type { Subject } from "../majority.js";
import type { Rule } from "./rule.js";

// IS-GPS-705E Table 20-XII, IS-GPS-200N Table 30-XII and IS-QZSS-PNT-005 Table 4.3.1-1, which agree.

interface Interval {
  readonly name: string;
  /** The longest allowed on L5, in seconds; twice that on L2C. */
  readonly longest: number;
  /** Whether it holds only once the satellite has sent one. */
  readonly optional: boolean;
  /** Whether QZSS must send it all the same. */
  readonly requiredOfQzss?: boolean;
  readonly onlyOn?: Signal;
  /** By message type: whether that type will do. */
  readonly metBy: readonly boolean[];
}

function every(longest: number, name: string, isMetBy: (type: number) => boolean, optional = false): Interval {
  return { name, longest, optional, metBy: Array.from({ length: 64 }, (_, type) => isMetBy(type)) };
}

function typeEvery(longest: number, wanted: number, optional = false): Interval {
  return every(longest, `type ${wanted}`, (type) => type === wanted, optional);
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
        report.checked ||= elapsed >= INTERVALS[0].longest;
        for (let index = 0; index < INTERVALS.length; index++) {
          const { metBy, longest, name, onlyOn } = INTERVALS[index];
          const limit = (longest * period) / L5_PERIOD;
          // What was missed in a gap may have been just this.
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

/** In so many messages with no gap there must be a type 33; and in so many with gaps, bad luck is no excuse. */
const UNBROKEN = UTC_INTERVAL / L5_PERIOD;
const IN_ALL = 200;

export const noUtc: Rule = {
  name: "no-utc",
  severity: "warning",
  needs: "a type 32, and a type 33 or 24 messages without a gap",
  open(report) {
    const heard = new Map<Satellite, { firstEop?: Subject; hasUtc: boolean; isLongEnough: boolean }>();
    const countsOf = perChannel(() => ({ unbroken: 0, all: 0, done: false }));
    return {
      frame(frame, channel): void {
        const counts = countsOf(channel);
        if (counts.done) return;
        const own = heard.get(frame.satellite) ?? { hasUtc: false, isLongEnough: false };
        heard.set(frame.satellite, own);
        if (frame.type === 32) own.firstEop ??= frame.copy();
        own.hasUtc ||= frame.type === 33;
        if (channel.step === 0) return;
        counts.unbroken = channel.step === channel.period ? counts.unbroken + 1 : 1;
        own.isLongEnough ||= counts.unbroken >= UNBROKEN || ++counts.all >= IN_ALL;
        counts.done = own.hasUtc && own.firstEop !== undefined;
      },
      end(): void {
        for (const { firstEop, hasUtc, isLongEnough } of heard.values()) {
          if (!firstEop || !(hasUtc || isLongEnough)) continue;
          report.checked = true;
          if (!hasUtc)
            report.fault("no-utc", firstEop, () => ["a type 32 and no type 33", "both, since UT1 needs both"]);
        }
      },
    };
  },
};
