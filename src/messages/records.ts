import type { commonTypes, qzssTypes } from "./catalogue.js";
import type { Convention } from "./convention.js";
import type { Values } from "./layout.js";
import type { Signal } from "./satellite.js";

/** What every message has. */
export interface MessageHeader {
  /** "G24", "J03". */
  sat: string;
  signal: Signal | null;
  /** The week of the instant at which the message ends; null if nothing in the input tells. */
  week: number | null;
  /** The second of the week at which the message ends: TOW count × 6. */
  tow: number;
  alert: boolean;
  /** The PRN field, present only where it disagrees with `sat`. */
  prn?: number;
  /** The TOW count, present only where it is past the end of the week. */
  towCount?: number;
  /** The bits that no field claims, as 0s and 1s in the order sent. */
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
  /** These three are present in the layout of 2026, which has no `pConst` and no `mfd`. */
  mfdSat?: number;
  rConst?: number;
  mfdConst?: number;
}

type Extras<Type> = Type extends 32 ? { convention: Convention | null } : Type extends 40 ? IntegrityExtras : unknown;

/** The record of one declared type, such as `MessageOf<32>`. */
export type MessageOf<Type extends keyof Catalogue> = Type extends unknown
  ? MessageHeader & { type: Type } & Values<Catalogue[Type]["layout"]> & Extras<Type>
  : never;

type Below<Limit, Seen extends number[] = []> = Seen["length"] extends Limit
  ? Seen[number]
  : Below<Limit, [...Seen, Seen["length"]]>;

/** A type without a table: its body is in `reserved`. On GPS that includes the types that only QZSS defines. */
export interface UnknownMessage extends MessageHeader {
  type: Exclude<Below<64>, keyof typeof commonTypes>;
}

/** A union on `type`: after `if (message.type === 32)`, `message.pmX` is a number. */
export type Message = MessageOf<keyof Catalogue> | UnknownMessage;

/** What the encoder needs of a message. */
export type MessageFields<Each = Message> = Each extends Message
  ? Omit<Each, "hex" | "reserved" | "signal" | "week" | "alert" | "pConst" | "mfd"> &
      Partial<MessageHeader> &
      Partial<Pick<Each, keyof Each & ("pConst" | "mfd")>>
  : never;
