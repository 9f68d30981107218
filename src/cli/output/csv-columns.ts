// Each command's CSV columns. Programs read them by position, so a list is only ever appended to.
// biome-ignore-all format: one name per line would make these lists hard to read

import type { Difference } from "../../diff/diff.js";
import type { ExplainedField } from "../../explain/fields.js";
import type { Columns } from "../../export/decode-columns.js";
import type { FileSummary } from "../../input/summary.js";
import type { Message } from "../../messages/records.js";
import type { SatelliteState } from "../../pointing/orbits.js";
import type { Pointing } from "../../pointing/star.js";
import type { ReplayEvent } from "../../replay/events.js";
import type { Finding } from "../../validate/findings.js";
import type { OrientationRow } from "./orientation-rows.js";

export const EXPLAIN_COLUMNS: Columns<Message | ExplainedField> = [
  "sat", "signal", "type", "week", "tow", "alert", "name", "start", "width", "bits", "raw", "scale", "value", "unit",
  "meaning",
];

export const INFO_COLUMNS: Columns<FileSummary> = [
  "file", "format", "gzip", "messages", "rejected", "satellites", "signals", "types", "conventions", "first", "last",
  "skipped", "problem", "symbols",
];

export const UT1_COLUMNS: Columns<OrientationRow | { matrix: unknown }> = [
  "week", "tow", "utc", "ut1", "ut1SecondOfDay", "ut1MinusGps", "ut1MinusUtc", "xp", "yp", "era", "gmst", "sat",
  "pairing", "convention", "ut1MinusIers", "xpMinusIers", "ypMinusIers", "matrix", "age", "ut1Bound", "poleBound",
  "agreeing", "notices", "status", "ut1Protection", "poleProtection",
];

export const REPLAY_COLUMNS: Columns<ReplayEvent> = [
  "event", "week", "tow", "utc", "ut1", "ut1SecondOfDay", "ut1MinusGps", "ut1MinusUtc", "xp", "yp", "era", "gmst",
  "sat", "pairing", "convention", "age", "seconds", "date", "deltaTLs", "deltaTLsf", "ut1Bound", "poleBound",
  "agreeing", "notices", "status", "ut1Protection", "poleProtection",
];

export const ORBIT_COLUMNS: Columns<SatelliteState> = [
  "sat", "week", "tow", "frame", "x", "y", "z", "vx", "vy", "vz", "clock", "azimuth", "elevation", "range", "age",
  "ut1Bound", "poleBound", "notices", "status", "ut1Protection", "poleProtection",
];

export const POINT_COLUMNS: Columns<Pointing> = [
  "week", "tow", "utc", "azimuth", "elevation", "hourAngle", "declination", "siderealTime", "sat", "age", "ut1Bound",
  "poleBound", "agreeing", "notices", "status", "ut1Protection", "poleProtection",
];

export const VALIDATE_COLUMNS: Columns<Finding> = [
  "rule", "severity", "sat", "week", "tow", "count", "file", "unit", "at", "found", "expected", "kind", "fields",
  "diagnosis",
];

export const DIFF_COLUMNS: Columns<Difference> = [
  "kind", "sat", "signal", "week", "tow", "type", "fields", "whereA", "whereB",
];

/** The columns without the given groups. A group that is `false` removes nothing. */
export function without<Key extends string>(columns: readonly Key[], ...groups: (readonly Key[] | false)[]): Key[] {
  return columns.filter((key) => !groups.some((group) => group !== false && group.includes(key)));
}
