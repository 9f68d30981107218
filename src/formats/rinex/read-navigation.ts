// Parses ephemerides, ionosphere models and UTC offsets in RINEX 2, 3 and 4. Invalid records throw `DamagedRecord`.

import type { DataSet } from "../../messages/data-sets.js";
import type { InputLocation } from "../../messages/frame.js";
import { ORBIT_REFERENCES, SEMICIRCLE } from "../../messages/orbit.js";
import type { Satellite, System } from "../../messages/satellite.js";
import { IONOSPHERE_TERMS } from "../../messages/tables.js";
import type { NavigationRecord } from "../../messages/value-records.js";
import { uploadTime } from "../../messages/week.js";
import { nearestOccurrence, WEEK } from "../../time/gps-time.js";
import { counted } from "../../util/text.js";
import type { ValueName } from "./ranges.js";
import {
  DamagedRecord,
  fortranNumber,
  INDENT,
  inRange,
  NUMBER_WIDTH,
  numberAt,
  optional,
  parseEpoch,
  required,
  sentAt,
} from "./read-records.js";

export const EPHEMERIS_LINES = { LNAV: 8, CNAV: 9 };
const NONE = Number.NaN;
/** The LNAV health bits that cover L1 C/A and the data. QZSS also sets bits for signals that it doesn't transmit. */
const LEGACY_HEALTH_BITS = { gps: 0b111111, qzss: 0b100000 };

export function parseEphemeris(
  { name: sat, system }: Satellite,
  type: keyof typeof EPHEMERIS_LINES,
  lines: readonly string[],
): DataSet {
  // A record with no system letter is one column narrower. The header's version doesn't reliably say which it is.
  const indent = /^[ \d]\d /.test(lines[0]) ? INDENT - 1 : INDENT;
  const value = (line: number, column: number, name: ValueName): number => required(lines[line], column, name, indent);
  const valueOrNone = (line: number, column: number, name: ValueName): number =>
    optional(lines[line], column, name, indent) ?? NONE;
  const bits = (line: number, column: number, name: string): number => {
    const number = numberAt(lines[line], column, indent) ?? 0;
    if (!Number.isInteger(number)) throw new DamagedRecord(`the record's ${name} is ${number}, not a whole number`);
    return number;
  };
  const accuracy = (line: number, column: number): number => valueOrNone(line, column, "accuracy index");
  const clockEpoch = parseEpoch(lines[0].slice(indent - 1, indent + NUMBER_WIDTH));
  const [e, sqrtA] = [value(2, 1, "e"), value(2, 3, "√A")];
  if (!(e >= 0 && e < 0.5 && sqrtA > 2530 && sqrtA < 8192))
    throw new DamagedRecord(`e ${e} and √A ${sqrtA} are not a plausible orbit`);
  const common = {
    sat,
    clockEpoch,
    af0: value(0, 1, "af0"),
    af1: value(0, 2, "af1"),
    af2: valueOrNone(0, 3, "af2") || 0,
    crs: value(1, 1, "Crs"),
    deltaN0: value(1, 2, "Δn") / SEMICIRCLE,
    m0: value(1, 3, "M0") / SEMICIRCLE,
    cuc: value(2, 0, "Cuc"),
    e,
    cus: value(2, 2, "Cus"),
    deltaA: sqrtA ** 2 - ORBIT_REFERENCES.semiMajorAxis[system],
    cic: value(3, 1, "Cic"),
    omega0: value(3, 2, "Ω0") / SEMICIRCLE,
    cis: value(3, 3, "Cis"),
    i0: value(4, 0, "i0") / SEMICIRCLE,
    crc: value(4, 1, "Crc"),
    omega: value(4, 2, "ω") / SEMICIRCLE,
    deltaOmegaDot: value(4, 3, "rate of Ω") / SEMICIRCLE - ORBIT_REFERENCES.nodeRate,
    i0Dot: value(5, 0, "rate of i") / SEMICIRCLE,
    tGd: valueOrNone(6, 2, "group delay"),
  };
  const health = bits(6, 1, "health");
  const transmission = numberAt(lines[lines.length - 1], 0, indent);
  if (type === "LNAV") {
    // A time of week in the accuracy's place shows that the last two lines are swapped.
    const legacyUra = valueOrNone(6, 0, "accuracy");
    const epoch = nearestOccurrence(value(3, 0, "t_oe"), clockEpoch);
    const sent = sentAt(epoch, transmission);
    const isUnhealthy = Number((health & LEGACY_HEALTH_BITS[system]) !== 0);
    // biome-ignore format: one line for each group
    return {
      ...common, epoch, sent, predicted: sent, aDot: 0, deltaN0Dot: 0, isLegacy: 1, legacyUra,
      l1Health: isUnhealthy, l2Health: isUnhealthy, l5Health: isUnhealthy, integrityFlag: 0, l2cPhasing: 0, alert: 0,
      iscL1Ca: NONE, iscL2C: NONE, iscL5I5: NONE, iscL5Q5: NONE, uraEd: NONE, uraNed0: NONE, uraNed1: NONE, uraNed2: NONE,
    };
  }
  const sent = sentAt(clockEpoch, transmission);
  const flags = bits(8, 2, "flag field");
  const [iscL1Ca, iscL2C, iscL5I5, iscL5Q5] = [0, 1, 2, 3].map((column) => valueOrNone(7, column, "group delay"));
  // biome-ignore format: one line for each group
  return {
    ...common, epoch: clockEpoch, sent, predicted: uploadTime(value(3, 0, "t_op"), clockEpoch, sent), isLegacy: 0,
    aDot: value(1, 0, "rate of A"), deltaN0Dot: value(5, 1, "rate of Δn") / SEMICIRCLE,
    l1Health: (health >> 2) & 1, l2Health: (health >> 1) & 1, l5Health: health & 1,
    integrityFlag: flags & 1, l2cPhasing: (flags >> 1) & 1, alert: (flags >> 2) & 1,
    iscL1Ca, iscL2C, iscL5I5, iscL5Q5,
    uraEd: accuracy(6, 0), uraNed0: accuracy(5, 2), uraNed1: accuracy(5, 3), uraNed2: accuracy(6, 3), legacyUra: NONE,
  };
}

/** Writers that have no ionosphere model fill it with zeros. */
function unlessAllZero(record: NavigationRecord & { kind: "ION" }): NavigationRecord | null {
  return record.terms.some((term) => term !== 0) ? record : null;
}

/** Returns null if the record holds no model. */
export function parseIonosphere(
  system: System,
  title: string,
  location: InputLocation,
  lines: readonly string[],
): NavigationRecord | null {
  // The record's first cell is its epoch.
  const terms = IONOSPHERE_TERMS.map((name, index) => required(lines[(index + 1) >> 2], (index + 1) % 4, name));
  // RINEX 4.00 has a region code after β3 (Table A32), and later versions name the area in the title.
  const area = system === "qzss" && (/JAPN/i.test(title) || numberAt(lines[2], 1) === 1) ? "japan" : "wide";
  const sent = parseEpoch(lines[0].slice(3, 4 + NUMBER_WIDTH));
  return unlessAllZero({ kind: "ION", system, location, sent, area, terms, roundings: terms.map(() => 0) });
}

/** Finds a header line's numbers by pattern, since they may have no space between them and their columns vary. */
function numbersIn(line: string, count: number): string[] {
  // A third digit belongs to the exponent, unless a decimal point shows that it starts the next number.
  const numbers = line.match(/[+-]?\d*[.,]\d+[de][+-]?\d\d(\d(?![.,]))?/gi) ?? [];
  if (numbers.length !== count)
    throw new DamagedRecord(`the header line has ${counted(numbers.length, "number")}, not ${count}`);
  return numbers;
}

/** The place value of a number's last digit: 1e-11 for 0.1234D-07. */
function roundingOf(text: string): number {
  const [, decimals = "", exponent = "0"] = /[.,](\d*)[de](.*)/i.exec(text) ?? [];
  return fortranNumber(text) === 0 ? 0 : 10 ** (Number(exponent) - decimals.length);
}

/** Reads the ionosphere and UTC lines of a RINEX 2 or 3 header. */
export class NavigationHeader {
  private readonly coefficients = new Map<string, string[]>();

  /** Returns a record if this line completes one. An ionosphere model needs both its alpha and its beta line. */
  read(line: string, location: InputLocation): NavigationRecord | null {
    const system = /^\s*QZ/i.test(line) ? "qzss" : "gps";
    const [, rinex2, rinex3] = /ION (A|B)(?:LPHA|ETA)\s*$|^\s*(?:GPS|QZS)(A|B).*IONOSPHERIC CORR/i.exec(line) ?? [];
    if (rinex2 ?? rinex3) {
      this.coefficients.set(system + (rinex2 ?? rinex3).toUpperCase(), numbersIn(line, 4));
      const texts = ["A", "B"].flatMap((part) => this.coefficients.get(system + part) ?? []);
      if (texts.length < IONOSPHERE_TERMS.length) return null;
      for (const part of ["A", "B"]) this.coefficients.delete(system + part);
      const terms = IONOSPHERE_TERMS.map((name, index) => inRange(name, fortranNumber(texts[index])));
      return unlessAllZero({ kind: "ION", system, location, area: "wide", terms, roundings: texts.map(roundingOf) });
    }
    if (!/DELTA-UTC: A0,A1,T,W|^\s*(GPUT|QZUT).*TIME SYSTEM CORR/i.test(line)) return null;
    const [a0, a1] = numbersIn(line, 2);
    const afterNumbers = line.slice(line.lastIndexOf(a1) + a1.length);
    const [tow, week] = afterNumbers
      .trim()
      .split(/\s+|DELTA/i)
      .map(Number.parseFloat);
    if (!(tow >= 0 && week >= 0)) throw new DamagedRecord("the header's UTC line has no reference time and week");
    const epoch = week * WEEK + tow;
    return {
      kind: "UTC",
      system,
      location,
      epoch,
      a0: inRange("A0", fortranNumber(a0)),
      a1: inRange("A1", fortranNumber(a1)),
      a2: 0,
    };
  }
}
