import { hasClock } from "../../messages/catalogue.js";
import { formatGps, fromSeconds } from "../../time/gps-time.js";
import { fileSubject, type Subject } from "../majority.js";
import { ReferenceAlmanacCheck } from "../reference/almanac-check.js";
import { Coverage } from "../reference/coverage.js";
import { DataSetCheck } from "../reference/data-set-check.js";
import { EopCheck } from "../reference/eop-check.js";
import { HeaderCheck } from "../reference/header-check.js";
import type { Reference } from "../reference/reference.js";
import type { Reporter, Rule } from "./rule.js";

const ALMANAC_TYPES = [12, 31, 37];
const COMPARED_TYPES = [10, 11, 30, 32, 33, 61, ...ALMANAC_TYPES];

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

/** Notes the message types that no record determines, and the records that no message of the log carries. */
function skipUnpaired(coverage: Coverage, { eop, utc, ionospheres }: Reference, types: ReadonlySet<number>): void {
  const others = [...types].filter((type) => !COMPARED_TYPES.includes(type));
  coverage.skip("other", others, "no record determines what they carry, apart from a clock block");
  for (const [kind, type, isInFiles] of [
    ["ionosphere", 30, ionospheres.some(({ area }) => area === "wide")],
    ["japan-ionosphere", 61, ionospheres.some(({ area }) => area === "japan")],
    ["eop", 32, eop.length > 0],
    ["utc", 33, utc.length > 0],
  ] as const)
    if (isInFiles && !types.has(type)) coverage.skip(kind, [type], "the log has none");
}

export const referenceRule: Rule = {
  name: "reference",
  severity: "error",
  needs: "the simulator's RINEX input, given with --against",
  open(report, { reference }) {
    if (!reference) return {};
    const coverage = new Coverage();
    const sets = new DataSetCheck(reference, report, coverage);
    const headers = new HeaderCheck(reference, report, coverage);
    const eop = new EopCheck(reference, report, coverage);
    const almanacs = new ReferenceAlmanacCheck(reference, report, coverage);
    const types = new Set<number>();
    let firstFile: string | undefined;
    return {
      frame(frame): void {
        const { type, seconds, satellite } = frame;
        if (type === 10 || type === 11 || frame.listRank > 1 || frame.prnField !== satellite.number) return;
        types.add(type);
        if (seconds === null) {
          coverage.skip("other", [type], "their week is unknown");
          return;
        }
        if (type === 30) sets.addPredictionWeek(frame, seconds);
        else if (hasClock(type, satellite.system)) sets.addClockBlock(frame);
        if (type === 30 || (type === 61 && satellite.system === "qzss")) headers.addIonosphere(frame);
        else if (type === 32) eop.add(frame, seconds);
        else if (type === 33) headers.addUtc(frame, seconds);
        else if (ALMANAC_TYPES.includes(type)) almanacs.add(frame, seconds);
      },
      file({ file }): void {
        firstFile ??= file;
      },
      dataSet: (set, frame) => sets.addSet(set, frame),
      end(): void {
        sets.end();
        // Files with ephemerides of which none applies are the wrong files, so their headers mean nothing.
        if (reference.figures.compared > 0 || (reference.files.length === 0 && eop.hasCompared)) headers.end();
        else reportNothingCompared(report, reference, fileSubject(firstFile));
        skipUnpaired(coverage, reference, types);
        reference.figures.skipped = coverage.list();
      },
    };
  },
};
