import type { DataSet } from "../../messages/data-sets.js";
import type { Frame, InputLocation } from "../../messages/frame.js";
import { meanMotion, positionAt } from "../../pointing/ephemeris.js";
import { norm } from "../../pointing/matrix.js";
import { formatGps, fromSeconds, modulo } from "../../time/gps-time.js";
import { formatCount, printable } from "../../util/text.js";
import { type Comparison, compare, type FieldName, fieldOf, OUTCOME_LIMITS, typeOf } from "../reference/compare.js";
import { HeaderCheck } from "../reference/header-check.js";
import { diagnose, rawOf } from "../reference/mistakes.js";
import type { Reference } from "../reference/reference.js";
import type { Describe, Reporter, Rule } from "./rule.js";

/** So many wrong data sets of each satellite are kept to tell the mistake by, besides those that show a new field. */
const KEPT_FOR_DIAGNOSIS = 4;
/** A set comes again only while it, or the next one, is being sent. */
const REMEMBERED_SETS = 8;

interface Kept {
  readonly comparison: Comparison;
  readonly subject: Frame;
}

/** One satellite's data sets so far. */
class Tally {
  readonly kept: Kept[] = [];
  /** How many sets had each field wrong; under "", how many were wrong with no field past its limit. */
  readonly counts = new Map<string, number>();
  /** The latest sets, by t_oe and t_op, with the fields that have been counted for each. */
  readonly recent = new Map<string, Set<string>>();
}

function shown(set: DataSet, name: FieldName): string {
  const { unit, width } = fieldOf(name);
  const raw = Math.round(rawOf(set, name));
  const bits = modulo(raw, 2 ** width)
    .toString(2)
    .padStart(width, "0");
  return `${name} ${Number(set[name].toPrecision(10))}${unit && ` ${unit}`} (raw ${raw}, bits ${bits})`;
}

function reportFields(report: Reporter, tallies: readonly Tally[]): void {
  const comparisons = tallies.flatMap(({ kept }) => kept.map(({ comparison }) => comparison));
  for (const { fields: all, sentence } of diagnose(comparisons)) {
    for (const { kept, counts } of tallies) {
      const fields = all.filter((name) => counts.has(name));
      const first = kept.find(({ comparison }) => fields.some((name) => comparison.wrong.includes(name)));
      if (!first) continue;
      const { found, expected, wrong } = first.comparison;
      const file = printable(first.comparison.file);
      const listed = (set: DataSet): string =>
        fields
          .filter((name) => wrong.includes(name))
          .map((name) => shown(set, name))
          .join("; ");
      const describe: Describe = () => [
        `in type ${typeOf(fields[0])}, ${listed(found)}`,
        `${listed(expected)}, by ${file}`,
      ];
      const count = Math.max(...fields.map((name) => counts.get(name) ?? 0));
      report.fault(all.join(), first.subject, describe, { fields, count, diagnosis: sentence?.(file) });
    }
  }
}

/** Sets that are too far from their records although no one field is past its limit. */
function reportOutcomes(report: Reporter, { kept, counts }: Tally): void {
  const first = kept.find(({ comparison }) => comparison.wrong.length === 0);
  if (!first) return;
  const { position, clock, ahead, expected } = first.comparison;
  const file = printable(first.comparison.file);
  const alongTrack = Math.abs(ahead) * meanMotion(expected, 0) * norm(positionAt(expected, 0));
  const seconds = `${Number(Math.abs(ahead).toPrecision(3))} s ${ahead > 0 ? "ahead of" : "behind"}`;
  const diagnosis =
    position > OUTCOME_LIMITS.position && alongTrack > position / 2
      ? `the satellite is ${seconds} its place in ${file}, as when t_oe is rounded to 300 s and m0 is left unchanged`
      : undefined;
  const describe: Describe = () => [
    `a position ${formatCount(Math.round(position))} m and a clock ${(clock * 1e9).toFixed(1)} ns from those in ${file}`,
    "at most 10 m and 15 ns",
  ];
  report.fault("outcome", first.subject, describe, { fields: [], count: counts.get(""), diagnosis });
}

function reportNothingCompared(report: Reporter, { files, figures }: Reference, location: InputLocation): void {
  const first = Math.min(...files.map((file) => file.first));
  const last = Math.max(...files.map((file) => file.last));
  const found =
    files.length === 0
      ? "the files to check against have no GPS or QZSS ephemeris"
      : figures.notCompared === 0
        ? "the log has no whole data set with a known week"
        : `no data set has a record of its satellite near it; the records' t_oe run from ${formatGps(fromSeconds(first))} to ${formatGps(fromSeconds(last))}`;
  const subject = { satellite: null, week: null, tow: null, location };
  report.fault("nothing-compared", subject, () => [found, "a data set and a record to compare"], { fields: [] });
}

export const againstInput: Rule = {
  name: "reference",
  severity: "error",
  needs: "the simulator's RINEX input, given with --against",
  open(report, { reference }) {
    if (!reference) return {};
    const { figures } = reference;
    const headers = new HeaderCheck(reference);
    const tallies = new Map<string, Tally>();
    let firstFile: string | undefined;
    return {
      types: [30, 33, 61],
      frame: (frame) => headers.add(frame),
      file({ file }): void {
        firstFile ??= file;
      },
      dataSet(set, frame): void {
        const tally = tallies.get(set.sat) ?? new Tally();
        tallies.set(set.sat, tally);
        const { recent, counts, kept } = tally;
        const comparison = compare(set, reference);
        const key = `${set.epoch} ${set.predicted}`;
        if (!recent.has(key)) figures[comparison ? "compared" : "notCompared"]++;
        const counted = recent.get(key) ?? new Set<string>();
        if (recent.set(key, counted).size > REMEMBERED_SETS) recent.delete([...recent.keys()][0]);
        if (!comparison) return;
        report.checked = true;
        figures.largestPosition = Math.max(figures.largestPosition ?? 0, comparison.position);
        figures.largestClock = Math.max(figures.largestClock ?? 0, comparison.clock);
        if (comparison.isRight) return;
        const fresh = (comparison.wrong.length > 0 ? comparison.wrong : [""]).filter((name) => !counted.has(name));
        if (fresh.some((name) => kept.length < KEPT_FOR_DIAGNOSIS || !counts.has(name)))
          kept.push({ comparison, subject: frame.copy() });
        for (const name of fresh) {
          counted.add(name);
          counts.set(name, (counts.get(name) ?? 0) + 1);
        }
      },
      end(): void {
        reportFields(report, [...tallies.values()]);
        for (const tally of tallies.values()) reportOutcomes(report, tally);
        if (figures.compared > 0) headers.check(report);
        else reportNothingCompared(report, reference, { file: firstFile ?? "input", unit: "byte", at: 0 });
      },
    };
  },
};
