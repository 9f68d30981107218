import { FRAME_BYTES } from "../../bits/crc24q.js";
import { maskOf, sameUnder } from "../../bits/mask.js";
import { groupsOf } from "../../fold.js";
import { type DataSet, DataSetAssembler, FIT, isUnhealthy } from "../../messages/data-sets.js";
import { decodeFrame } from "../../messages/decode.js";
import type { Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import type { MessageOf } from "../../messages/records.js";
import { SATELLITE_NUMBERS, satelliteOf } from "../../messages/satellite.js";
import { clock, ephemeris1, ephemeris2, midiAlmanac } from "../../messages/tables.js";
import { MOST_RECORDS } from "../../messages/value-records.js";
import { almanacPositions } from "../../pointing/almanac.js";
import { clockAt, positionAt } from "../../pointing/ephemeris.js";
import { norm, plus } from "../../pointing/matrix.js";
import { grouped } from "../../text.js";
import { DAY } from "../../time/gps-time.js";
import { perChannel } from "../channel.js";
import type { Subject } from "../majority.js";
import type { Reporter, Rule } from "./rule.js";

/** Metres and seconds. On air data sets meet within 3.5 m and 4 ns, and an almanac is within 16 km. */
const LIMITS = { position: 100, clock: 100e-9, almanac: 100_000 };
/** Of types 10 and 11 and of the clock block. */
const MASKS = [ephemeris1, ephemeris2, clock].map((layout) => maskOf(Object.values(layout)));
const ALMANAC_MASK = maskOf(Object.values(midiAlmanac).filter(({ start }) => start >= midiAlmanac.wnA.start));

function checkStep(report: Reporter, frame: Frame, before: DataSet, set: DataSet): void {
  const half = (set.epoch - before.epoch) / 2;
  // Past their fit, sound ones drift apart.
  if (Math.abs(half) > FIT[frame.satellite.system]) return;
  report.checked = true;
  const metres = norm(plus(positionAt(set, -half), positionAt(before, half), -1));
  const seconds = Math.abs(clockAt(set, -half) - clockAt(before, half));
  const sets = (): string => `between the data sets of t_oe ${before.first.tOe} and ${set.first.tOe}`;
  if (metres > LIMITS.position)
    report.fault("position", frame, () => [`a step of ${grouped(Math.round(metres))} m ${sets()}`, "at most 100 m"]);
  if (seconds > LIMITS.clock)
    report.fault("clock", frame, () => [
      `a clock step of ${grouped(Math.round(1e9 * seconds))} ns ${sets()}`,
      "at most 100 ns",
    ]);
}

/** The distinct midi almanacs, and a data set a day of each satellite to hold them against. */
class AlmanacCheck {
  private readonly sets = new Map<string, { set: DataSet; subject: Subject }>();
  private readonly latest = new Map<number, Uint8Array>();
  private readonly almanacs: Frame[] = [];

  addSet(set: DataSet, frame: Frame): void {
    const key = `${frame.satellite.name} ${Math.floor(set.sent / DAY)}`;
    if (!this.sets.has(key)) this.sets.set(key, { set, subject: frame.copy() });
  }

  addAlmanac(frame: Frame): void {
    const key = frame.satellite.index * SATELLITE_NUMBERS + readNumber(frame.bytes, midiAlmanac.prnA);
    const known = this.latest.get(key);
    if ((known && sameUnder(ALMANAC_MASK, known, frame.bytes)) || this.almanacs.length >= MOST_RECORDS) return;
    this.latest.set(key, frame.bytes.slice());
    this.almanacs.push(frame.copy());
  }

  /** Where several satellites' almanacs all miss one ephemeris, that is the odd one out. */
  check(report: Reporter): void {
    const compared = this.almanacs.flatMap((frame) => {
      const almanac = decodeFrame(frame) as MessageOf<37>;
      const { name } = satelliteOf(frame.satellite.system, almanac.prnA);
      const day = Math.floor((frame.seconds ?? 0) / DAY);
      const own = [0, -1, 1].map((days) => this.sets.get(`${name} ${day + days}`)).find(Boolean);
      if (!own || isUnhealthy(almanac)) return [];
      const misses = almanacPositions(almanac, own.set.epoch).map((position) =>
        norm(plus(position, positionAt(own.set, 0), -1)),
      );
      return { frame, name, own, metres: Math.min(...misses) };
    });
    for (const group of groupsOf(compared, ({ own }) => own)) {
      report.checked = true;
      const wrong = group.filter(({ metres }) => !(metres <= LIMITS.almanac));
      const isOutvoted = wrong.length === group.length && new Set(wrong.map(({ frame }) => frame.satellite)).size > 1;
      for (const { frame, name, own, metres } of wrong) {
        const found = `${frame.satellite.name}'s midi almanac for ${name} is ${grouped(Math.round(metres / 1000))} km from ${name}'s ephemeris`;
        report.fault("almanac", isOutvoted ? own.subject : frame, () => [found, "at most 100 km"]);
      }
    }
  }
}

export const orbitJump: Rule = {
  name: "orbit-jump",
  severity: "warning",
  needs: "two data sets of one satellite in turn, or one and its midi almanac",
  open(report) {
    const almanacs = new AlmanacCheck();
    const stateOf = perChannel(() => ({
      assembler: new DataSetAssembler(),
      parts: MASKS.map(() => new Uint8Array(FRAME_BYTES)),
      /** Messages are decoded only from a change until there is a whole set again. */
      changed: true,
      last: null as DataSet | null,
    }));
    return {
      types: [10, 11, 30, 31, 32, 33, 34, 35, 36, 37, 61],
      frame(frame, channel): void {
        const { type, bytes, seconds } = frame;
        if (seconds === null || frame.listRank > 1 || frame.prnField !== frame.satellite.number) return;
        if (type === 37) almanacs.addAlmanac(frame);
        const state = stateOf(channel);
        const part = Math.min(type - 10, 2);
        if (!sameUnder(MASKS[part], state.parts[part], bytes)) {
          state.parts[part].set(bytes);
          state.changed = true;
        }
        const set = state.changed ? state.assembler.add(decodeFrame(frame), seconds) : null;
        if (!set) return;
        const isSound = !set.first.alert && !isUnhealthy(set.first);
        if (isSound && state.last) checkStep(report, frame, state.last, set);
        if (isSound) almanacs.addSet(set, frame);
        [state.changed, state.last] = [false, isSound ? set : null];
      },
      end: () => almanacs.check(report),
    };
  },
};
