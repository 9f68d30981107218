import { readUnsigned } from "../../bits/fields.js";
import type { Frame } from "../../messages/frame.js";
import { type NumberField, readNumber } from "../../messages/layout.js";
import { L2C_PERIOD, L5_PERIOD } from "../../messages/satellite.js";
import {
  clockAndReducedAlmanacs,
  ephemeris1,
  header,
  midiAlmanac,
  reducedAlmanacs,
  systemOffset,
} from "../../messages/tables.js";
import { isTruncatedWeek, MAX_CONTINUOUS_GAP } from "../../messages/week.js";
import { DAY, nearestOccurrence, WEEK } from "../../time/gps-time.js";
import { clockError, onSignal, perChannel } from "../channel.js";
import { weeksLostToTruncation } from "./almanacs.js";
import type { Reporter, Rule } from "./rule.js";

/** This many steps of 12 s on L5, with none of 6 s, cannot be explained by lost messages. */
const MIN_LONG_STEPS = 16;

export const tow: Rule = {
  name: "tow",
  severity: "error",
  needs: "message bits",
  open(report) {
    const stateOf = perChannel(() => ({ longSteps: 0, stalled: false }));
    return {
      frame(frame, channel): void {
        report.checked = true;
        const { step } = channel;
        const count = frame.tow / header.tow.scale;
        if (frame.tow >= WEEK) report.fault("range", frame, () => [`TOW count ${count}`, "0 to 100799"]);
        else if (clockError(frame) !== 0) {
          report.fault("container", frame, () => [
            `TOW count ${count}, which is second ${frame.tow}`,
            `second ${frame.logSeconds}, from the container`,
          ]);
        } else if (step < 0)
          report.fault("backwards", frame, () => [`TOW runs backwards by ${-step} s`, `a step of ${channel.period} s`]);
        else if (frame.signal === "L2C" && step % L2C_PERIOD === L5_PERIOD)
          report.fault("step", frame, () => [`a step of ${step} s`, "steps of 12 s on L2C"]);
        else if (frame.signal === "L2C" && frame.tow % L2C_PERIOD !== 0)
          report.fault("odd", frame, () => [
            `the odd TOW count ${count} on L2C`,
            "an even count: a message ends on a multiple of 12 s",
          ]);
        const state = stateOf(channel);
        const stalled = step === 0 && !channel.isDuplicate;
        // If the signal is unknown, two messages with the same TOW may be one from L5 and one from L2C.
        if (stalled && (frame.signal !== null || state.stalled)) {
          report.fault("stalled", frame, () => [
            `another message with TOW count ${count}`,
            `a step of ${channel.period} s`,
          ]);
        }
        state.stalled = stalled;
        if (step === L5_PERIOD) state.longSteps = Number.NEGATIVE_INFINITY;
        else if (step === L2C_PERIOD && frame.signal === "L5" && ++state.longSteps >= MIN_LONG_STEPS) {
          report.fault("step", frame, () => ["only steps of 12 s", "steps of 6 s on L5"]);
        }
      },
    };
  },
};

/** By message type: the week field of an almanac or GGTO, and the bits of an ID that is 0 if the message is empty. */
const OTHER_WEEKS: Record<number, [name: string, week: NumberField, idStart: number, idWidth: number]> = {
  12: ["WN_a", reducedAlmanacs.wnA, reducedAlmanacs.almanacs.start, 6],
  31: ["WN_a", midiAlmanac.wnA, clockAndReducedAlmanacs.almanacs.start, 6],
  35: ["WN_GGTO", systemOffset.wnGgto, systemOffset.gnssId.start, systemOffset.gnssId.width],
  37: ["WN_a", midiAlmanac.wnA, midiAlmanac.prnA.start, midiAlmanac.prnA.width],
};

function checkOtherWeek(frame: Frame, report: Reporter): void {
  const [name, field, start, width] = OTHER_WEEKS[frame.type];
  const found = readNumber(frame.bytes, field);
  const missing = frame.week === null ? 0 : weeksLostToTruncation(found, frame.week);
  if (missing === 0 || readUnsigned(frame.bytes, start, width) === 0) return;
  const cycle = missing % 1024 === 0 ? 1024 : 256;
  report.warn(name, frame, () => [
    `${name} ${found} in type ${frame.type}, which is off by a multiple of ${cycle}, as in the legacy message`,
    `${found + missing}: the field has 13 bits`,
  ]);
}

export const week: Rule = {
  name: "week",
  severity: "error",
  needs: "a type 10, and either a container's week or another type 10",
  open(report) {
    const stateOf = perChannel(() => ({ seconds: Number.NaN, elapsed: 0 }));
    return {
      types: [10, ...Object.keys(OTHER_WEEKS).map(Number)],
      frame(frame, channel): void {
        if (frame.type !== 10) {
          checkOtherWeek(frame, report);
          return;
        }
        const { seconds, weekSource } = frame;
        if (frame.tow >= WEEK || seconds === null) return;
        const wn = readNumber(frame.bytes, ephemeris1.wn);
        const last = stateOf(channel);
        const hasLogWeek = weekSource === "container";
        const isContinuous = channel.elapsed > last.elapsed && channel.elapsed - last.elapsed <= MAX_CONTINUOUS_GAP;
        report.checked ||= hasLogWeek || isContinuous;
        // TOW marks the end of a message, so use a time inside it. No message spans a week boundary.
        const weekAt = (end: number): number => Math.floor((end - 1) / WEEK);
        if (isTruncatedWeek(wn, weekAt(seconds))) {
          report.checked = true;
          report.fault("wn", frame, () => [
            `WN ${wn} in type 10, which is truncated to ten bits, as in the legacy message`,
            `${weekAt(seconds)}: the field has 13 bits`,
          ]);
        } else if (wn !== weekAt(seconds)) {
          const source = hasLogWeek ? "from the container" : "as in the other type 10s";
          report.fault("wn", frame, () => [`WN ${wn}`, `${weekAt(seconds)}, ${source}`]);
        } else if (weekSource === "rollover") {
          report.warn("rollover", frame, () => [`WN ${wn}, a multiple of 1024 from the log's week`, "the same week"]);
        } else if (weekSource === "disputed") {
          const subject = { satellite: null, week: null, tow: frame.tow, location: frame.location };
          report.fault("disputed", subject, () => ["satellites that disagree on WN, with no majority", "one week"]);
        } else if (!hasLogWeek && isContinuous && Math.abs(seconds - last.seconds) > WEEK / 2) {
          const expected = weekAt(nearestOccurrence(frame.tow, last.seconds));
          report.fault("wn", frame, () => [`WN ${wn}`, `${expected}, continuing from the previous messages`]);
        }
        last.seconds = seconds;
        last.elapsed = channel.elapsed;
      },
    };
  },
};

export const gap: Rule = {
  name: "gap",
  severity: "warning",
  needs: "two messages of one satellite",
  open: (report) => ({
    frame(frame, { step, period, startsFile }): void {
      report.checked ||= step > 0;
      // Files may be separate runs, so the time between two files is not a gap.
      if (step > period && !startsFile)
        report.fault(frame.signal ?? "gap", frame, () => [
          `${step < DAY ? `${step} s` : `${(step / DAY).toFixed(1)} days`} since the last message${onSignal(frame)}`,
          `${period} s`,
        ]);
    },
  }),
};

export const duplicate: Rule = {
  name: "duplicate",
  severity: "warning",
  needs: "two messages of one satellite",
  open: (report) => ({
    frame(frame, { step, isDuplicate }): void {
      report.checked ||= step >= 0;
      if (isDuplicate && frame.signal !== null)
        report.fault("duplicate", frame, () => ["the same message again", "each message once"]);
    },
  }),
};
