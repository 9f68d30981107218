import type { commonTypes, qzssTypes } from "./catalogue.js";
import type { Convention } from "./convention.js";
import type { Values } from "./layout.js";
import type { Signal } from "./satellite.js";
import type { TypeName, TypesNamed } from "./type-names.js";

/** The fields common to all message types. */
export interface MessageHeader {
  /** "G24", "J03". */
  sat: string;
  signal: Signal | null;
  /** The GPS week in which the message ends; null if the input does not determine it. */
  week: number | null;
  /** The second of the week at which the message ends: TOW count × 6. */
  tow: number;
  alert: boolean;
  /** The PRN field, present only where it disagrees with `sat`. */
  prn?: number;
  /** The TOW count, present only where it is past the end of the week. */
  towCount?: number;
  /** The bits that belong to no field, as 0s and 1s in transmission order. */
  reserved: string;
  /** All 300 bits. */
  hex: string;
  /** Present, and above 1, where list decoding recovered the message. */
  listRank?: number;
}

type Catalogue = typeof commonTypes & typeof qzssTypes;
type LayoutOf<Type extends keyof Catalogue> = Catalogue[Type]["layout"];
type RecordOf<Type extends keyof Catalogue> = MessageHeader & { type: Type } & Values<LayoutOf<Type>>;

// The fields come from the tables. The declarations below name each record, so that editors and errors show the name.
// Packets are aliases because an interface could not be assigned to `Record<string, number>`.

/** A packet of type 12 or 31. */
export type ReducedAlmanac = { [Key in keyof LayoutOf<12>["almanacs"]["packet"]]: number };
/** A packet of type 13. */
export type ClockCorrection = { [Key in keyof LayoutOf<13>["clockCorrections"]["packet"]]: number };
/** A packet of type 14. */
export type EphemerisCorrection = { [Key in keyof LayoutOf<14>["ephemerisCorrections"]["packet"]]: number };
/** A packet of type 34, where `dataType` belongs to the message. */
export type ClockCorrection34 = { [Key in keyof LayoutOf<34>["clockCorrections"]["packet"]]: number };
/** A packet of type 34, where `dataType` belongs to the message. */
export type EphemerisCorrection34 = { [Key in keyof LayoutOf<34>["ephemerisCorrections"]["packet"]]: number };

/** The default message. */
export interface Message0 extends RecordOf<0> {}
/** Ephemeris 1. */
export interface Message10 extends RecordOf<10> {}
/** Ephemeris 2. */
export interface Message11 extends RecordOf<11> {}
/** Reduced almanacs. */
export interface Message12 extends RecordOf<12> {
  almanacs: ReducedAlmanac[];
}
/** Clock corrections. */
export interface Message13 extends RecordOf<13> {
  clockCorrections: ClockCorrection[];
}
/** Ephemeris corrections. */
export interface Message14 extends RecordOf<14> {
  ephemerisCorrections: EphemerisCorrection[];
}
/** Text. */
export interface Message15 extends RecordOf<15> {}
/** Clock, group delays and ionosphere. */
export interface Message30 extends RecordOf<30> {}
/** Clock and reduced almanacs. */
export interface Message31 extends RecordOf<31> {
  almanacs: ReducedAlmanac[];
}
/** Clock and Earth orientation. */
export interface Message32 extends RecordOf<32> {
  /** What `deltaUt1` means. */
  convention: Convention | null;
}
/** Clock and UTC. */
export interface Message33 extends RecordOf<33> {}
/** Clock and corrections. */
export interface Message34 extends RecordOf<34> {
  clockCorrections: ClockCorrection34[];
  ephemerisCorrections: EphemerisCorrection34[];
}
/** Clock and system time offset. */
export interface Message35 extends RecordOf<35> {}
/** Clock and text. */
export interface Message36 extends RecordOf<36> {}
/** Clock and midi almanac. */
export interface Message37 extends RecordOf<37> {}
/** Integrity support. */
export interface Message40 extends RecordOf<40> {
  /** The integrity message's own CRC-32. Its bits are in `reserved` too. */
  ismCrc?: number;
  /** These three are present in the 2026 layout, where `pConst` and `mfd` are NaN. */
  mfdSat?: number;
  rConst?: number;
  mfdConst?: number;
}

/** GPS type 12, relayed. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message28 extends RecordOf<28> {
  almanacs: ReducedAlmanac[];
}
/** GPS type 30, relayed. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message46 extends RecordOf<46> {}
/** GPS type 31, relayed. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message47 extends RecordOf<47> {
  almanacs: ReducedAlmanac[];
}
/** GPS type 33, relayed. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message49 extends RecordOf<49> {}
/** GPS type 35, relayed. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message51 extends RecordOf<51> {}
/** GPS type 37, relayed. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message53 extends RecordOf<53> {}
/** Authentication. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message60 extends RecordOf<60> {}
/** Clock, group delays and Japan's ionosphere. QZSS only: from a GPS satellite, this type has just the header's fields. */
export interface Message61 extends RecordOf<61> {}

interface MessagesByType {
  0: Message0;
  10: Message10;
  11: Message11;
  12: Message12;
  13: Message13;
  14: Message14;
  15: Message15;
  28: Message28;
  30: Message30;
  31: Message31;
  32: Message32;
  33: Message33;
  34: Message34;
  35: Message35;
  36: Message36;
  37: Message37;
  40: Message40;
  46: Message46;
  47: Message47;
  49: Message49;
  51: Message51;
  53: Message53;
  60: Message60;
  61: Message61;
}

/** The record of one declared type: `MessageOf<32>` is `Message32`. */
export type MessageOf<Type extends keyof Catalogue> = Type extends unknown ? MessagesByType[Type] : never;

/** The union of the integers from 0 to `Limit` - 1. */
type Below<Limit, Seen extends number[] = []> = Seen["length"] extends Limit
  ? Seen[number]
  : Below<Limit, [...Seen, Seen["length"]]>;

/** A message of an undefined type, whose body is in `reserved`. */
export interface UnknownMessage extends MessageHeader {
  type: Exclude<Below<64>, keyof Catalogue>;
}

/** A union on `type`: after `if (message.type === 32)`, `message.pmX` is a number. */
export type Message = MessageOf<keyof Catalogue> | UnknownMessage;

type MessageFor<Type> = Type extends TypeName
  ? MessageOf<TypesNamed<Type>>
  : Type extends keyof Catalogue
    ? MessageOf<Type>
    : UnknownMessage;

/** The messages that the option `type` selects. Any `Message`, unless its values are known at compile time. */
export type SelectedMessage<Type extends number | TypeName> = number extends Type
  ? Message
  : [Type] extends [never]
    ? Message
    : MessageFor<Type>;

/** GPS does not define the QZSS-only types, so their body is in `reserved`. */
interface UnknownGpsMessage extends MessageHeader {
  type: keyof typeof qzssTypes | UnknownMessage["type"];
}

/** The fields that `encodeMessage` needs. */
export type MessageFields<Each = Message | UnknownGpsMessage> = Each extends Message | UnknownGpsMessage
  ? Omit<Each, "hex" | "reserved" | "signal" | "week" | "alert" | "pConst" | "mfd"> &
      Partial<MessageHeader> &
      Partial<Pick<Each, keyof Each & ("pConst" | "mfd")>>
  : never;
