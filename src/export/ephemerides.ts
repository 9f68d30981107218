// A CSV table with one row for each data set, in metres, radians and seconds.

import { delayOrBlank } from "../formats/rinex/write-records.js";
import { inOrderOfStart } from "../input/first-times.js";
import { checkedReadOptions, type InputOptions, wantedSatellites } from "../input/options.js";
import { readInput } from "../input/read.js";
import { type Input, sourcesOf } from "../input/sources.js";
import { type FileSummary, requireMessages } from "../input/summary.js";
import { DataSetWatcher } from "../messages/data-set-watcher.js";
import { ACCURACY_FIELDS, CLOCK_FIELDS, DATA_SET_KEYS, type DataSet, DELAY_FIELDS } from "../messages/data-sets.js";
import { ORBIT_REFERENCES, SEMICIRCLE } from "../messages/orbit.js";
import { requireSatellite, systemOfName } from "../messages/satellite.js";
import { DataSetLog } from "../pointing/data-set-log.js";
import { carry, formatIso } from "../time/calendar.js";
import { fromSeconds } from "../time/gps-time.js";
import { DataError } from "../util/errors.js";

type Key = (typeof DATA_SET_KEYS)[number];
/** A value of NaN is an empty cell. */
type Column = readonly [name: string, value: (set: DataSet) => string | number];

const dateTime = (seconds: number): string => formatIso(carry(0, seconds), 0);
const plain = (key: Key): Column => [key, (set) => set[key]];
const radians = (key: Key): Column => [key, (set) => set[key] * SEMICIRCLE];
const delay = (key: Key): Column => [key, (set) => delayOrBlank(set[key]) ?? Number.NaN];
const cnavOnly = ([name, value]: Column): Column => [name, (set) => (set.isLegacy ? Number.NaN : value(set))];

/** Programs read the columns by position, so this list is only ever appended to. */
const COLUMNS: readonly Column[] = [
  ["sat", ({ sat }) => sat],
  ["toe", ({ epoch }) => dateTime(epoch)],
  ["week", ({ epoch }) => fromSeconds(epoch).week],
  ["tow", ({ epoch }) => fromSeconds(epoch).tow],
  ["message", ({ isLegacy }) => (isLegacy ? "LNAV" : "CNAV")],
  ["toc", ({ clockEpoch }) => dateTime(clockEpoch)],
  cnavOnly(["top", ({ predicted }) => dateTime(predicted)]),
  ["sent", ({ sent }) => dateTime(sent)],
  ["a", ({ sat, deltaA }) => ORBIT_REFERENCES.semiMajorAxis[systemOfName(sat)] + deltaA],
  plain("aDot"),
  plain("e"),
  ...(["i0", "i0Dot", "omega0"] as const).map(radians),
  ["omegaDot", ({ deltaOmegaDot }) => (ORBIT_REFERENCES.nodeRate + deltaOmegaDot) * SEMICIRCLE],
  ...(["omega", "m0", "deltaN0", "deltaN0Dot"] as const).map(radians),
  ...(["cuc", "cus", "crc", "crs", "cic", "cis", ...CLOCK_FIELDS] as const).map(plain),
  ...DELAY_FIELDS.map(delay),
  plain("l1Health"),
  ...(["l2Health", "l5Health", "alert", "integrityFlag", "l2cPhasing"] as const).map(plain).map(cnavOnly),
  ...ACCURACY_FIELDS.map(plain),
  ["ura", ({ legacyUra }) => legacyUra],
];

/** Above the rounding of a RINEX number, and below one bit of M0, e and af0. */
const COPY_TOLERANCE = 1e-11;

/** Compares values as well as times, since LNAV has no t_op, and a file that disagrees must not hide another's row. */
function isCopy(set: DataSet, known: DataSet): boolean {
  return (
    set.isLegacy === known.isLegacy &&
    (set.isLegacy === 1 || set.predicted === known.predicted) &&
    (["m0", "e", "af0", "l1Health", "l2Health", "l5Health"] as const).every(
      (key) => Math.abs(set[key] - known[key]) < COPY_TOLERANCE,
    )
  );
}

/** Orders by the time sent. The values break a tie, so that the order of the files doesn't. */
function compareSent(a: DataSet, b: DataSet): number {
  return DATA_SET_KEYS.reduce((order, key) => order || a[key] - b[key] || 0, a.sent - b.sent);
}

/** A copy with group delays replaces one without; otherwise the first one sent is kept. */
function shouldReplace(set: DataSet, known: DataSet): boolean {
  return (Number(Number.isNaN(known.tGd)) - Number(Number.isNaN(set.tGd)) || compareSent(known, set)) > 0;
}

function* csvLines(sets: DataSetLog): Generator<string> {
  yield `${COLUMNS.map(([name]) => name).join()}\n`;
  for (const sat of sets.satellites) {
    for (const set of sets.setsOf(sat).sort((a, b) => a.epoch - b.epoch || compareSent(a, b))) {
      const values = COLUMNS.map(([, value]) => value(set));
      yield `${values.map((value) => (Number.isNaN(value) ? "" : value)).join()}\n`;
    }
  }
}

/** Reads the input, and then yields the table a line at a time, so that its text is never all in memory. */
export async function exportEphemerisLines(input: Input, given: InputOptions): Promise<Iterable<string>> {
  const options = { ...given, wantsOrbits: true };
  const wanted = wantedSatellites(options);
  const watcher = new DataSetWatcher();
  const sets = new DataSetLog(shouldReplace, [], isCopy);
  const summaries: FileSummary[] = [];
  // A data set's messages may lie in two files, so the files are read in time order.
  for await (const items of readInput(await inOrderOfStart(sourcesOf(input), options), options)) {
    for (const item of items) {
      const set = item.kind === "frame" ? watcher.add(item) : item.kind === "EPH" && item.set;
      if (set && (!wanted || wanted.has(requireSatellite(set.sat)))) sets.add(set);
      else if (item.kind === "end-of-file") summaries.push(item.summary);
    }
  }
  if (sets.satellites.length > 0) return csvLines(sets);
  requireMessages(summaries);
  const message =
    "no complete data set: one needs a type 10, a type 11 and one of types 30-37 in a known week, or an ephemeris in RINEX";
  throw new DataError("", { reasons: [{ kind: "no-data-set", message }] });
}

/**
 * A CSV table of the input's ephemerides, from messages or RINEX: one row for each data set, by satellite and t_oe.
 * Throws `DataError` if there is none.
 */
export async function exportEphemerides(input: Input, options: InputOptions = {}): Promise<string> {
  return [...(await exportEphemerisLines(input, checkedReadOptions(options)))].join("");
}
