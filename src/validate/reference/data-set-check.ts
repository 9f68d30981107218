// Compares each satellite's data sets with the ephemeris records, and reports each fault once.

import { maskOf } from "../../bits/mask.js";
import type { DataSet } from "../../messages/data-sets.js";
import { channelOf, type Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import { clock as clockBlock, delaysAndIonosphere } from "../../messages/tables.js";
import { dataSetFields } from "../../navigation/message-fields.js";
import { meanMotion, positionAt } from "../../pointing/ephemeris.js";
import { norm } from "../../pointing/matrix.js";
import { nearestOccurrence, WEEK } from "../../time/gps-time.js";
import { formatCount, printable } from "../../util/text.js";
import type { Describe, Reporter } from "../rules/rule.js";
import {
  COMPARED_FIELDS,
  type Comparison,
  compare,
  FLAG_FIELDS,
  fieldOf,
  findOtherSatellite,
  MAX_ERROR,
  typeOf,
} from "./compare.js";
import type { Coverage } from "./coverage.js";
import { ChangeDetector, closest, compareFields, formatField, reportMismatch } from "./fields.js";
import { diagnose } from "./mistakes.js";
import type { Reference } from "./reference.js";

const CLOCK_BLOCK_FIELDS = COMPARED_FIELDS.filter((name) => name in clockBlock);
const OTHER_SATELLITE = "other-satellite";

/** Wrong data sets kept per satellite for diagnosis. One with a newly wrong field is kept even past this limit. */
const MAX_SAMPLES = 4;
/** A data set repeats only while it or the next one is on air, so only a few need to be remembered. */
const MAX_RECENT_SETS = 8;

interface Sample {
  readonly comparison: Comparison;
  readonly subject: Frame;
  /** The message type that the clock block came from, if it is not the data set's own. */
  readonly clockType?: number;
}

/** The results so far for one satellite. */
class SatelliteResults {
  readonly samples: Sample[] = [];
  /** For each field, the number of data sets that had it wrong. The key "" counts sets with an unexplained error. */
  readonly counts = new Map<string, number>();
  /** The latest sets, by t_oe and t_op, with the fields that have been counted for each. */
  readonly recent = new Map<string, Set<string>>();
}

function reportFields(report: Reporter, bySatellite: readonly SatelliteResults[]): void {
  const comparisons = bySatellite.flatMap(({ samples }) => samples.map(({ comparison }) => comparison));
  const flags = FLAG_FIELDS.filter((name) => bySatellite.some(({ counts }) => counts.has(name)));
  for (const { fields: all, describe: describeCause } of [
    ...diagnose(comparisons),
    { fields: flags, describe: null },
  ]) {
    for (const { samples, counts } of bySatellite) {
      const fields = all.filter((name) => counts.has(name));
      const first = samples.find(({ comparison }) => fields.some((name) => comparison.wrongFields.includes(name)));
      if (!first) continue;
      const { found, expected, wrongFields } = first.comparison;
      const file = printable(first.comparison.file);
      const names = fields.filter((name) => wrongFields.includes(name));
      const format = (set: DataSet): string =>
        names.map((name) => formatField(name, set[name], fieldOf(name))).join("; ");
      const describe: Describe = () => [
        `in type ${first.clockType && fields[0] in clockBlock ? first.clockType : typeOf(fields[0])}, ${format(found)}`,
        `${format(expected)}, from ${file}`,
      ];
      const count = Math.max(...fields.map((name) => counts.get(name) ?? 0));
      report.fault(all.join(), first.subject, describe, { fields, count, diagnosis: describeCause?.(file) });
    }
  }
}

/** Reports data sets whose position or clock is wrong although no single field exceeds its limit. */
function reportPositionAndClock(report: Reporter, { samples, counts }: SatelliteResults): void {
  const first = samples.find(({ comparison }) => comparison.isUnexplained);
  if (!first) return;
  const { position, clock, secondsAhead, expected } = first.comparison;
  const file = printable(first.comparison.file);
  const alongTrack = Math.abs(secondsAhead) * meanMotion(expected, 0) * norm(positionAt(expected, 0));
  const seconds = `${Number(Math.abs(secondsAhead).toPrecision(3))} s ${secondsAhead > 0 ? "ahead of" : "behind"}`;
  const diagnosis =
    position > MAX_ERROR.position && alongTrack > position / 2
      ? `the satellite is ${seconds} its position in ${file}, as when t_oe is rounded to 300 s and m0 is left unchanged`
      : undefined;
  const describe: Describe = () => [
    `a position ${formatCount(Math.round(position))} m and a clock ${(clock * 1e9).toFixed(1)} ns from those in ${file}`,
    "at most 10 m and 15 ns",
  ];
  report.fault("outcome", first.subject, describe, { fields: [], count: counts.get(""), diagnosis });
}

function reportOtherSatellite(report: Reporter, frame: Frame, { found, expected, clock, file }: Comparison): void {
  const what = clock <= MAX_ERROR.clock ? "orbit and clock" : "orbit";
  const describe: Describe = () => [
    `the ${what} that ${printable(file)} gives for ${expected.sat}`,
    `${found.sat}'s own`,
  ];
  report.fault(OTHER_SATELLITE, frame, describe, {
    fields: [],
    diagnosis: `${found.sat} sends ${expected.sat}'s data`,
  });
}

export class DataSetCheck {
  private readonly bySatellite = new Map<string, SatelliteResults>();
  /** The latest data set on each channel. */
  private readonly latest = new Map<number, DataSet>();
  private readonly clockChanges = new ChangeDetector(maskOf(Object.values(clockBlock)));
  private readonly weekChanges = new ChangeDetector(maskOf([clockBlock.tOp, clockBlock.tOc, delaysAndIonosphere.wnOp]));

  constructor(
    private readonly reference: Reference,
    private readonly report: Reporter,
    private readonly coverage: Coverage,
  ) {}

  addSet(set: DataSet, frame: Frame): void {
    this.latest.set(channelOf(frame), set);
    this.check(set, frame);
  }

  /** A data set takes its clock from one message type, so the copies in the other types are compared here. */
  addClockBlock(frame: Frame): void {
    const set = this.latest.get(channelOf(frame));
    if (!set || readNumber(frame.bytes, clockBlock.tOc) !== set.epoch % WEEK) return;
    if (readNumber(frame.bytes, clockBlock.tOp) !== set.predicted % WEEK || !this.clockChanges.isNew(frame)) return;
    const values = CLOCK_BLOCK_FIELDS.map((name) => [name, readNumber(frame.bytes, fieldOf(name))] as const);
    if (values.some(([name, value]) => value !== set[name]))
      this.check({ ...set, ...Object.fromEntries(values) }, frame, frame.type);
  }

  /** Compares a type 30's WN_op, unless the simulator has a t_op of its own. */
  addPredictionWeek(frame: Frame, seconds: number): void {
    if (!this.weekChanges.isNew(frame)) return;
    const epoch = nearestOccurrence(readNumber(frame.bytes, clockBlock.tOc), seconds);
    const records = this.reference.setsNear(frame.satellite.name, epoch, 0).flatMap(({ record, file }) => {
      const { tOp, wnOp } = dataSetFields(record);
      return tOp === readNumber(frame.bytes, clockBlock.tOp) ? { wnOp, file } : [];
    });
    const mismatch = closest(records, ({ wnOp, file }) => compareFields(frame, delaysAndIonosphere, { wnOp }, file));
    if (mismatch) reportMismatch(this.report, "wnOp", frame, mismatch);
  }

  end(): void {
    reportFields(this.report, [...this.bySatellite.values()]);
    for (const results of this.bySatellite.values()) reportPositionAndClock(this.report, results);
  }

  private check(set: DataSet, frame: Frame, clockType?: number): void {
    const { reference, report, coverage } = this;
    const { figures } = reference;
    const results = this.bySatellite.get(set.sat) ?? new SatelliteResults();
    this.bySatellite.set(set.sat, results);
    const { recent, counts, samples } = results;
    const own = compare(set, reference);
    const other = own && own.position <= MAX_ERROR.position ? null : findOtherSatellite(set, reference);
    const comparison = own ?? other;
    const key = `${set.epoch} ${set.predicted}`;
    if (!recent.has(key)) figures[comparison ? "compared" : "notCompared"]++;
    const counted = recent.get(key) ?? new Set<string>();
    if (recent.set(key, counted).size > MAX_RECENT_SETS) recent.delete([...recent.keys()][0]);
    if (!comparison) {
      coverage.skip("ephemeris", [10, 11], "some have no record of their satellite near their t_oe");
      return;
    }
    report.checked = true;
    figures.largestPosition = Math.max(figures.largestPosition ?? 0, comparison.position);
    figures.largestClock = Math.max(figures.largestClock ?? 0, comparison.clock);
    if (other) {
      if (!counted.has(OTHER_SATELLITE)) reportOtherSatellite(report, frame, other);
      counted.add(OTHER_SATELLITE);
      return;
    }
    if (!comparison.isSameData || comparison.expected.isLegacy)
      coverage.skip("delays", [10, 30], "they need a CNAV record with the same t_oe");
    const wrong = [...comparison.wrongFields, ...(comparison.isUnexplained ? [""] : [])];
    const uncounted = wrong.filter((name) => !counted.has(name));
    if (uncounted.some((name) => samples.length < MAX_SAMPLES || !counts.has(name)))
      samples.push({ comparison, subject: frame.copy(), clockType });
    for (const name of uncounted) {
      counted.add(name);
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }
}
