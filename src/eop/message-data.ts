// The fields of types 32 and 33 that pairing needs.

import { ut1Scale } from "../messages/convention.js";
import type { MessageOf } from "../messages/records.js";
import type { EopValues } from "../messages/value-records.js";
import { endTimeFromUtcEpoch, uploadTime } from "../messages/week.js";
import { toSeconds, WEEK } from "../time/gps-time.js";
import { type UtcParameters, utcFault } from "../time/utc.js";

export type EopMessage = MessageOf<32>;
export type UtcMessage = MessageOf<33>;

interface CommonData {
  readonly sat: string;
  readonly alert: boolean;
  readonly tOp: number;
  /** Why the message's fields are invalid, or null if they are valid. */
  readonly fault: string | null;
}

export interface EopData extends CommonData {
  readonly type: 32;
  readonly tEop: number;
  /** ΔUT1 always has the scale factor of the `ut1-utc` convention here, however the message was decoded. */
  readonly values: EopValues;
}

export interface UtcData extends CommonData {
  readonly type: 33;
  readonly values: UtcParameters;
}

export type MessageData = EopData | UtcData;

export function fieldFault(message: EopMessage | UtcMessage): string | null {
  if (message.prn !== undefined) return `PRN ${message.prn}, another satellite's`;
  if (message.tow >= WEEK) return "a TOW count past the end of the week";
  if (message.type === 33) return utcFault(message);
  return message.tEop < WEEK ? null : `t_EOP ${message.tEop}, past the end of the week`;
}

/**
 * Decoded fields are floats, which take three times the memory of integers when stored. Without this conversion, `cnav
 * report` on 200,000 messages runs out of a 200 MB heap (scripts/bench/year.ts).
 */
function asIntegers(...values: number[]): number[] {
  return values.map((value) => value | 0);
}

export function eopDataOf(message: EopMessage): EopData {
  const { sat, alert, pmX, pmXDot, pmY, pmYDot, deltaUt1Dot } = message;
  const deltaUt1 = (message.deltaUt1 / ut1Scale(message.convention)) * ut1Scale("ut1-utc");
  const values = { pmX, pmXDot, pmY, pmYDot, deltaUt1, deltaUt1Dot };
  const [tOp, tEop] = asIntegers(message.tOp, message.tEop);
  return { type: 32, sat, alert, tOp, fault: fieldFault(message), tEop, values };
}

export function utcDataOf(message: UtcMessage): UtcData {
  const { sat, alert, a0, a1, a2 } = message;
  const [tOp, tOt, wnOt] = asIntegers(message.tOp, message.tOt, message.wnOt);
  const [deltaTLs, wnLsf, dn, deltaTLsf] = asIntegers(message.deltaTLs, message.wnLsf, message.dn, message.deltaTLsf);
  const values = { a0, a1, a2, deltaTLs, tOt, wnOt, wnLsf, dn, deltaTLsf };
  return { type: 33, sat, alert, tOp, fault: fieldFault(message), values };
}

export function isUsable({ alert, fault }: MessageData): boolean {
  return !alert && fault === null;
}

/** Compares two objects of numbers with the same keys. Returns the first non-zero difference, or 0. */
export function compareValues(a: object, b: object): number {
  for (const key in a) {
    const difference = Reflect.get(a, key) - Reflect.get(b, key);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Zero if two messages of one type have the same content. Otherwise an order independent of the input order. */
export function compareMessageData(a: MessageData, b: MessageData): number {
  return (
    a.tOp - b.tOp ||
    (a.type === 32 && b.type === 32 ? a.tEop - b.tEop : 0) ||
    compareValues(a.values, b.values) ||
    Number(a.alert) - Number(b.alert) ||
    Number(a.fault !== null) - Number(b.fault !== null)
  );
}

/** When the transmission of a type 33 ended, in seconds since the GPS epoch. */
export function utcReceived({ week, tow, wnOt, tOt }: UtcMessage): number {
  return week === null ? endTimeFromUtcEpoch(wnOt, tOt, tow) : toSeconds({ week, tow });
}

/** When a type 33 was uploaded, given when it was received. Both are in seconds since the GPS epoch. */
export function utcUploaded({ tOp, values }: UtcData, receivedAt: number): number {
  return uploadTime(tOp, values.wnOt * WEEK + values.tOt, receivedAt);
}
