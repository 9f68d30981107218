import { type EopResult, type Status, uncertaintyOf } from "../../eop/evaluate.js";
import type { Pair, Pairing } from "../../eop/pair.js";
import type { IersDifference } from "../../iers/table.js";
import { GPS_TIME, numberColumn, type RowColumn, SATELLITE, UTC_TIME } from "./columns.js";

export type OrientationRow = EopResult & { readonly [Key in keyof IersDifference]?: number | null };

const number = numberColumn<OrientationRow>;
const TIME_COLUMNS = [{ ...GPS_TIME, dropOrder: 2 }, UTC_TIME];
const UT1: RowColumn<OrientationRow> = { title: "UT1", cell: ({ ut1 }) => ut1.slice(11, -2) };
const UT1_MINUS_UTC = { ...number("UT1-UTC", "s", "ut1MinusUtc", 6), width: 9 };
const BOUND: RowColumn<OrientationRow> = {
  title: "bound",
  unit: "ms",
  dropOrder: 8,
  alignRight: true,
  cell: (row) => (1000 * uncertaintyOf(row).ut1).toFixed(1),
};
export const STATUS: RowColumn<{ status?: Status }> = {
  title: "status",
  width: 11,
  dropOrder: 7,
  cell: ({ status }) => status ?? "-",
};
const SOURCE = { ...SATELLITE, dropOrder: 5 };
const POLE = [
  { ...number("xp", "arcsec", "xp", 5), dropOrder: 4 },
  { ...number("yp", "arcsec", "yp", 5), dropOrder: 4 },
];

export const ORIENTATION_COLUMNS = [
  ...TIME_COLUMNS,
  UT1,
  UT1_MINUS_UTC,
  { ...number("UT1-GPS", "s", "ut1MinusGps", 6), dropOrder: 1 },
  ...POLE,
  SOURCE,
  BOUND,
  STATUS,
];
export const IERS_COLUMNS = [
  ...TIME_COLUMNS,
  { ...UT1_MINUS_UTC, dropOrder: 6 },
  ...POLE,
  SOURCE,
  number("dUT1", "ms", "ut1MinusIers", 3, 1000),
  number("dxp", "mas", "xpMinusIers", 2, 1000),
  number("dyp", "mas", "ypMinusIers", 2, 1000),
  BOUND,
  STATUS,
];

const PAIRING_WORDS: Readonly<Record<Pairing, string>> = {
  upload: "of one upload",
  epoch: "of one epoch",
  loose: "of different epochs",
};

export function describePair({ pairing, convention }: Pick<Pair, "pairing" | "convention">): string {
  return `types 32 and 33 ${PAIRING_WORDS[pairing]}, with ${convention.toUpperCase()} in type 32`;
}
