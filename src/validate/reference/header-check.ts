// Compares the ionosphere of types 30 and 61, and type 33, with header lines and with ION and STO records.

import { maskOf } from "../../bits/mask.js";
import { leapFromHeader } from "../../formats/rinex/header.js";
import { decodeFrame } from "../../messages/decode.js";
import type { Frame } from "../../messages/frame.js";
import type { MessageOf } from "../../messages/records.js";
import { clock, delaysAndIonosphere, IONOSPHERE_TERMS, utc } from "../../messages/tables.js";
import type { NavigationRecordOf } from "../../messages/value-records.js";
import { type Fields, ionosphereFields } from "../../navigation/message-fields.js";
import { fromSeconds, modulo, WEEK } from "../../time/gps-time.js";
import {
  isStep,
  type LeapSecond,
  leapEnd,
  leapFields,
  leapSecondsAt,
  statedLeap,
  utcPolynomial,
} from "../../time/utc.js";
import { printable } from "../../util/text.js";
import { weeksLostToTruncation } from "../rules/almanacs.js";
import type { Reporter } from "../rules/rule.js";
import type { Coverage } from "./coverage.js";
import {
  byRelevance,
  ChangeDetector,
  closest,
  compareFields,
  type Mismatch,
  reportMismatch,
  stepTolerance,
  type Table,
} from "./fields.js";
import { type Reference, SYSTEM_NAMES } from "./reference.js";

const IONOSPHERE: Table = delaysAndIonosphere;
const IONOSPHERE_MASK = maskOf(IONOSPHERE_TERMS.map((name) => IONOSPHERE[name]));
const UTC_MASK = maskOf(Object.entries(utc).flatMap(([name, field]) => (name in clock ? [] : field)));
/** The largest allowed difference between the UTC polynomials, in seconds. */
const MAX_UTC_ERROR = 10e-9;
/** A header may copy the legacy message's WN_LSF, which has 8 bits. */
const WEEK_CYCLE = 256;

function compareIonosphere(record: NavigationRecordOf<"ION">, frame: Frame): Mismatch {
  const names: readonly string[] = IONOSPHERE_TERMS;
  return compareFields(frame, IONOSPHERE, ionosphereFields(record), record.location.file, (name) =>
    Math.max(stepTolerance(IONOSPHERE[name].scale), record.roundings[names.indexOf(name)]),
  );
}

/** The record's polynomial, moved to another reference time. */
function polynomialAt({ epoch, a0, a1, a2 }: NavigationRecordOf<"UTC">, seconds: number): Fields {
  // RINEX 2 may give the week modulo 256 or 1024.
  const elapsed = seconds - epoch - weeksLostToTruncation(Math.floor(epoch / WEEK), Math.floor(seconds / WEEK)) * WEEK;
  return { a0: a0 + (a1 + a2 * elapsed) * elapsed, a1: a1 + 2 * a2 * elapsed, a2 };
}

/** A finding should quote a CNAV record, since a legacy one of the same epoch is coarser. */
function cnavFirst(a: NavigationRecordOf<"UTC">, b: NavigationRecordOf<"UTC">): number {
  return Number(b.isCnav ?? false) - Number(a.isCnav ?? false);
}

function compareUtcOffset(record: NavigationRecordOf<"UTC">, message: MessageOf<33>, seconds: number): Mismatch {
  const expected = polynomialAt(record, seconds).a0;
  const found = utcPolynomial(message, fromSeconds(seconds));
  const format = (offset: number): string => `${(offset * 1e9).toFixed(1)} ns`;
  return {
    fields: Math.abs(found - expected) <= MAX_UTC_ERROR ? [] : ["a0", "a1", "a2"],
    file: record.location.file,
    describe: () => [`A0, A1 and A2 that give ${format(found)}`, format(expected)],
  };
}

function compareLeapCount(leap: LeapSecond | number, file: string, message: MessageOf<33>, seconds: number): Mismatch {
  const expected = typeof leap === "number" ? leap : leapSecondsAt(leap, seconds);
  // After the stated date, Δt_LSF gives the count. Δt_LS still enters UT1, and can be at most one second behind.
  const found =
    Math.abs(message.deltaTLs - expected) > 1 ? message.deltaTLs : leapSecondsAt(statedLeap(message), seconds);
  // A header that gives only the leap-second count may have the value from before or after an announced leap.
  const agrees = found === expected || (typeof leap === "number" && message.deltaTLs === expected);
  // If both counts are right, the date puts the leap second on the wrong side of the message.
  const isDateWrong = typeof leap !== "number" && message.deltaTLs === leap.before && message.deltaTLsf === leap.after;
  const count = message.deltaTLs === found ? "deltaTLs" : "deltaTLsf";
  const date = typeof leap !== "number" && message.wnLsf === leapFields(leap).wnLsf ? "dn" : "wnLsf";
  const fields = agrees ? [] : [isDateWrong ? date : count];
  return { fields, file, describe: () => [`GPS-UTC of ${found} s`, `${expected} s`] };
}

function compareLeapDate(leap: LeapSecond, file: string, frame: Frame, message: MessageOf<33>): Mismatch {
  const { wnLsf, dn } = leapFields(leap);
  const isSameWeek = modulo(message.wnLsf - wnLsf, WEEK_CYCLE) === 0;
  return compareFields(frame, utc, { ...(!isSameWeek && { wnLsf }), dn, deltaTLsf: leap.after }, file);
}

/** A file may have only one of the day's values, so a mismatch is reported only if no message of that system matches. */
export class HeaderCheck {
  /** For each kind of finding and system, the message that is closest to a record. */
  private readonly outcomes = new Map<string, { kind: string; frame: Frame; mismatch: Mismatch }>();
  private readonly ionosphereChanges = new ChangeDetector(IONOSPHERE_MASK);
  private readonly utcChanges = new ChangeDetector(UTC_MASK);

  constructor(
    private readonly reference: Reference,
    private readonly report: Reporter,
    private readonly coverage: Coverage,
  ) {}

  /** `frame` must be of type 30, or QZSS's type 61. */
  addIonosphere(frame: Frame): void {
    if (!this.ionosphereChanges.isNew(frame)) return;
    const { system } = frame.satellite;
    const [kind, area] =
      frame.type === 61 ? (["japan-ionosphere", "japan"] as const) : (["ionosphere", "wide"] as const);
    const ofSystem = this.reference.ionospheres.filter((record) => record.system === system);
    const records = ofSystem.filter((record) => record.area === area);
    this.keepClosest(kind, frame, records, (record) => compareIonosphere(record, frame));
    if (records.length === 0) this.coverage.skip(kind, [frame.type], `the files have none for ${SYSTEM_NAMES[system]}`);
    if (area === "wide") return;
    // A header line doesn't say which of QZSS's two models it holds, so type 61 may match it too.
    const matching = ofSystem.filter(
      (record) => record.sent === undefined && compareIonosphere(record, frame).fields.length === 0,
    );
    this.keepClosest("ionosphere", frame, matching, (record) => compareIonosphere(record, frame));
  }

  addUtc(frame: Frame, seconds: number): void {
    if (!this.utcChanges.isNew(frame)) return;
    const { reference, coverage } = this;
    const { system } = frame.satellite;
    const message = decodeFrame(frame) as MessageOf<33>;
    const epoch = message.wnOt * WEEK + message.tOt;
    const records = reference.utc.filter((record) => record.system === system);
    const isDetermined = reference.cnavUtc.some(
      (record) => record.satellite.system === system && record.epoch === epoch,
    );
    // A simulator may also move another record's polynomial to t_EOP, so that the two epochs are equal.
    const exact = closest(isDetermined ? records.toSorted(byRelevance(epoch, seconds)).sort(cnavFirst) : [], (record) =>
      compareFields(frame, utc, polynomialAt(record, epoch), record.location.file),
    );
    if (exact) reportMismatch(this.report, "utc", frame, exact);
    else this.keepClosest("utc", frame, records, (record) => compareUtcOffset(record, message, seconds));
    if (exact?.fields.length === 0) this.keepClosest("utc", frame, [exact], () => exact);
    if (records.length === 0) coverage.skip("utc", [33], `the files have none for ${SYSTEM_NAMES[system]}`);

    const leaps = reference.leaps.map(({ leap, location }) => {
      const stated = leapFromHeader(leap, seconds, seconds);
      return { leap: stated.kind === "full" ? stated.leap : leap, file: location.file };
    });
    const counts = leaps.map(({ leap, file }) => compareLeapCount(leap, file, message, seconds));
    this.keepClosest("leap-count", frame, counts, (mismatch) => mismatch);
    if (closest(counts, (mismatch) => mismatch)?.fields.length) reference.contradicting.add(frame.satellite.name);
    const pending = leaps.flatMap(({ leap, file }) =>
      typeof leap !== "number" && isStep(leap) && seconds < leapEnd(leap) ? { leap, file } : [],
    );
    this.keepClosest("leap-date", frame, pending, ({ leap, file }) => compareLeapDate(leap, file, frame, message));
    if (leaps.length === 0) coverage.skip("leap-seconds", [33], "no header has a LEAP SECONDS line");
  }

  end(): void {
    for (const { kind, frame, mismatch } of this.outcomes.values()) {
      const { fields, file, diagnosis } = mismatch;
      if (fields.length === 0) continue;
      const [found, expected] = mismatch.describe();
      const summary = `${found} in type ${frame.type}, and no message matches`;
      this.report.fault(kind, frame, () => [summary, `${expected}, as in ${printable(file)}`], { fields, diagnosis });
    }
  }

  private keepClosest<Item>(
    kind: string,
    frame: Frame,
    records: readonly Item[],
    compare: (record: Item) => Mismatch,
  ): void {
    const key = `${kind} ${frame.satellite.system}`;
    const fewest = this.outcomes.get(key)?.mismatch.fields.length ?? Number.POSITIVE_INFINITY;
    const mismatch = fewest === 0 ? null : closest(records, compare);
    if (!mismatch || mismatch.fields.length >= fewest) return;
    // The reader reuses the frame, so the text is made now.
    const texts = mismatch.describe();
    this.outcomes.set(key, { kind, frame: frame.copy(), mismatch: { ...mismatch, describe: () => texts } });
  }
}
