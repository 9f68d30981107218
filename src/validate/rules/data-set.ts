import { equalUnderMask, maskOf } from "../../bits/mask.js";
import { hasClock } from "../../messages/catalogue.js";
import { DATA_SET_LIFE, DELAY_FIELDS, HALF_FIT_SECONDS } from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import { type Layout, type NumberField, readNumber } from "../../messages/layout.js";
import type { System } from "../../messages/satellite.js";
import { clock, delaysAndIonosphere, ephemeris1, ephemeris2 } from "../../messages/tables.js";
import { WEEK, wrapWeek } from "../../time/gps-time.js";
import { perChannel } from "../channel.js";
import type { Describe, Reporter, Rule } from "./rule.js";

/** At a cutover a message can disagree with one type 10, or two if one was missed, but never with three in a row. */
const MIN_MISMATCHES = 3;
/** A type 10 is compared with the messages that follow it within this many message periods. */
const MAX_AGE_PERIODS = 10;
/** A receiver may see a cutover up to this many seconds late. */
const CUTOVER_TOLERANCE = 60;

function checkLifetime(frame: Frame, tOe: number, duration: number, report: Reporter): void {
  const fromToe = Math.abs(wrapWeek(frame.tow - tOe));
  const fit = HALF_FIT_SECONDS[frame.satellite.system];
  if (tOe >= WEEK || frame.tow >= WEEK) return;
  if (fromToe > fit + CUTOVER_TOLERANCE)
    report.warn("fit", frame, () => [
      `a data set sent ${fromToe} s from its t_oe, ${tOe}`,
      `at most ${fit} s, to be within its fit interval`,
    ]);
  else if (duration > DATA_SET_LIFE.gps + CUTOVER_TOLERANCE)
    report.warn("life", frame, () => [`the data set of t_oe ${tOe} sent for over 2 hours`, "a new one by then"]);
}

/** IS-GPS-200N 30.3.4.4: the t_oe of new data differs from every t_oe sent in the previous six hours. */
const TOE_UNIQUE_SECONDS = 6 * 3600;

/** Fields of one message that must not change while its t_oe or t_oc stays the same. */
interface Part {
  readonly name: string;
  readonly epochName: string;
  readonly epoch: NumberField;
  readonly fields: readonly [string, Layout[string]][];
  readonly mask: ReturnType<typeof maskOf>;
  isIn(type: number, system: System): boolean;
}

function part(name: string, layout: Layout, keys: readonly string[], epoch: NumberField, isIn: Part["isIn"]): Part {
  const fields = Object.entries(layout).filter(([key]) => keys.includes(key));
  const epochName = epoch === clock.tOc ? "t_oc" : "t_oe";
  return { name, epochName, epoch, fields, mask: maskOf([epoch, ...fields.map(([, field]) => field)]), isIn };
}

function keysExcept(layout: Layout, excluded: readonly string[]): string[] {
  return Object.keys(layout).filter((key) => !excluded.includes(key));
}

const URA_NED = ["uraNed0", "uraNed1", "uraNed2"];
const TYPE_10_KEYS = keysExcept(ephemeris1, ["wn", "uraEd", "integrityFlag", "l2cPhasing"]);

/** The orbit, clock, health and t_op; on GPS also the URA and the delays (IS-GPS-200N 30.3.4.4 and Table 6-I-1). */
const PARTS = [
  part("type 10", ephemeris1, TYPE_10_KEYS, ephemeris1.tOe, (type) => type === 10),
  part("type 11", ephemeris2, Object.keys(ephemeris2), ephemeris2.tOe, (type) => type === 11),
  part("the clock block", clock, keysExcept(clock, URA_NED), clock.tOc, hasClock),
  part("type 10", ephemeris1, ["uraEd"], ephemeris1.tOe, (type, system) => system === "gps" && type === 10),
  part("the clock block", clock, URA_NED, clock.tOc, (type, system) => system === "gps" && hasClock(type, system)),
  part("type 30", delaysAndIonosphere, DELAY_FIELDS, clock.tOc, (type, system) => system === "gps" && type === 30),
];

/** Detects data that changes without a new t_oe or t_oc. It keeps each satellite's recent messages of both signals. */
class ChangeCheck {
  private readonly sent = new Map<number, Frame[]>();

  /** Called when a file does not continue the previous one, since it may be a separate simulator run. */
  forget({ satellite, signal }: Frame): void {
    for (const index of PARTS.keys()) {
      const key = satellite.index * PARTS.length + index;
      this.sent.set(key, this.sent.get(key)?.filter((other) => other.signal !== signal) ?? []);
    }
  }

  add(frame: Frame, report: Reporter): void {
    if (frame.listRank > 1 || frame.prnField !== frame.satellite.number || frame.tow >= WEEK) return;
    for (let index = 0; index < PARTS.length; index++)
      if (PARTS[index].isIn(frame.type, frame.satellite.system)) this.addPart(frame, index, report);
  }

  private addPart(frame: Frame, index: number, report: Reporter): void {
    const { name, epochName, epoch, fields, mask } = PARTS[index];
    const key = frame.satellite.index * PARTS.length + index;
    const recent = this.sent.get(key) ?? [];
    const isRecent = ({ seconds, tow }: Frame): boolean =>
      Math.abs(seconds !== null && frame.seconds !== null ? frame.seconds - seconds : wrapWeek(frame.tow - tow)) <=
      TOE_UNIQUE_SECONDS;
    if (recent.length > 0 && equalUnderMask(mask, recent[0].bytes, frame.bytes)) return;
    const tOe = readNumber(frame.bytes, epoch);
    const isSameEpoch = (other: Frame): boolean => readNumber(other.bytes, epoch) === tOe;
    const previous = recent.find((other) => isSameEpoch(other) && isRecent(other));
    this.sent.set(
      key,
      [frame.copy(), ...recent.filter((other) => !isSameEpoch(other) && isRecent(other))].slice(0, 32),
    );
    if (!previous || equalUnderMask(mask, previous.bytes, frame.bytes)) return;
    const isOtherSignal = previous.signal !== frame.signal && previous.signal !== null && frame.signal !== null;
    const describe: Describe = () => {
      const changed = fields.filter(([, field]) => !equalUnderMask(maskOf([field]), previous.bytes, frame.bytes));
      const how = isOtherSignal ? `differs between ${previous.signal} and ${frame.signal}` : "changes";
      return [
        `${name} ${how} in ${changed.map(([each]) => each).join(", ")} with the same ${epochName}, ${tOe}`,
        "a new t_oe and t_oc with any change of orbit, clock, health or t_op, and on GPS of URA, T_GD or an ISC",
      ];
    };
    report.warn(isOtherSignal ? "signals-differ" : "changed", frame, describe);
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
      // Times are in `channel.elapsed`. The arrays are by message type, and each type counts once per type 10.
      type10At: Number.NaN,
      firstSentAt: 0,
      mismatches: new Int32Array(64),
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
          if (tOe !== state.tOe || !(channel.elapsed - state.type10At <= DATA_SET_LIFE.gps))
            state.firstSentAt = channel.elapsed;
          checkLifetime(frame, tOe, channel.elapsed - state.firstSentAt, report);
          state.tOe = tOe;
          state.tOp = readNumber(bytes, ephemeris1.tOp);
          state.type10At = channel.elapsed;
          return;
        }
        const hasRecentType10 = channel.elapsed - state.type10At <= MAX_AGE_PERIODS * channel.period;
        if (!hasRecentType10 || state.countedAt[type] === state.type10At) return;
        report.checked = true;
        state.countedAt[type] = state.type10At;
        const epoch = readNumber(bytes, type === 11 ? ephemeris2.tOe : clock.tOc);
        const tOp = type === 11 ? state.tOp : readNumber(bytes, clock.tOp);
        state.mismatches[type] = epoch === state.tOe && tOp === state.tOp ? 0 : state.mismatches[type] + 1;
        if (state.mismatches[type] < MIN_MISMATCHES) return;
        const [name, found, expected] =
          epoch === state.tOe ? ["t_op", tOp, state.tOp] : [type === 11 ? "t_oe" : "t_oc", epoch, state.tOe];
        report.fault(name, frame, () => [`${name} ${found} in type ${type} repeatedly`, `${expected}, as in type 10`]);
      },
    };
  },
};
