import { PREAMBLE } from "../bits/crc24q.js";
import { definitionOf, isRelayed } from "../messages/catalogue.js";
import type { NumberField } from "../messages/layout.js";
import { ORBIT_REFERENCES } from "../messages/orbit.js";
import type { Message, MessageOf } from "../messages/records.js";
import { SATELLITE_NUMBERS, satelliteOf, systemOfName } from "../messages/satellite.js";
import { NO_CORRECTION_PRN, NO_DELAY } from "../messages/tables.js";
import { carry, formatIso, isoDate } from "../time/calendar.js";
import { DAY, modulo, WEEK } from "../time/gps-time.js";
import { ARCSECOND } from "../time/sidereal.js";

// Describes field values in words, where the number alone is not clear.

type Meaning = (value: number, message: Message) => string | undefined;

const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const OTHER_SYSTEMS = ["none", "Galileo", "GLONASS"];

/** The upper bounds in metres of the accuracy indices -15 to 14 (IS-GPS-200N 30.3.3.1.1.4 and 30.3.3.2.4). */
const URA_BOUNDS = [
  0.01, 0.02, 0.03, 0.04, 0.06, 0.08, 0.11, 0.15, 0.21, 0.3, 0.43, 0.6, 0.85, 1.2, 1.7, 2.4, 3.4, 4.85, 6.85, 9.65,
  13.65, 24, 48, 96, 192, 384, 768, 1536, 3072, 6144,
];

function significant(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

function accuracy(unit: string): Meaning {
  return (index) =>
    index >= -15 && index <= 14
      ? `within ${URA_BOUNDS[index + 15]} ${unit}`
      : "no accuracy prediction: use at your own risk";
}

function flag(clear: string, set: string): Meaning {
  return (value) => (value ? set : clear);
}

function weekday(seconds: number): string {
  if (seconds >= WEEK) return "past the end of the week";
  return `${WEEKDAYS[Math.floor(seconds / DAY)]} ${formatIso(carry(0, seconds), 0).slice(-8)}`;
}

function weekFrom(week: number): string {
  return `the week from ${isoDate(7 * week)}`;
}

/** Formats a time under 1 s in ms, µs or ns. For a rate, `per` is a suffix such as " a day". */
function duration(seconds: number, per = ""): string | undefined {
  const size = Math.abs(seconds);
  if (size === 0 || size >= 1) return undefined;
  const [factor, unit] = size >= 1e-4 ? [1e3, "ms"] : size >= 1e-6 ? [1e6, "µs"] : [1e9, "ns"];
  return `${significant(factor * seconds, 6)} ${unit}${per}`;
}

function satelliteNamed(prn: number, { sat, type }: Message): string {
  return satelliteOf(isRelayed(type) ? "gps" : systemOfName(sat), prn).name;
}

function packetPrn(prn: number, message: Message): string {
  return prn === 0 || prn >= SATELLITE_NUMBERS ? "no satellite" : satelliteNamed(prn, message);
}

function leapDay(dn: number, message: Message): string {
  if (dn < 1 || dn > 7) return "invalid: DN must be 1 to 7";
  return `the end of ${WEEKDAYS[dn - 1]}, ${isoDate(7 * (message as MessageOf<33>).wnLsf + dn - 1)}`;
}

function pendingLeap(after: number, message: Message): string {
  const step = after - (message as MessageOf<33>).deltaTLs;
  if (step === 0) return "no leap second is pending";
  return `${Math.abs(step) === 1 ? "a second is" : `${Math.abs(step)} seconds are`} ${step > 0 ? "added" : "removed"} then`;
}

const health = flag("healthy", "unhealthy");
const delay: Meaning = (value) => (value === NO_DELAY ? "not available" : duration(value));
const semiMajorAxis = (metres: number): string => `a = ${(metres / 1000).toFixed(3)} km`;
const isQzss = ({ sat, type }: Message): boolean => systemOfName(sat) === "qzss" && !isRelayed(type);
const has2026Layout = (message: Message): boolean => "mfdSat" in message;
const l2cPhase = flag("in quadrature with P(Y)", "in phase with P(Y)");
const ephemerisAge = flag("ephemeris uploaded within the last hour", "ephemeris uploaded over an hour ago");

/** The system that a type 35's GNSS ID names; undefined if the ID is reserved. */
export function otherSystem(id: number, message: Message): string | undefined {
  return id === 3 && isQzss(message) ? "GPS" : OTHER_SYSTEMS[id];
}

/** IS-GPS-200N 30.3.3.10.1.1 for the older layout. */
function integritySystem(id: number, message: Message): string | undefined {
  return { 0: has2026Layout(message) ? "a test" : "no data", 4: "GPS" }[id];
}

/** IS-GPS-200N 30.3.3.10.1.10. The codes of the 2026 layout are not known. */
function serviceLevel(code: number, message: Message): string | undefined {
  if (has2026Layout(message)) return undefined;
  return code < 4 ? `Level ${code + 1}` : "reserved";
}

/**
 * Whether a field of a correction packet is filler, which follows a PRN of 255 to the end of its packet. Where the
 * filler runs on through later packets, their PRN fields name no satellite.
 */
function isFiller(path: string, message: Message): boolean {
  const [, list, index, name] = /^(clock|ephemeris)Corrections\[(\d)\]\.(\w+)$/.exec(path) ?? [];
  if (!list) return false;
  const { clockCorrections = [], ephemerisCorrections = [] } = message as Partial<MessageOf<34>>;
  const prns = [...clockCorrections, ...ephemerisCorrections].map(({ prn }) => prn);
  const at = Number(index) + (list === "clock" ? 0 : clockCorrections.length);
  if (prns[at] === NO_CORRECTION_PRN) return name !== "prn" && name !== "dataType";
  return isEmptyCorrection(prns, at);
}

/** Whether the correction packet at index `at` holds no data, given the PRNs of all the message's packets. */
export function isEmptyCorrection(prns: readonly number[], at: number): boolean {
  return prns[at] >= SATELLITE_NUMBERS && prns.slice(0, at + 1).includes(NO_CORRECTION_PRN);
}

/** Meanings by field name. A field in a packet is looked up as "list.field" first, then as "field". */
const BY_NAME: Readonly<Record<string, Meaning>> = {
  preamble: (value) => (value === PREAMBLE ? "0x8B, as it must be" : "wrong: it must be 0x8B"),
  prn: (value, { sat }) => satelliteOf(systemOfName(sat), value).name,
  "almanacs.prn": packetPrn,
  "clockCorrections.prn": packetPrn,
  "ephemerisCorrections.prn": packetPrn,
  prnA: packetPrn,
  type: (type, { sat }) => definitionOf(type, systemOfName(sat)).name,
  tow: (tow, { week }) =>
    `ends ${weekday(tow)} GPS time${week === null || tow >= WEEK ? "" : `, ${isoDate(7 * week + Math.floor(tow / DAY))}`}`,
  alert: flag("no alert", "alert: use at your own risk"),
  l1Health: health,
  l2Health: health,
  l5Health: health,
  uraEd: accuracy("m"),
  uraNed0: accuracy("m"),
  uraNed1: (index) => `grows by ${significant(1000 * 2 ** -(14 + index), 3)} mm/s`,
  uraNed2: (index) => `and by ${significant(1e9 * 2 ** -(28 + index), 3)} nm/s² when old`,
  udra: accuracy("m"),
  udraDot: accuracy("µm/s"),
  integrityFlag: flag("legacy integrity", "enhanced integrity"),
  l2cPhasing: (value, message) => (isQzss(message) ? ephemerisAge : l2cPhase)(value, message),
  deltaA: (value, message) =>
    message.type === 10 ? semiMajorAxis(ORBIT_REFERENCES.semiMajorAxis[systemOfName(message.sat)] + value) : undefined,
  sqrtA: (value) => semiMajorAxis(value ** 2),
  tGd: delay,
  iscL1Ca: delay,
  iscL2C: delay,
  iscL5I5: delay,
  iscL5Q5: delay,
  wnOp: (value, { week }) =>
    week === null ? "a week, modulo 256" : weekFrom(week - modulo(week - value + 128, 256) + 128),
  deltaUt1: (value, message) => {
    const { convention } = message as MessageOf<32>;
    return convention ? `${convention.toUpperCase()} = ${value.toFixed(6)} s` : "fits neither UT1-UTC nor UT1-GPS";
  },
  deltaTLs: (value) => `GPS is ${value} s ahead of UTC`,
  deltaTLsf: pendingLeap,
  dn: leapDay,
  gnssId: (id, message) =>
    message.type === 40 ? integritySystem(id, message) : (otherSystem(id, message) ?? "reserved"),
  serviceLevel,
  ismCrc: (_, message) => (has2026Layout(message) ? "valid, so this is the 2026 layout" : "not checked"),
  towIsm: (value) => weekday(4 * 3600 * value),
  dataType: flag("for CNAV", "for the legacy message"),
};

const BY_UNIT: Readonly<Record<string, Meaning>> = {
  week: weekFrom,
  s: (value) => duration(value),
  "s/s": (value) => duration(DAY * value, " a day"),
  "s/day": (value) => duration(value, " a day"),
  sc: (value) => `${significant(180 * value, 8)}°`,
  "sc/s": (value) => `${significant(180 * DAY * value)}° a day`,
  rad: (value) => `${significant(value / ARCSECOND)}″`,
  "arcsec/day": (value) => `${significant(1000 * value)} mas a day`,
};

export function meaningOf(path: string, field: NumberField, value: number, message: Message): string | undefined {
  if (isFiller(path, message)) return "filler";
  if (field.timeOfWeek) return weekday(value);
  const name = path.replace(/\[\d+\]/, "");
  const meaning = BY_NAME[name] ?? BY_NAME[name.replace(/.*\./, "")];
  const byUnit = value === 0 && field.unit !== "week" ? undefined : BY_UNIT[field.unit];
  return meaning?.(value, message) ?? byUnit?.(value, message);
}
