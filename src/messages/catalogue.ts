import { CRC_START } from "../bits/crc24q.js";
import { type Layout, type Leaf, leavesOf, type NumberField } from "./layout.js";
import type { System } from "./satellite.js";
import * as tables from "./tables.js";

/** Types that GPS and QZSS share. */
export const commonTypes = {
  0: { name: "default", layout: {} },
  10: { name: "ephemeris 1", layout: tables.ephemeris1 },
  11: { name: "ephemeris 2", layout: tables.ephemeris2 },
  12: { name: "reduced almanacs", layout: tables.reducedAlmanacs },
  13: { name: "clock corrections", layout: tables.clockCorrections },
  14: { name: "ephemeris corrections", layout: tables.ephemerisCorrections },
  15: { name: "text", layout: tables.longText },
  30: { name: "clock, delays, ionosphere", layout: tables.delaysAndIonosphere },
  31: { name: "clock, reduced almanacs", layout: tables.clockAndReducedAlmanacs },
  32: { name: "clock, Earth orientation", layout: tables.earthOrientation },
  33: { name: "clock, UTC", layout: tables.utc },
  34: { name: "clock, corrections", layout: tables.clockAndCorrections },
  35: { name: "clock, system time offset", layout: tables.systemOffset },
  36: { name: "clock, text", layout: tables.clockAndText },
  37: { name: "clock, midi almanac", layout: tables.midiAlmanac },
  40: { name: "integrity support", layout: tables.integritySupport },
} as const;

export const qzssTypes = {
  28: { name: "relayed GPS type 12", layout: tables.reducedAlmanacs },
  46: { name: "relayed GPS type 30", layout: tables.delaysAndIonosphere },
  47: { name: "relayed GPS type 31", layout: tables.clockAndReducedAlmanacs },
  49: { name: "relayed GPS type 33", layout: tables.utc },
  51: { name: "relayed GPS type 35", layout: tables.systemOffset },
  53: { name: "relayed GPS type 37", layout: tables.midiAlmanac },
  60: { name: "authentication", layout: tables.authentication },
  61: { name: "clock, delays, Japan ionosphere", layout: tables.delaysAndJapanIonosphere },
} as const;

/** Whether this is a type in which QZSS relays GPS data. */
export function isRelayed(type: number): boolean {
  return type in qzssTypes && type < 60;
}

export interface BitRange {
  readonly start: number;
  readonly width: number;
}

/** The name and layout of a message type. `known` is false if the specification does not define the type. */
export interface MessageDefinition {
  readonly name: string;
  readonly known: boolean;
  readonly layout: Layout;
  readonly leaves: readonly Leaf[];
  /** The bits between the header and the CRC that belong to no field. */
  readonly reservedBits: readonly BitRange[];
  /** Type 40's own CRC. Its bits are also in `reserved`. */
  readonly ismCrc?: NumberField;
}

export const BODY_START = 39;

export function reservedRanges(leaves: readonly Leaf[]): BitRange[] {
  const reserved: BitRange[] = [];
  let next = BODY_START;
  for (const { start, width } of [...leaves.map((leaf) => leaf.field), { start: CRC_START, width: 0 }]) {
    if (start > next) reserved.push({ start: next, width: start - next });
    next = start + width;
  }
  return reserved;
}

const DEFINITIONS: Record<System, Partial<Record<number, Pick<MessageDefinition, "name" | "layout">>>> = {
  gps: commonTypes,
  qzss: { ...commonTypes, ...qzssTypes },
};
const cache: Record<System, MessageDefinition[]> = { gps: [], qzss: [] };

function buildKind(type: number, system: System): MessageDefinition {
  const { name, layout } = DEFINITIONS[system][type] ?? { name: "unknown", layout: {} };
  const leaves = leavesOf(layout);
  const ismCrc = type === 40 ? tables.ISM_CRC : undefined;
  return { name, known: type in DEFINITIONS[system], layout, leaves, reservedBits: reservedRanges(leaves), ismCrc };
}

export function definitionOf(type: number, system: System): MessageDefinition {
  const kinds = system === "gps" ? cache.gps : cache.qzss;
  kinds[type] ??= buildKind(type, system);
  return kinds[type];
}

/** Whether the type carries its own satellite's clock block. */
export function hasClock(type: number, system: System): boolean {
  return (type >= 30 && type <= 37) || (type === 61 && system === "qzss");
}
