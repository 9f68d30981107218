// The layouts of RINEX 4.02 navigation records. Every line is 80 columns; a null is a blank field.

import type { DataSet } from "../../messages/data-sets.js";
import { ORBIT_REFERENCES, SEMICIRCLE } from "../../messages/orbit.js";
import { systemOfName } from "../../messages/satellite.js";
import { NO_DELAY } from "../../messages/tables.js";
import type { EopValues } from "../../messages/value-records.js";
import { carry, formatIso } from "../../time/calendar.js";
import { modulo, WEEK } from "../../time/gps-time.js";
import type { LeapSecond } from "../../time/utc.js";
import { INDENT, NUMBER_WIDTH } from "./read-records.js";

type Cell = number | string | null;

/** The contents of an STO record. Times are in seconds since the GPS epoch. */
export interface UtcOffset {
  readonly sat: string;
  readonly epoch: number;
  readonly sent: number;
  readonly uploaded: number;
  readonly a0: number;
  readonly a1: number;
  readonly a2: number;
  /** Null if the source gave only Δt_LS, or no leap-second data at all. */
  readonly leap: LeapSecond | null;
}

function cell(value: Cell): string {
  if (typeof value !== "number") return (value ?? "").padEnd(NUMBER_WIDTH);
  return value
    .toExponential(12)
    .replace(/e([+-])(\d)$/, "e$10$2")
    .toUpperCase()
    .padStart(NUMBER_WIDTH);
}

function epochOf(seconds: number): string {
  return formatIso(carry(0, seconds), 0).replace(/[-T:]/g, " ");
}

function record(title: string, rows: Cell[][], prefix = ""): string {
  const lines = rows.map(
    (row, index) =>
      (index === 0 ? prefix : "").padEnd(INDENT) + [0, 1, 2, 3].map((at) => cell(row[at] ?? null)).join(""),
  );
  return `> ${title}\n${lines.join("\n")}\n`;
}

/** A transmission time counts from the start of its epoch's week, so it may be negative. */
function transmissionTime(epoch: number, sent: number): number {
  return sent - epoch + modulo(epoch, WEEK);
}

export function eopRecord(sat: string, eop: EopValues, epoch: number, sent: number): string {
  return record(`EOP ${sat} CNVX`, [
    [epochOf(epoch), eop.pmX, eop.pmXDot, 0],
    [null, eop.pmY, eop.pmYDot, 0],
    [transmissionTime(epoch, sent), eop.deltaUt1, eop.deltaUt1Dot, 0],
  ]);
}

export function stoRecord({ sat, epoch, sent, a0, a1, a2 }: UtcOffset): string {
  const [offset, laboratory] = systemOfName(sat) === "gps" ? ["GPUT", "USNO"] : ["QZUT", "NICT"];
  return record(`STO ${sat} CNVX`, [
    [epochOf(epoch), ` ${offset}`, null, ` UTC(${laboratory})`],
    [transmissionTime(epoch, sent), a0, a1, a2],
  ]);
}

/** An ionosphere model, with its terms in the order of `IONOSPHERE_TERMS`. */
export function ionRecord(sat: string, type: number, terms: readonly number[], sent: number): string {
  const area = systemOfName(sat) === "gps" ? "" : type === 61 ? " JAPN" : " WIDE";
  return record(`ION ${sat} CNVX${area}`, [[epochOf(sent), ...terms.slice(0, 3)], terms.slice(3, 7), terms.slice(7)]);
}

export function delayOrBlank(delay: number): number | null {
  return Number.isNaN(delay) || delay === NO_DELAY ? null : delay;
}

export function ephemerisRecord(set: DataSet): string {
  const { sat, epoch, predicted } = set;
  const semiMajorAxis = ORBIT_REFERENCES.semiMajorAxis[systemOfName(sat)] + set.deltaA;
  const nodeRate = ORBIT_REFERENCES.nodeRate + set.deltaOmegaDot;
  const health = 4 * set.l1Health + 2 * set.l2Health + set.l5Health;
  const flags = set.integrityFlag + 2 * set.l2cPhasing + 4 * set.alert;
  const rows = [
    [epochOf(epoch), set.af0, set.af1, set.af2],
    [set.aDot, set.crs, set.deltaN0 * SEMICIRCLE, set.m0 * SEMICIRCLE],
    [set.cuc, set.e, set.cus, Math.sqrt(semiMajorAxis)],
    [modulo(predicted, WEEK), set.cic, set.omega0 * SEMICIRCLE, set.cis],
    [set.i0 * SEMICIRCLE, set.crc, set.omega * SEMICIRCLE, nodeRate * SEMICIRCLE],
    [set.i0Dot * SEMICIRCLE, set.deltaN0Dot * SEMICIRCLE, set.uraNed0, set.uraNed1],
    [set.uraEd, health, delayOrBlank(set.tGd), set.uraNed2],
    [set.iscL1Ca, set.iscL2C, set.iscL5I5, set.iscL5Q5].map(delayOrBlank),
    [transmissionTime(epoch, set.sent), Math.floor(predicted / WEEK), flags],
  ];
  return record(`EPH ${sat} CNAV`, rows, sat);
}
