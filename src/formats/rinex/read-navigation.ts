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
import { DamagedRecord, fortranNumber, NUMBER_WIDTH, numberAt, parseEpoch, required, sentAt } from "./read-records.js";

export const EPHEMERIS_LINES = { LNAV: 8, CNAV: 9 };
const NONE = Number.NaN;
/** The LNAV health bits that cover L1 C/A and the data. QZSS also sets bits for signals that it doesn't transmit. */
const LEGACY_HEALTH_BITS = { gps: 0b111111, qzss: 0b100000 };

/** `indent` is 3 in RINEX 2, and 4 in later versions. */
export function parseEphemeris(
  { name: sat, system }: Satellite,
  type: keyof typeof EPHEMERIS_LINES,
  lines: readonly string[],
  indent: number,
): DataSet {
  const value = (line: number, column: number, name: string): number => required(lines[line], column, name, indent);
  const optional = (line: number, column: number): number => numberAt(lines[line], column, indent) ?? NONE;
  const clockEpoch = parseEpoch(lines[0].slice(indent - 1, indent + NUMBER_WIDTH));
  const [e, sqrtA] = [value(2, 1, "e"), value(2, 3, "√A")];
  if (!(e >= 0 && e < 0.5 && sqrtA > 2530 && sqrtA < 8192))
    throw new DamagedRecord(`e ${e} and √A ${sqrtA} are not a plausible orbit`);
  const common = {
    sat,
    clockEpoch,
    af0: value(0, 1, "af0"),
    af1: value(0, 2, "af1"),
    af2: optional(0, 3) || 0,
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
    tGd: optional(6, 2),
  };
  const health = optional(6, 1);
  const transmission = numberAt(lines[lines.length - 1], 0, indent);
  if (type === "LNAV") {
    const epoch = nearestOccurrence(value(3, 0, "t_oe"), clockEpoch);
    const sent = sentAt(epoch, transmission);
    const isUnhealthy = Number((health & LEGACY_HEALTH_BITS[system]) !== 0);
    // biome-ignore format: one line for each group
    return {
      ...common, epoch, sent, predicted: sent, aDot: 0, deltaN0Dot: 0, isLegacy: 1,
      l1Health: isUnhealthy, l2Health: isUnhealthy, l5Health: isUnhealthy, integrityFlag: 0, l2cPhasing: 0, alert: 0,
      iscL1Ca: NONE, iscL2C: NONE, iscL5I5: NONE, iscL5Q5: NONE, uraEd: NONE, uraNed0: NONE, uraNed1: NONE, uraNed2: NONE,
    };
  }
  const sent = sentAt(clockEpoch, transmission);
  const flags = optional(8, 2);
  const [iscL1Ca, iscL2C, iscL5I5, iscL5Q5] = [0, 1, 2, 3].map((column) => optional(7, column));
  // biome-ignore format: one line for each group
  return {
    ...common, epoch: clockEpoch, sent, predicted: uploadTime(value(3, 0, "t_op"), clockEpoch, sent), isLegacy: 0,
    aDot: value(1, 0, "rate of A"), deltaN0Dot: value(5, 1, "rate of Δn") / SEMICIRCLE,
    l1Health: (health >> 2) & 1, l2Health: (health >> 1) & 1, l5Health: health & 1,
    integrityFlag: flags & 1, l2cPhasing: (flags >> 1) & 1, alert: (flags >> 2) & 1,
    iscL1Ca, iscL2C, iscL5I5, iscL5Q5,
    uraEd: optional(6, 0), uraNed0: optional(5, 2), uraNed1: optional(5, 3), uraNed2: optional(6, 3),
  };
}

export function parseIonosphere(system: System, location: InputLocation, lines: readonly string[]): NavigationRecord {
  // The record's first cell is its epoch.
  const terms = IONOSPHERE_TERMS.map((name, index) => required(lines[(index + 1) >> 2], (index + 1) % 4, name));
  return { kind: "ION", system, location, terms, roundings: terms.map(() => 0) };
}

/** Finds a header line's numbers by pattern, since they may have no space between them and their columns vary. */
function numbersIn(line: string, count: number): string[] {
  const numbers = line.slice(0, 60).match(/[+-]?\d*[.,]\d+[de][+-]?\d\d/gi) ?? [];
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
      const terms = texts.map(fortranNumber);
      return texts.length < 8 ? null : { kind: "ION", system, location, terms, roundings: texts.map(roundingOf) };
    }
    if (!/DELTA-UTC: A0,A1,T,W|^\s*(GPUT|QZUT).*TIME SYSTEM CORR/i.test(line)) return null;
    const [a0, a1] = numbersIn(line, 2);
    const afterNumbers = line.slice(line.lastIndexOf(a1) + a1.length, 60);
    const [tow, week] = afterNumbers.trim().split(/\s+/).map(Number);
    if (!(tow >= 0 && week >= 0)) throw new DamagedRecord("the header's UTC line has no reference time and week");
    const epoch = week * WEEK + tow;
    return { kind: "UTC", system, location, epoch, a0: fortranNumber(a0), a1: fortranNumber(a1), a2: 0 };
  }
}
