// Compares type 32 with the EOP records.

import { maskOf } from "../../bits/mask.js";
import { leapOfRecord } from "../../eop/leap-seconds.js";
import { type Convention, detectConvention, ut1Scale } from "../../messages/convention.js";
import type { Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import { clock, earthOrientation } from "../../messages/tables.js";
import { type EopRecord, recordUploadTime } from "../../messages/value-records.js";
import { eopFields, type Fields } from "../../navigation/message-fields.js";
import { DAY, nearestOccurrence, WEEK } from "../../time/gps-time.js";
import { BUILT_IN_LIST } from "../../time/leap-list.js";
import { isNearLeap, isStep, leapSecondsAt } from "../../time/utc.js";
import { minBy } from "../../util/collections.js";
import type { Reporter } from "../rules/rule.js";
import type { Coverage } from "./coverage.js";
import {
  byRelevance,
  ChangeDetector,
  closest,
  compareFields,
  type Mismatch,
  reportMismatch,
  type Table,
} from "./fields.js";
import { type Reference, SYSTEM_NAMES } from "./reference.js";

const MASK = maskOf(Object.entries(earthOrientation).flatMap(([name, field]) => (name in clock ? [] : field)));
const MAX_RECORD_DISTANCE = 7 * DAY;
/** The largest allowed differences from a record with another epoch, in arcseconds and seconds. */
const MAX_ERRORS: Fields = { pmX: 0.05, pmY: 0.05, deltaUt1: 0.01 };

function tableFor(convention: Convention): Table {
  return { ...earthOrientation, deltaUt1: { ...earthOrientation.deltaUt1, scale: ut1Scale(convention) } };
}

/** The Δt_LS that the record's ΔUT1 is relative to. */
function leapCountOf(record: EopRecord): number {
  return record.deltaTLs ?? leapSecondsAt(leapOfRecord(record, BUILT_IN_LIST), recordUploadTime(record));
}

/**
 * Near a leap second, a message and a record may count UT1-UTC from opposite sides of it. This moves `expected` to the
 * side of `found`; the `eop-leap` rule checks that side.
 */
function onSameSide(expected: number, found: number, record: EopRecord, seconds: number): number {
  const leap = leapOfRecord(record, BUILT_IN_LIST);
  const step = Math.round(found - expected);
  const mayStep = isStep(leap) && (isNearLeap(leap, seconds) || isNearLeap(leap, record.sent));
  return mayStep && Math.abs(step) === 1 ? expected + step : expected;
}

export class EopCheck {
  hasCompared = false;
  private readonly changes = new ChangeDetector(MASK);

  constructor(
    private readonly reference: Reference,
    private readonly report: Reporter,
    private readonly coverage: Coverage,
  ) {}

  add(frame: Frame, seconds: number): void {
    if (!this.changes.isNew(frame)) return;
    const { system } = frame.satellite;
    const epoch = nearestOccurrence(readNumber(frame.bytes, earthOrientation.tEop), seconds);
    // A merged file keeps one copy of a record, under any satellite's name.
    const records = this.reference.eop
      .filter((record) => record.satellite.system === system && Math.abs(record.epoch - seconds) <= MAX_RECORD_DISTANCE)
      .sort(byRelevance(epoch, seconds));
    const convention = detectConvention(frame, frame.deltaTLs) ?? "ut1-utc";
    const exact = closest(
      records.filter((record) => (record.epoch - epoch) % WEEK === 0),
      (record) => this.compareExactly(frame, seconds, record, convention),
    );
    // t_EOP has no week, so a record that is a week away counts as the same data only if it agrees.
    const mismatch =
      records[0]?.epoch === epoch || exact?.fields.length === 0
        ? exact
        : closest(records, (record) => this.compareValues(frame, seconds, epoch, record, convention));
    this.hasCompared ||= mismatch !== null;
    if (mismatch?.fields.length) this.reference.contradicting.add(frame.satellite.name);
    if (mismatch) reportMismatch(this.report, "eop", frame, mismatch);
    else this.coverage.skip("eop", [32], `the files have no ${SYSTEM_NAMES[system]} EOP record within 7 days`);
  }

  private fieldsOf(record: EopRecord, convention: Convention): Fields {
    const { a0 = 0, a1 = 0 } =
      minBy(
        this.reference.utc.filter(({ system }) => system === record.satellite.system),
        (a, b) => Math.abs(a.epoch - record.epoch) - Math.abs(b.epoch - record.epoch),
      ) ?? {};
    return eopFields(record, convention, { deltaTLs: leapCountOf(record), a0, a1 });
  }

  private compareExactly(frame: Frame, seconds: number, record: EopRecord, convention: Convention): Mismatch {
    const table = tableFor(convention);
    const fields = this.fieldsOf(record, convention);
    const deltaUt1 = onSameSide(fields.deltaUt1, readNumber(frame.bytes, table.deltaUt1), record, seconds);
    return compareFields(frame, table, { ...fields, deltaUt1 }, record.location.file);
  }

  /** Compares UT1 and the pole at the message's time. `epoch` is the message's t_EOP. */
  private compareValues(
    frame: Frame,
    seconds: number,
    epoch: number,
    record: EopRecord,
    convention: Convention,
  ): Mismatch {
    const table = tableFor(convention);
    const fields = this.fieldsOf(record, convention);
    const found = (name: string): number => readNumber(frame.bytes, table[name]);
    const foundNow = (name: string): number => found(name) + (found(`${name}Dot`) * (seconds - epoch)) / DAY;
    const expectedNow = (name: string): number => {
      const value = fields[name] + (fields[`${name}Dot`] * (seconds - record.epoch)) / DAY;
      return name === "deltaUt1" ? onSameSide(value, foundNow(name), record, seconds) : value;
    };
    const wrong = Object.keys(MAX_ERRORS).filter(
      (name) => Math.abs(foundNow(name) - expectedNow(name)) > MAX_ERRORS[name],
    );
    const format = (value: (name: string) => number): string =>
      wrong.map((name) => `${name} ${value(name).toFixed(4)} ${table[name].unit}`).join("; ");
    return {
      fields: wrong,
      file: record.location.file,
      describe: () => [`${format(foundNow)} at the message's time`, `${format(expectedNow)}, within 10 ms and 50 mas`],
    };
  }
}
