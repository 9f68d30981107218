// The CSV columns of decoded messages. Programs read them by position, so the list is only ever appended to.
// biome-ignore-all format: one name per line would make the list hard to read

import { recordKeys } from "../messages/decode.js";
import type { Message } from "../messages/records.js";

type KeyOf<Row> = Row extends unknown ? keyof Row & string : never;
export type Columns<Row> = readonly KeyOf<Row>[];

export const DECODE_COLUMNS: Columns<Message | { gpsTime: string }> = [
  "sat", "signal", "type", "week", "tow", "alert", "wn", "l1Health", "l2Health", "l5Health", "tOp", "uraEd", "tOe",
  "deltaA", "aDot", "deltaN0", "deltaN0Dot", "m0", "e", "omega", "integrityFlag", "l2cPhasing", "omega0", "i0",
  "deltaOmegaDot", "i0Dot", "cis", "cic", "crs", "crc", "cus", "cuc", "wnA", "tOa", "almanacs", "tOpD", "tOd",
  "clockCorrections", "ephemerisCorrections", "text", "page", "uraNed0", "uraNed1", "uraNed2", "tOc", "af0", "af1",
  "af2", "tGd", "iscL1Ca", "iscL2C", "iscL5I5", "iscL5Q5", "alpha0", "alpha1", "alpha2", "alpha3", "beta0", "beta1",
  "beta2", "beta3", "wnOp", "tEop", "pmX", "pmXDot", "pmY", "pmYDot", "deltaUt1", "deltaUt1Dot", "convention", "a0",
  "a1", "a2", "deltaTLs", "tOt", "wnOt", "wnLsf", "dn", "deltaTLsf", "dataType", "tGgto", "wnGgto", "gnssId", "prnA",
  "deltaI", "omegaDot", "sqrtA", "almanacAf0", "almanacAf1", "wnIsm", "towIsm", "tCorrel", "bNom", "gammaNom", "rSat",
  "pConst", "mfd", "serviceLevel", "satelliteMask", "payload", "reserved", "hex", "listRank", "prn", "towCount",
  "ismCrc", "gpsTime", "mfdSat", "rConst", "mfdConst",
];

/** With `--type`, the types' own fields come in the order requested. Fields added after `gpsTime` stay last. */
export function decodeColumns(types: readonly number[] | undefined): readonly string[] {
  const all: readonly string[] = DECODE_COLUMNS;
  if (!types) return all;
  const trailerStart = all.indexOf("reserved");
  const appendedStart = all.indexOf("gpsTime") + 1;
  const requested = recordKeys(types, "qzss");
  return [
    ...requested.filter((key) => all.slice(0, trailerStart).includes(key)),
    ...all.slice(trailerStart, appendedStart),
    ...all.slice(appendedStart).filter((key) => requested.includes(key)),
  ];
}
