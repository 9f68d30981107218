import type { commonTypes, qzssTypes } from "./catalogue.js";
import type { Convention } from "./convention.js";
import type { Values } from "./layout.js";
import type { Signal } from "./satellite.js";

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
interface IntegrityExtras {
  /** The integrity message's own CRC-32. Its bits are in `reserved` too. */
  ismCrc?: number;
  /** These three are present in the 2026 layout, where `pConst` and `mfd` are NaN. */
  mfdSat?: number;
  rConst?: number;
  mfdConst?: number;
}

type Extras<Type> = Type extends 32 ? { convention: Convention | null } : Type extends 40 ? IntegrityExtras : unknown;

/** The record of one declared type, such as `MessageOf<32>`. */
export type MessageOf<Type extends keyof Catalogue> = Type extends unknown
  ? MessageHeader & { type: Type } & Values<Catalogue[Type]["layout"]> & Extras<Type>
  : never;

/** The union of the integers from 0 to `Limit` - 1. */
type Below<Limit, Seen extends number[] = []> = Seen["length"] extends Limit
  ? Seen[number]
  : Below<Limit, [...Seen, Seen["length"]]>;

/** A message of an undefined type, whose body is in `reserved`. For GPS, this includes the QZSS-only types. */
export interface UnknownMessage extends MessageHeader {
  type: Exclude<Below<64>, keyof typeof commonTypes>;
}

/** A union on `type`: after `if (message.type === 32)`, `message.pmX` is a number. */
export type Message = MessageOf<keyof Catalogue> | UnknownMessage;

/** The fields that `encodeMessage` needs. */
export type MessageFields<Each = Message> = Each extends Message
  ? Omit<Each, "hex" | "reserved" | "signal" | "week" | "alert" | "pConst" | "mfd"> &
      Partial<MessageHeader> &
      Partial<Pick<Each, keyof Each & ("pConst" | "mfd")>>
  : never;
