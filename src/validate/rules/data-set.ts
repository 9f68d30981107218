import { maskOf, sameUnder } from "../../bits/mask.js";
import { hasClock } from "../../messages/catalogue.js";
import { DATA_SET_LIFE, FIT } from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import { type Layout, type NumberField, readNumber } from "../../messages/layout.js";
import { clock, ephemeris1, ephemeris2 } from "../../messages/tables.js";
import { WEEK, wrapWeek } from "../../time/gps-time.js";
import { perChannel } from "../channel.js";
import type { Describe, Reporter, Rule } from "./rule.js";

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

/** IS-GPS-200N 30.3.4.4: new data has a t_oe unlike any of the six hours before. */
const UNIQUE_FOR = 6 * 3600;

function part(name: string, epochName: string, epoch: NumberField, layout: Layout, leftOut: readonly string[]) {
  const fields = Object.entries(layout).filter(([key]) => !leftOut.includes(key));
  return { name, epochName, epoch, fields, mask: maskOf(fields.map(([, field]) => field)) };
}

/** What may not change under one t_oe: the orbit, the clock, the health and t_op. */
const PARTS = [
  part("type 10", "t_oe", ephemeris1.tOe, ephemeris1, ["wn", "uraEd", "integrityFlag", "l2cPhasing"]),
  part("type 11", "t_oe", ephemeris2.tOe, ephemeris2, []),
  part("the clock block", "t_oc", clock.tOc, clock, ["uraNed0", "uraNed1", "uraNed2"]),
];

/** Remembers what each satellite has sent under its latest epochs, on either signal. */
class ChangeCheck {
  private readonly sent = new Map<number, Frame[]>();

  /** For a file that doesn't follow on from the last, and so may be a separate run. */
  forget({ satellite, signal }: Frame): void {
    for (const index of PARTS.keys()) {
      const key = satellite.index * PARTS.length + index;
      this.sent.set(key, this.sent.get(key)?.filter((other) => other.signal !== signal) ?? []);
    }
  }

  add(frame: Frame, report: Reporter): void {
    if (frame.listRank > 1 || frame.prnField !== frame.satellite.number || frame.tow >= WEEK) return;
    const index = Math.min(frame.type - 10, 2);
    const { name, epochName, epoch, fields, mask } = PARTS[index];
    const key = frame.satellite.index * PARTS.length + index;
    const all = this.sent.get(key) ?? [];
    const isRecent = ({ seconds, tow }: Frame): boolean =>
      Math.abs(seconds !== null && frame.seconds !== null ? frame.seconds - seconds : wrapWeek(frame.tow - tow)) <=
      UNIQUE_FOR;
    if (all.length > 0 && sameUnder(mask, all[0].bytes, frame.bytes)) return;
    const tOe = readNumber(frame.bytes, epoch);
    const isSameEpoch = (other: Frame): boolean => readNumber(other.bytes, epoch) === tOe;
    const before = all.find((other) => isSameEpoch(other) && isRecent(other));
    this.sent.set(key, [frame.copy(), ...all.filter((other) => !isSameEpoch(other) && isRecent(other))].slice(0, 32));
    if (!before || sameUnder(mask, before.bytes, frame.bytes)) return;
    const isAcross = before.signal !== frame.signal && before.signal !== null && frame.signal !== null;
    const describe: Describe = () => {
      const changed = fields.filter(([, field]) => !sameUnder(maskOf([field]), before.bytes, frame.bytes));
      const how = isAcross ? `differs between ${before.signal} and ${frame.signal}` : "changes";
      return [
        `${name} ${how} in ${changed.map(([each]) => each).join(", ")} under one ${epochName}, ${tOe}`,
        "a new t_oe and t_oc with any change of orbit, clock, health or t_op",
      ];
    };
    report.fault(isAcross ? "signals-differ" : "changed", frame, describe, { severity: "warning" });
  }
}

export const dataSet: Rule = {
  name: "data-set",
  severity: "error",
  needs: "a type 10 followed by a type 11 or a clock block",
  open(report) {
    const changes = new ChangeCheck();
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
        if (channel.startsFile && !(channel.step <= channel.period)) changes.forget(frame);
        if (type !== 10 && type !== 11 && !hasClock(type, frame.satellite.system)) return;
        changes.add(frame, report);
        const state = stateOf(channel);
        if (type === 10) {
          const tOe = readNumber(bytes, ephemeris1.tOe);
          if (tOe !== state.tOe || !(channel.elapsed - state.heardAt <= DATA_SET_LIFE.gps))
            state.since = channel.elapsed;
          checkLife(frame, tOe, channel.elapsed - state.since, report);
          state.tOe = tOe;
          state.tOp = readNumber(bytes, ephemeris1.tOp);
          state.heardAt = channel.elapsed;
          return;
        }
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
