// Which fields of a message a finding is about, so that the page can point at them.

import { definitionOf } from "../messages/catalogue.js";
import type { System } from "../messages/satellite.js";
import { clock, header } from "../messages/tables.js";
import type { Finding } from "../validate/findings.js";

type Names = readonly string[];

const EOP_OFFSET = { ut1: ["deltaUt1", "deltaUt1Dot"], pole: ["pmX", "pmXDot", "pmY", "pmYDot"] };
const LEAP_SECOND = ["wnLsf", "dn", "deltaTLsf"];

/** By rule, then by kind; "*" stands for the other kinds. A rule that is not listed is about no particular field. */
const FIELDS: Readonly<Record<string, Readonly<Record<string, Names>>>> = {
  prn: { "*": ["prn"] },
  tow: { "*": ["tow"] },
  gap: { "*": ["tow"] },
  week: { WN_a: ["wnA"], WN_GGTO: ["wnGgto"], "*": ["wn"] },
  range: {
    lsf: ["deltaTLs", "deltaTLsf"],
    epoch: ["tOt", "wnOt"],
    ut1: ["deltaUt1"],
    "the almanac's e": ["e"],
    "the almanac's √A": ["sqrtA"],
    "the almanac's rate of right ascension": ["omegaDot"],
  },
  "data-set": { t_op: ["tOp"], "*": ["tOe", "tOc"] },
  "eop-epoch": { "*": ["tEop", "tOt"] },
  "eop-leap": { "*": ["deltaUt1"] },
  "eop-jump": EOP_OFFSET,
  iers: EOP_OFFSET,
  "eop-age": { "*": ["tEop"] },
  convention: { "*": ["deltaUt1"] },
  "unknown-type": { "*": ["type"] },
  alert: { alert: ["alert"], accuracy: ["uraEd", "uraNed0"] },
  "default-message": { alert: ["alert"] },
  "leap-date": { "*": ["wnLsf", "dn"] },
  "stale-leap": { "*": ["deltaTLs"] },
  "leap-count": { "*": ["deltaTLs"] },
  "leap-disputed": { "*": LEAP_SECOND },
  "utc-offset": { "*": ["a0", "a1", "a2"] },
  "wn-op": { ahead: ["tOp", "wnOp"], "*": ["wnOp"] },
  "orbit-jump": { clock: ["af0", "af1", "af2"] },
  implausible: { inclination: ["i0"], "node-rate": ["deltaOmegaDot"] },
};

/** The names of the fields at fault, as in `decode`. */
export function faultyFields({ rule, kind = "", fields }: Pick<Finding, "rule" | "kind" | "fields">): Names {
  // The other kinds of `range` are the names of their fields.
  return fields ?? FIELDS[rule]?.[kind] ?? FIELDS[rule]?.["*"] ?? (rule === "range" ? [kind] : []);
}

/** Whether the field at `path` is one of `names`, or lies in a list or group that is. */
export function isNamed(path: string, names: Names): boolean {
  return names.includes(path) || names.includes(path.split(/[[.]/)[0]);
}

/** Whether messages of this type carry a field that the finding is about. */
export function carriesFault(
  type: number,
  system: System,
  finding: Pick<Finding, "rule" | "kind" | "fields">,
): boolean {
  const names = faultyFields(finding);
  // The midi almanac shares names such as `e` and `omega0` with the ephemeris.
  const isOnEphemeris = finding.rule === "reference" && finding.kind !== "almanac";
  const paths =
    type === 37 && isOnEphemeris ? Object.keys(clock) : definitionOf(type, system).leaves.map(({ path }) => path);
  return [...Object.keys(header), ...paths].some((path) => isNamed(path, names));
}
