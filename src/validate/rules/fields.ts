import { definitionOf, type MessageDefinition } from "../../messages/catalogue.js";
import { detectConvention, isMisfit, maxUt1MinusUtc } from "../../messages/convention.js";
import type { Frame } from "../../messages/frame.js";
import { type NumberField, readNumber } from "../../messages/layout.js";
import { clock, delaysAndIonosphere, earthOrientation, ephemeris1, midiAlmanac, utc } from "../../messages/tables.js";
import { DAY, lastOccurrence, WEEK } from "../../time/gps-time.js";
import { perChannel } from "../channel.js";
import type { Reporter, Rule } from "./rule.js";

/** Live UTC parameters have an epoch some days ahead. They may be sent for 63 days (IS-GPS-200N Table 30-XIII). */
const MAX_UTC_EPOCH_OFFSET = { ahead: 14 * DAY, behind: 63 * DAY };

function checkUtcRanges(frame: Frame, report: Reporter): void {
  const { bytes, seconds } = frame;
  const dn = readNumber(bytes, utc.dn);
  const before = readNumber(bytes, utc.deltaTLs);
  const after = readNumber(bytes, utc.deltaTLsf);
  const wnOt = readNumber(bytes, utc.wnOt);
  const tOt = readNumber(bytes, utc.tOt);
  if (dn < 1 || dn > 7) report.fault("dn", frame, () => [`DN ${dn}`, "1 to 7"]);
  if (Math.abs(after - before) > 1)
    report.fault("lsf", frame, () => [`Δt_LSF ${after} with Δt_LS ${before}`, "at most 1 s between them"]);
  const epoch = wnOt * WEEK + tOt;
  if (
    epoch === 0 ||
    (seconds !== null &&
      (epoch - seconds > MAX_UTC_EPOCH_OFFSET.ahead || seconds - epoch > MAX_UTC_EPOCH_OFFSET.behind))
  ) {
    report.fault("epoch", frame, () => [
      `UTC parameters for WN_ot ${wnOt}, t_ot ${tOt}`,
      "an epoch from 63 days before the message to 2 weeks after it",
    ]);
  }
}

/** Valid ranges by message type, from IS-GPS-200N Tables 30-I and 30-V. They do not apply to QZSS orbits. */
const GPS_RANGES: Readonly<Record<number, [name: string, field: NumberField, min: number, max: number][]>> = {
  10: [["e", ephemeris1.e, 0, 0.03]],
  37: [
    ["the almanac's e", midiAlmanac.e, 0, 0.03],
    ["the almanac's √A", midiAlmanac.sqrtA, 2530, 8192],
    ["the almanac's rate of right ascension", midiAlmanac.omegaDot, -1.19e-7, 0],
  ],
};

function checkOrbitRanges(frame: Frame, report: Reporter): void {
  if (frame.type === 37 && readNumber(frame.bytes, midiAlmanac.prnA) === 0) return;
  for (const [name, field, min, max] of GPS_RANGES[frame.type]) {
    const value = readNumber(frame.bytes, field);
    // Allow half an LSB, since the field may not be able to represent the limit exactly.
    if (value < min - field.scale / 2 || value > max + field.scale / 2)
      report.fault(name, frame, () => [
        `${name} ${Number(value.toPrecision(6))} in type ${frame.type}`,
        `${min} to ${max}`,
      ]);
  }
}

export const range: Rule = {
  name: "range",
  severity: "error",
  needs: "message bits",
  open(report, { convention = "auto" }) {
    const timeFieldsByKind = new Map<MessageDefinition, { path: string; field: NumberField }[]>();
    const cacheTimeFields = (kind: MessageDefinition): { path: string; field: NumberField }[] => {
      const times = kind.leaves.flatMap(({ path, field }) =>
        field.kind === "number" && field.timeOfWeek ? [{ path, field }] : [],
      );
      timeFieldsByKind.set(kind, times);
      return times;
    };
    // Δt_LS is kept per channel, so that a wrong value from one satellite causes no findings on the others.
    const leapSecondsOf = perChannel((): { deltaTLs?: number } => ({ deltaTLs: undefined }));
    return {
      frame(frame, channel): void {
        report.checked = true;
        const kind = definitionOf(frame.type, frame.satellite.system);
        for (const { path, field } of timeFieldsByKind.get(kind) ?? cacheTimeFields(kind)) {
          const value = readNumber(frame.bytes, field);
          if (value >= WEEK)
            report.fault(path, frame, () => [`${path} ${value} in type ${frame.type}`, `less than ${WEEK}`]);
        }
        if ((frame.type === 10 || frame.type === 37) && frame.satellite.system === "gps")
          checkOrbitRanges(frame, report);
        if (frame.type === 33) {
          checkUtcRanges(frame, report);
          leapSecondsOf(channel).deltaTLs = readNumber(frame.bytes, utc.deltaTLs);
        } else if (frame.type === 32) {
          const detected = detectConvention(frame, leapSecondsOf(channel).deltaTLs);
          if (detected || !isMisfit(convention, detected, frame.seconds)) return;
          report.fault("ut1", frame, () => [
            `a UT1 field of ${readNumber(frame.bytes, earthOrientation.deltaUt1).toFixed(3)} s, which fits neither convention`,
            `at most ${maxUt1MinusUtc(frame.seconds)} s as UT1-UTC, or that close to -Δt_LS at twice the scale`,
          ]);
        }
      },
    };
  },
};

export const wnOp: Rule = {
  name: "wn-op",
  severity: "warning",
  needs: "a type 30 whose week is known",
  open: (report) => ({
    types: [30],
    frame(frame): void {
      if (frame.seconds === null) return;
      report.checked = true;
      const found = readNumber(frame.bytes, delaysAndIonosphere.wnOp);
      const tOp = readNumber(frame.bytes, clock.tOp);
      const predicted = lastOccurrence(tOp, frame.seconds + DAY);
      const expected = Math.floor(predicted / WEEK) % 256;
      // On air QZSS's t_op is up to an hour ahead.
      const isAhead = frame.satellite.system === "gps" && predicted > frame.seconds;
      if (isAhead && found === expected)
        report.fault("ahead", frame, () => [
          `t_op ${tOp} with WN_op ${found}, which is in the future`,
          "a time in the past",
        ]);
      else if (found !== expected)
        report.fault("wn-op", frame, () => [`WN_op ${found}`, `${expected}, the week of t_op modulo 256`]);
    },
  }),
};
