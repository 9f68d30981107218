import { wrongTypeError } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";

/** The constellation. */
export type System = "gps" | "qzss";
/** The signals that carry CNAV. */
export type Signal = "L5" | "L2C";

/** QZSS PRN 193 is J01, and the PRN field of its messages is 1. */
export const QZSS_PRN_OFFSET = 192;
export const SATELLITE_NUMBERS = 64;

export interface Satellite {
  readonly system: System;
  /** The number in its name, 0-63. */
  readonly number: number;
  /** "G24", "J03". */
  readonly name: string;
  /** 0-127, unique across both systems, for indexing arrays. */
  readonly index: number;
}

const SATELLITES: readonly Satellite[] = Array.from({ length: 2 * SATELLITE_NUMBERS }, (_, index) => {
  const system = index < SATELLITE_NUMBERS ? "gps" : "qzss";
  const number = index % SATELLITE_NUMBERS;
  return { system, number, index, name: `${system === "gps" ? "G" : "J"}${String(number).padStart(2, "0")}` };
});

export function satelliteOf(system: System, number: number): Satellite {
  return SATELLITES[system === "gps" ? number : SATELLITE_NUMBERS + number];
}

/** The satellite of a PRN as logs write it: 1-63 for GPS, 193 and up for QZSS. */
export function satelliteOfPrn(prn: number): Satellite | null {
  const qzss = prn > QZSS_PRN_OFFSET;
  const number = qzss ? prn - QZSS_PRN_OFFSET : prn;
  const exists = Number.isInteger(number) && number >= 1 && number < SATELLITE_NUMBERS;
  return exists ? satelliteOf(qzss ? "qzss" : "gps", number) : null;
}

export function prnOf(satellite: Satellite): number {
  return satellite.number + (satellite.system === "qzss" ? QZSS_PRN_OFFSET : 0);
}

/** Reads "G24", "j3", "J195", "24" or "195". */
export function parseSatellite(text: string): Satellite | null {
  const match = /^([GJ]?) ?(\d{1,3})$/i.exec(text.trim());
  if (!match) return null;
  const number = Number(match[2]);
  if (match[1] === "") return satelliteOfPrn(number);
  const system = match[1].toUpperCase() === "G" ? "gps" : "qzss";
  if (number < SATELLITE_NUMBERS) return satelliteOf(system, number);
  return system === "qzss" ? satelliteOfPrn(number) : null;
}

export function requireSatellite(text: string): Satellite {
  if (typeof text !== "string" && typeof text !== "number")
    throw wrongTypeError("a satellite such as G24 or J03", text);
  const satellite = parseSatellite(String(text));
  if (!satellite) throw new UsageError(`${quoted(String(text))} is not a satellite: write G24 for GPS or J03 for QZSS`);
  return satellite;
}

export function systemOfName(name: string): System {
  return name.startsWith("J") ? "qzss" : "gps";
}

/** The duration of one message, in seconds. */
export const L5_PERIOD = 6;
export const L2C_PERIOD = 12;

export function periodOf(signal: Signal): number {
  return signal === "L5" ? L5_PERIOD : L2C_PERIOD;
}

/** A receiver may log different signals up to this many seconds out of order; that is normal. */
export const MAX_SIGNAL_SKEW_SECONDS = 24;

/** QZSS has PRNs 193-202, so a PRN field above 10 can only be GPS. */
export const LAST_QZSS_NUMBER = 10;
