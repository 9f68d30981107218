import { readUnsigned } from "../../bits/fields.js";
import { maskOf, sameUnder } from "../../bits/mask.js";
import { badSignals, type DataSet } from "../../messages/data-sets.js";
import { decodeFrame } from "../../messages/decode.js";
import type { Frame } from "../../messages/frame.js";
import type { MessageOf } from "../../messages/records.js";
import { SATELLITE_NUMBERS, satelliteOf } from "../../messages/satellite.js";
import { clockAndReducedAlmanacs, midiAlmanac, reducedAlmanacs } from "../../messages/tables.js";
import { MAX_RECORDS } from "../../messages/value-records.js";
import { almanacPositions, reducedAlmanacPositions } from "../../pointing/almanac.js";
import { positionAt } from "../../pointing/ephemeris.js";
import { norm, plus, type Vector } from "../../pointing/matrix.js";
import { DAY } from "../../time/gps-time.js";
import { groupBy } from "../../util/collections.js";
import { formatCount } from "../../util/text.js";
import type { Subject } from "../majority.js";
import type { Reporter } from "./rule.js";

/**
 * Kilometres between an almanac and its satellite's ephemeris. On air a midi almanac is within 16. A reduced one has
 * angles in steps of 2.8°, and no eccentricity or inclination.
 */
const LIMITS = { midi: 100, reduced: 8000 };

/** By type: the bits of the almanac itself, which starts with its week. */
const MASKS = new Map(
  Object.entries({ 12: reducedAlmanacs, 31: clockAndReducedAlmanacs, 37: midiAlmanac }).map(([type, layout]) => [
    Number(type),
    maskOf(Object.values(layout).filter(({ start }) => start >= layout.wnA.start)),
  ]),
);

/** What one almanac says of one satellite. */
interface Entry {
  readonly kind: keyof typeof LIMITS;
  readonly prn: number;
  positionsAt(seconds: number): Vector[];
}

/** The healthy satellites that the message describes. */
function entriesOf(message: MessageOf<12 | 31 | 37>): Entry[] {
  if (message.type === 37) {
    const positionsAt = (seconds: number): Vector[] => almanacPositions(message, seconds);
    return badSignals(message) ? [] : [{ kind: "midi", prn: message.prnA, positionsAt }];
  }
  return message.almanacs
    .filter((packet) => packet.prn !== 0 && !badSignals({ ...packet, sat: message.sat }))
    .map((packet) => ({
      kind: "reduced",
      prn: packet.prn,
      positionsAt: (seconds) => reducedAlmanacPositions(message, packet, seconds),
    }));
}

/** 256 or 1024, with its sign and any multiple, if a week is that far from the message's own; otherwise 0. */
export function weeksCutOff(found: number, week: number): number {
  const cycles = Math.round((week - found) / 256);
  return Math.abs(week - found - 256 * cycles) <= 4 ? 256 * cycles : 0;
}

/** The distinct almanacs, and a data set a day of each satellite to hold them against. */
export class AlmanacCheck {
  private readonly sets = new Map<string, { set: DataSet; subject: Subject }>();
  private readonly latest = new Map<number, Uint8Array>();
  private readonly almanacs: Frame[] = [];

  addSet(set: DataSet, { satellite, week, tow, location }: Frame): void {
    const key = `${set.sat} ${Math.floor(set.sent / DAY)}`;
    if (!this.sets.has(key)) this.sets.set(key, { set, subject: { satellite, week, tow, location } });
  }

  addAlmanac(frame: Frame): void {
    const { type, bytes, satellite } = frame;
    if (frame.seconds === null || frame.listRank > 1 || frame.prnField !== satellite.number) return;
    // Each type's first PRN tells apart the messages that a satellite sends in turn.
    const prn = readUnsigned(bytes, type === 12 ? reducedAlmanacs.almanacs.start : midiAlmanac.prnA.start, 6);
    const key = (satellite.index * 64 + type) * SATELLITE_NUMBERS + prn;
    const [known, mask] = [this.latest.get(key), MASKS.get(type)];
    if (!mask || (known && sameUnder(mask, known, bytes)) || this.almanacs.length >= MAX_RECORDS) return;
    this.latest.set(key, bytes.slice());
    this.almanacs.push(frame.copy());
  }

  /** Where several satellites' almanacs all miss one ephemeris, that is the odd one out. */
  check(report: Reporter): void {
    const compared = this.almanacs.flatMap((frame) => {
      const message = decodeFrame(frame) as MessageOf<12 | 31 | 37>;
      // The rule `week` reports that.
      if (weeksCutOff(message.wnA, frame.week ?? 0) !== 0) return [];
      const day = Math.floor((frame.seconds ?? 0) / DAY);
      return entriesOf(message).flatMap(({ kind, prn, positionsAt }) => {
        const { name } = satelliteOf(frame.satellite.system, prn);
        const own = [0, -1, 1].map((days) => this.sets.get(`${name} ${day + days}`)).find(Boolean);
        if (!own) return [];
        const misses = positionsAt(own.set.epoch).map((position) => norm(plus(position, positionAt(own.set, 0), -1)));
        return { frame, kind, own, kilometres: Math.min(...misses) / 1000 };
      });
    });
    for (const group of groupBy(compared, ({ own, kind }) => `${kind} ${own.set.sat} ${own.set.sent}`)) {
      report.checked = true;
      const wrong = group.filter(({ kind, kilometres }) => !(kilometres <= LIMITS[kind]));
      const isOutvoted = wrong.length === group.length && new Set(wrong.map(({ frame }) => frame.satellite)).size > 1;
      for (const { frame, kind, own, kilometres } of wrong) {
        const { sat } = own.set;
        report.fault(kind === "midi" ? "almanac" : "reduced-almanac", isOutvoted ? own.subject : frame, () => [
          `${frame.satellite.name}'s ${kind} almanac for ${sat} is ${formatCount(Math.round(kilometres))} km from ${sat}'s ephemeris`,
          `at most ${formatCount(LIMITS[kind])} km`,
        ]);
      }
    }
  }
}
