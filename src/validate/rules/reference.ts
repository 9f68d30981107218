import type { DataSet } from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import { meanMotion, positionAt } from "../../pointing/ephemeris.js";
import { norm } from "../../pointing/matrix.js";
import { formatGps, fromSeconds, modulo } from "../../time/gps-time.js";
import { formatCount, printable } from "../../util/text.js";
import { fileSubject, type Subject } from "../majority.js";
import { type Comparison, compare, type FieldName, fieldOf, MAX_ERROR, typeOf } from "../reference/compare.js";
import { HeaderCheck } from "../reference/header-check.js";
import { diagnose, rawOf } from "../reference/mistakes.js";
import type { Reference } from "../reference/reference.js";
import type { Describe, Reporter, Rule } from "./rule.js";

/** Wrong data sets kept per satellite for diagnosis. One with a newly wrong field is kept even past this limit. */
const MAX_SAMPLES = 4;
/** A data set repeats only while it or the next one is on air, so only a few need to be remembered. */
const MAX_RECENT_SETS = 8;

interface Sample {
  readonly comparison: Comparison;
  readonly subject: Frame;
}

/** The results so far for one satellite. */
class SatelliteResults {
  readonly samples: Sample[] = [];
  /** For each field, the number of data sets that had it wrong. The key "" counts wrong sets with no wrong field. */
  readonly counts = new Map<string, number>();
  /** The latest sets, by t_oe and t_op, with the fields that have been counted for each. */
  readonly recent = new Map<string, Set<string>>();
}

function formatField(set: DataSet, name: FieldName): string {
  const { unit, width } = fieldOf(name);
  const raw = Math.round(rawOf(set, name));
  const unsigned = modulo(raw, 2 ** width);
  const bits = unsigned.toString(2).padStart(width, "0");
  return `${name} ${Number(set[name].toPrecision(10))}${unit && ` ${unit}`} (raw ${raw}, bits ${bits})`;
}

function reportFields(report: Reporter, bySatellite: readonly SatelliteResults[]): void {
  const comparisons = bySatellite.flatMap(({ samples }) => samples.map(({ comparison }) => comparison));
  for (const { fields: all, describe: describeCause } of diagnose(comparisons)) {
    for (const { samples, counts } of bySatellite) {
      const fields = all.filter((name) => counts.has(name));
      const first = samples.find(({ comparison }) => fields.some((name) => comparison.wrongFields.includes(name)));
      if (!first) continue;
      const { found, expected, wrongFields } = first.comparison;
      const file = printable(first.comparison.file);
      const names = fields.filter((name) => wrongFields.includes(name));
      const format = (set: DataSet): string => names.map((name) => formatField(set, name)).join("; ");
      const describe: Describe = () => [
        `in type ${typeOf(fields[0])}, ${format(found)}`,
        `${format(expected)}, from ${file}`,
      ];
      const count = Math.max(...fields.map((name) => counts.get(name) ?? 0));
      report.fault(all.join(), first.subject, describe, { fields, count, diagnosis: describeCause?.(file) });
    }
  }
}

/** Reports data sets whose position or clock is wrong although no single field exceeds its limit. */
function reportPositionAndClock(report: Reporter, { samples, counts }: SatelliteResults): void {
  const first = samples.find(({ comparison }) => comparison.wrongFields.length === 0);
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

function reportNothingCompared(report: Reporter, { files, figures }: Reference, subject: Subject): void {
  let found = "the log has no complete data set with a known week";
  if (files.length === 0) found = "the files to check against have no GPS or QZSS ephemeris";
  else if (figures.notCompared > 0) {
    const first = formatGps(fromSeconds(Math.min(...files.map((file) => file.first))));
    const last = formatGps(fromSeconds(Math.max(...files.map((file) => file.last))));
    found = `no data set has a record of its satellite near it; the records' t_oe run from ${first} to ${last}`;
  }
  report.fault("nothing-compared", subject, () => [found, "a data set and a record to compare"], { fields: [] });
}

export const referenceRule: Rule = {
  name: "reference",
  severity: "error",
  needs: "the simulator's RINEX input, given with --against",
  open(report, { reference }) {
    if (!reference) return {};
    const { figures } = reference;
    const headers = new HeaderCheck(reference);
    const bySatellite = new Map<string, SatelliteResults>();
    let firstFile: string | undefined;
    return {
      types: [30, 33, 61],
      frame: (frame) => headers.add(frame),
      file({ file }): void {
        firstFile ??= file;
      },
      dataSet(set, frame): void {
        const results = bySatellite.get(set.sat) ?? new SatelliteResults();
        bySatellite.set(set.sat, results);
        const { recent, counts, samples } = results;
        const comparison = compare(set, reference);
        const key = `${set.epoch} ${set.predicted}`;
        if (!recent.has(key)) figures[comparison ? "compared" : "notCompared"]++;
        const counted = recent.get(key) ?? new Set<string>();
        if (recent.set(key, counted).size > MAX_RECENT_SETS) recent.delete([...recent.keys()][0]);
        if (!comparison) return;
        report.checked = true;
        figures.largestPosition = Math.max(figures.largestPosition ?? 0, comparison.position);
        figures.largestClock = Math.max(figures.largestClock ?? 0, comparison.clock);
        if (comparison.isCorrect) return;
        const wrong = comparison.wrongFields.length > 0 ? comparison.wrongFields : [""];
        const uncounted = wrong.filter((name) => !counted.has(name));
        if (uncounted.some((name) => samples.length < MAX_SAMPLES || !counts.has(name)))
          samples.push({ comparison, subject: frame.copy() });
        for (const name of uncounted) {
          counted.add(name);
          counts.set(name, (counts.get(name) ?? 0) + 1);
        }
      },
      end(): void {
        reportFields(report, [...bySatellite.values()]);
        for (const results of bySatellite.values()) reportPositionAndClock(report, results);
        if (figures.compared > 0) headers.check(report);
        else reportNothingCompared(report, reference, fileSubject(firstFile));
      },
    };
  },
};
