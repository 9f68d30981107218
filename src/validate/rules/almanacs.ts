import { readUnsigned } from "../../bits/fields.js";
import { equalUnderMask, maskOf } from "../../bits/mask.js";
import { type DataSet, unhealthySignals } from "../../messages/data-sets.js";
import { decodeFrame } from "../../messages/decode.js";
import type { Frame } from "../../messages/frame.js";
import type { MessageOf } from "../../messages/records.js";
import { SATELLITE_NUMBERS, satelliteOf } from "../../messages/satellite.js";
import { clockAndReducedAlmanacs, midiAlmanac, reducedAlmanacs } from "../../messages/tables.js";
import { MAX_RECORDS } from "../../messages/value-records.js";
import { almanacPositions, reducedAlmanacPositions } from "../../pointing/almanac.js";
import { positionAt } from "../../pointing/ephemeris.js";
import { addScaled, norm, type Vector } from "../../pointing/matrix.js";
import { DAY } from "../../time/gps-time.js";
import { groupBy } from "../../util/collections.js";
import { formatCount } from "../../util/text.js";
import type { Subject } from "../majority.js";
import type { Reporter } from "./rule.js";

/**
 * The largest allowed distance between an almanac and its satellite's ephemeris, in km. Live midi almanacs are within
 * 16 km. A reduced almanac has angles in steps of 2.8°, and no eccentricity or inclination.
 */
export const MAX_KILOMETRES = { midi: 100, reduced: 8000 };

/** For each message type, a mask of the almanac's bits, which start at WN_a. */
const MASKS = new Map(
  Object.entries({ 12: reducedAlmanacs, 31: clockAndReducedAlmanacs, 37: midiAlmanac }).map(([type, layout]) => [
    Number(type),
    maskOf(Object.values(layout).filter(({ start }) => start >= layout.wnA.start)),
  ]),
);

/** One satellite's entry in an almanac message. */
export interface Entry {
  readonly kind: keyof typeof MAX_KILOMETRES;
  readonly prn: number;
  positionsAt(seconds: number): Vector[];
}

/** The healthy satellites that the message describes. */
export function entriesOf(message: MessageOf<12 | 31 | 37>): Entry[] {
  if (message.type === 37) {
    const positionsAt = (seconds: number): Vector[] => almanacPositions(message, seconds);
    return unhealthySignals(message) ? [] : [{ kind: "midi", prn: message.prnA, positionsAt }];
  }
  return message.almanacs
    .filter((packet) => packet.prn !== 0 && !unhealthySignals({ ...packet, sat: message.sat }))
    .map((packet) => ({
      kind: "reduced",
      prn: packet.prn,
      positionsAt: (seconds) => reducedAlmanacPositions(message, packet, seconds),
    }));
}

/** The multiple of 256 that brings `found` within 4 weeks of `week`, or 0. Legacy weeks have only 8 or 10 bits. */
export function weeksLostToTruncation(found: number, week: number): number {
  const cycles = Math.round((week - found) / 256);
  return Math.abs(week - found - 256 * cycles) <= 4 ? 256 * cycles : 0;
}

/** Tells an almanac message from a repeat of one that its satellite has sent. */
export class AlmanacWatcher {
  private readonly latest = new Map<number, Uint8Array>();

  isNew({ type, bytes, satellite }: Frame): boolean {
    // A satellite cycles through several messages of each type, which differ in their first PRN.
    const prn = readUnsigned(bytes, type === 12 ? reducedAlmanacs.almanacs.start : midiAlmanac.prnA.start, 6);
    const key = (satellite.index * 64 + type) * SATELLITE_NUMBERS + prn;
    const [previous, mask] = [this.latest.get(key), MASKS.get(type)];
    if (!mask || (previous && equalUnderMask(mask, previous, bytes))) return false;
    this.latest.set(key, bytes.slice());
    return true;
  }
}

/** Collects the distinct almanacs, and one data set per satellite and day to compare them with. */
export class AlmanacCheck {
  private readonly sets = new Map<string, { set: DataSet; subject: Subject }>();
  private readonly watcher = new AlmanacWatcher();
  private readonly almanacs: Frame[] = [];

  addSet(set: DataSet, { satellite, week, tow, location }: Frame): void {
    const key = `${set.sat} ${Math.floor(set.sent / DAY)}`;
    if (!this.sets.has(key)) this.sets.set(key, { set, subject: { satellite, week, tow, location } });
  }

  addAlmanac(frame: Frame): void {
    if (frame.seconds === null || frame.listRank > 1 || frame.prnField !== frame.satellite.number) return;
    if (this.almanacs.length < MAX_RECORDS && this.watcher.isNew(frame)) this.almanacs.push(frame.copy());
  }

  /** Blames the ephemeris if the almanacs from several satellites all disagree with it, and otherwise the almanac. */
  check(report: Reporter): void {
    const compared = this.almanacs.flatMap((frame) => {
      const message = decodeFrame(frame) as MessageOf<12 | 31 | 37>;
      // The `week` rule reports a truncated WN_a.
      if (weeksLostToTruncation(message.wnA, frame.week ?? 0) !== 0) return [];
      const day = Math.floor((frame.seconds ?? 0) / DAY);
      return entriesOf(message).flatMap(({ kind, prn, positionsAt }) => {
        const { name } = satelliteOf(frame.satellite.system, prn);
        const ephemeris = [0, -1, 1].map((days) => this.sets.get(`${name} ${day + days}`)).find(Boolean);
        if (!ephemeris) return [];
        const distances = positionsAt(ephemeris.set.epoch).map((position) =>
          norm(addScaled(position, positionAt(ephemeris.set, 0), -1)),
        );
        return { frame, kind, ephemeris, kilometres: Math.min(...distances) / 1000 };
      });
    });
    for (const group of groupBy(
      compared,
      ({ ephemeris, kind }) => `${kind} ${ephemeris.set.sat} ${ephemeris.set.sent}`,
    )) {
      report.checked = true;
      const wrong = group.filter(({ kind, kilometres }) => !(kilometres <= MAX_KILOMETRES[kind]));
      const isOutvoted = wrong.length === group.length && new Set(wrong.map(({ frame }) => frame.satellite)).size > 1;
      for (const { frame, kind, ephemeris, kilometres } of wrong) {
        const { sat } = ephemeris.set;
        report.fault(kind === "midi" ? "almanac" : "reduced-almanac", isOutvoted ? ephemeris.subject : frame, () => [
          `${frame.satellite.name}'s ${kind} almanac for ${sat} is ${formatCount(Math.round(kilometres))} km from ${sat}'s ephemeris`,
          `at most ${formatCount(MAX_KILOMETRES[kind])} km`,
        ]);
      }
    }
  }
}
