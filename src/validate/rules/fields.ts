import { hasClock, kindOf, type MessageKind } from "../../messages/catalogue.js";
import { detectConvention } from "../../messages/convention.js";
import { DATA_SET_LIFE, FIT } from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import { type NumberField, readNumber, readRaw } from "../../messages/layout.js";
import {
  clock,
  delaysAndIonosphere,
  earthOrientation,
  ephemeris1,
  ephemeris2,
  midiAlmanac,
  utc,
} from "../../messages/tables.js";
import { DAY, lastOccurrence, WEEK, wrapWeek } from "../../time/gps-time.js";
import { perChannel } from "../channel.js";
import type { Describe, Reporter, Rule } from "./rule.js";

/** On air the epoch of the UTC parameters is days away. */
const OUT_OF_DATE = 14 * DAY;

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
  if (epoch === 0 || (seconds !== null && Math.abs(seconds - epoch) > OUT_OF_DATE)) {
    report.fault("epoch", frame, () => [
      `UTC parameters for WN_ot ${wnOt}, t_ot ${tOt}`,
      "an epoch within 2 weeks of the message",
    ]);
  }
}

/** By type: IS-GPS-200N Tables 30-I and 30-V. QZSS's orbits are of other shapes. */
const GPS_RANGES: Readonly<Record<number, [name: string, field: NumberField, least: number, most: number][]>> = {
  10: [["e", ephemeris1.e, 0, 0.03]],
  37: [
    ["the almanac's e", midiAlmanac.e, 0, 0.03],
    ["the almanac's √A", midiAlmanac.sqrtA, 2530, 8192],
    ["the almanac's rate of right ascension", midiAlmanac.omegaDot, -1.19e-7, 0],
  ],
};

function checkOrbitRanges(frame: Frame, report: Reporter): void {
  if (frame.type === 37 && readNumber(frame.bytes, midiAlmanac.prnA) === 0) return;
  for (const [name, field, least, most] of GPS_RANGES[frame.type]) {
    const value = readNumber(frame.bytes, field);
    // A limit is as near as the field's last bit comes to it.
    if (value < least - field.scale / 2 || value > most + field.scale / 2)
      report.fault(name, frame, () => [
        `${name} ${Number(value.toPrecision(6))} in type ${frame.type}`,
        `${least} to ${most}`,
      ]);
  }
}

export const range: Rule = {
  name: "range",
  severity: "error",
  needs: "message bits",
  open(report) {
    const timesByKind = new Map<MessageKind, { path: string; field: NumberField }[]>();
    const timesOf = (kind: MessageKind): { path: string; field: NumberField }[] => {
      const times = kind.leaves.flatMap(({ path, field }) =>
        field.kind === "number" && field.timeOfWeek ? [{ path, field }] : [],
      );
      timesByKind.set(kind, times);
      return times;
    };
    // Each satellite's own, so that one satellite's wrong Δt_LS isn't blamed on the others.
    const leapSecondsOf = perChannel((): { deltaTLs?: number } => ({ deltaTLs: undefined }));
    return {
      frame(frame, channel): void {
        report.checked = true;
        const kind = kindOf(frame.type, frame.satellite.system);
        for (const { path, field } of timesByKind.get(kind) ?? timesOf(kind)) {
          const value = readNumber(frame.bytes, field);
          if (value >= WEEK)
            report.fault(path, frame, () => [`${path} ${value} in type ${frame.type}`, `less than ${WEEK}`]);
        }
        if ((frame.type === 10 || frame.type === 37) && frame.satellite.system === "gps")
          checkOrbitRanges(frame, report);
        if (frame.type === 33) {
          checkUtcRanges(frame, report);
          leapSecondsOf(channel).deltaTLs = readNumber(frame.bytes, utc.deltaTLs);
        } else if (
          frame.type === 32 &&
          !detectConvention(readRaw(frame.bytes, earthOrientation.deltaUt1), leapSecondsOf(channel).deltaTLs)
        ) {
          report.fault("ut1", frame, () => [
            `a UT1 field of ${readNumber(frame.bytes, earthOrientation.deltaUt1).toFixed(3)} s, which fits neither convention`,
            "under 2 s as UT1-UTC, or close to -Δt_LS at twice the scale",
          ]);
        }
      },
    };
  },
};

/** A cutover leaves a message at odds with one type 10, or two if one was missed; never with this many in turn. */
const BEYOND_A_CUTOVER = 3;
/** A type 10 is compared with what follows it for this many messages' time. */
const FRESH_PERIODS = 10;

/** A receiver may miss the cutover by so many seconds. */
const CUTOVER_SLACK = 60;

function checkLife(frame: Frame, tOe: number, sentFor: number, report: Reporter): void {
  const away = Math.abs(wrapWeek(frame.tow - tOe));
  const fit = FIT[frame.satellite.system];
  const warn = (kind: string, describe: Describe): void => report.fault(kind, frame, describe, { severity: "warning" });
  if (tOe >= WEEK || frame.tow >= WEEK) return;
  if (away > fit + CUTOVER_SLACK)
    warn("fit", () => [`a data set sent ${away} s from its t_oe, ${tOe}`, `at most ${fit} s, which it is fitted for`]);
  else if (sentFor > DATA_SET_LIFE.gps + CUTOVER_SLACK)
    warn("life", () => [`the data set of t_oe ${tOe} sent for over 2 hours`, "a new one by then"]);
}

export const dataSet: Rule = {
  name: "data-set",
  severity: "error",
  needs: "a type 10 followed by a type 11 or a clock block",
  open(report) {
    const stateOf = perChannel(() => ({
      tOe: 0,
      tOp: 0,
      heardAt: Number.NaN,
      since: 0,
      streaks: new Int32Array(64),
      countedAt: new Float64Array(64).fill(Number.NaN),
    }));
    return {
      frame(frame, channel): void {
        const { type, bytes } = frame;
        const state = stateOf(channel);
        if (type === 10) {
          const tOe = readNumber(bytes, ephemeris1.tOe);
          if (tOe !== state.tOe || !(channel.elapsed - state.heardAt <= DATA_SET_LIFE.gps))
            state.since = channel.elapsed;
          checkLife(frame, tOe, channel.elapsed - state.since, report);
          state.tOe = tOe;
          state.tOp = readNumber(bytes, ephemeris1.tOp);
          state.heardAt = channel.elapsed;
        }
        if (type !== 11 && !hasClock(type, frame.satellite.system)) return;
        if (
          !(channel.elapsed - state.heardAt <= FRESH_PERIODS * channel.period) ||
          state.countedAt[type] === state.heardAt
        )
          return;
        report.checked = true;
        state.countedAt[type] = state.heardAt;
        const epoch = readNumber(bytes, type === 11 ? ephemeris2.tOe : clock.tOc);
        const tOp = type === 11 ? state.tOp : readNumber(bytes, clock.tOp);
        state.streaks[type] = epoch === state.tOe && tOp === state.tOp ? 0 : state.streaks[type] + 1;
        if (state.streaks[type] < BEYOND_A_CUTOVER) return;
        const [name, found, expected] =
          epoch === state.tOe ? ["t_op", tOp, state.tOp] : [type === 11 ? "t_oe" : "t_oc", epoch, state.tOe];
        report.fault(name, frame, () => [
          `${name} ${found} in type ${type}, again and again`,
          `${expected}, as in type 10`,
        ]);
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
          `t_op ${tOp} with WN_op ${found}, which is still to come`,
          "a time in the past",
        ]);
      else if (found !== expected)
        report.fault("wn-op", frame, () => [`WN_op ${found}`, `${expected}, the week of t_op modulo 256`]);
    },
  }),
};
