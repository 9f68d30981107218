import { type Convention, type ConventionChoice, detectConvention, ut1Scale } from "../messages/convention.js";
import type { MessageOf } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import { DAY, fromSeconds, type GpsTime, lastOccurrence, nearestWeek, toSeconds, WEEK } from "../time/gps-time.js";
import { isNearLeap, namedLeap, type UtcParameters, utcFault } from "../time/utc.js";

/** How sure it is that a type 32 and a type 33 belong together, from most to least. */
export type Pairing = "upload" | "epoch" | "loose";
export const PAIRINGS: readonly Pairing[] = ["upload", "epoch", "loose"];

export interface PairOptions {
  /** "loose" also accepts a GPS pair whose t_EOP differs from its t_ot. */
  pairing?: Pairing;
  convention?: ConventionChoice;
}

/** Type 32's values: arcseconds, seconds, and their rates per day. */
export interface EopValues {
  readonly pmX: number;
  readonly pmXDot: number;
  readonly pmY: number;
  readonly pmYDot: number;
  readonly deltaUt1: number;
  readonly deltaUt1Dot: number;
}

export interface PairData {
  readonly sat: string;
  readonly pairing: Pairing;
  readonly convention: Convention;
  /** Whether `convention` was forced on a value that doesn't fit it. */
  readonly misfit: boolean;
  readonly eop: EopValues;
  readonly utc: UtcParameters;
  /** t_EOP, with its week. */
  readonly epoch: GpsTime;
  /** t_op, with its week; for RINEX, which has none, the transmission time. */
  readonly uploaded: GpsTime;
  /** When both halves were first in hand. */
  readonly complete: GpsTime;
}

declare const paired: unique symbol;

/** Earth orientation with the UTC parameters that it belongs to. Only the pairing code makes one. */
export type Pair = PairData & { readonly [paired]: true };

export type PairOutcome =
  { readonly pair: Pair; readonly refusal: null } | { readonly pair: null; readonly refusal: string };

export type EopMessage = MessageOf<32>;
export type UtcMessage = MessageOf<33>;

export function sealPair(data: PairData): Pair {
  return data as Pair;
}

export function refuse(refusal: string): PairOutcome {
  return { pair: null, refusal };
}

export function pairingOf(eop: EopMessage, utc: UtcMessage): Pairing {
  if (eop.tEop !== utc.tOt) return "loose";
  return eop.tOp === utc.tOp ? "upload" : "epoch";
}

/** t_op has no week. It lies in the past, except that QZSS sends one up to an hour ahead. */
export function uploadTime(tOp: number, received: number): number {
  return lastOccurrence(tOp, received + DAY);
}

/** Why a message can't be half of any pair, or null. */
export function unusable(message: EopMessage | UtcMessage): string | null {
  if (message.alert) return `its type ${message.type} has the alert flag set`;
  if (message.prn !== undefined) return `its type ${message.type} carries PRN ${message.prn}, another satellite's`;
  if (message.tow >= WEEK) return `its type ${message.type} has a TOW count past the end of the week`;
  if (message.type === 32) return message.tEop < WEEK ? null : `t_EOP ${message.tEop} is past the end of the week`;
  const fault = utcFault(message);
  return fault && `its type 33 has ${fault}`;
}

/** Puts two messages together without asking whether they belong together. `received` is in GPS seconds. */
export function join(
  eop: EopMessage,
  utc: UtcMessage,
  received: number,
  choice: ConventionChoice = "auto",
): PairOutcome {
  const raw = eop.deltaUt1 / ut1Scale(eop.convention);
  const detected = detectConvention(raw, utc.deltaTLs);
  const convention = choice === "auto" ? detected : choice;
  if (convention === null) {
    const [asUtc, asGps] = [ut1Scale("ut1-utc"), ut1Scale("ut1-gps")].map((scale) => (raw * scale).toFixed(3));
    return refuse(
      `its UT1 field fits neither convention (${asUtc} s as UT1-UTC; ${asGps} s as UT1-GPS, with Δt_LS ${utc.deltaTLs}); ` +
        "--convention forces one",
    );
  }
  const pairing = pairingOf(eop, utc);
  const { pmX, pmXDot, pmY, pmYDot, deltaUt1Dot } = eop;
  const { a0, a1, a2, deltaTLs, tOt, wnOt, wnLsf, dn, deltaTLsf } = utc;
  const pair = sealPair({
    sat: eop.sat,
    pairing,
    convention,
    misfit: convention !== detected,
    eop: { pmX, pmXDot, pmY, pmYDot, deltaUt1: raw * ut1Scale(convention), deltaUt1Dot },
    utc: { a0, a1, a2, deltaTLs, tOt, wnOt, wnLsf, dn, deltaTLsf },
    epoch: { week: pairing === "loose" ? nearestWeek(eop.tEop, received) : wnOt, tow: eop.tEop },
    uploaded: fromSeconds(uploadTime(eop.tOp, received)),
    complete: fromSeconds(received),
  });
  return { pair, refusal: null };
}

export function acceptsLoose(sat: string, options: PairOptions): boolean {
  return options.pairing === "loose" || systemOfName(sat) === "qzss";
}

/** The pairing rules, for two messages that were both in hand at `received` (GPS seconds). */
export function pairAt(eop: EopMessage, utc: UtcMessage, received: number, options: PairOptions): PairOutcome {
  if (eop.sat !== utc.sat) return refuse(`the type 32 is from ${eop.sat} and the type 33 from ${utc.sat}`);
  const fault = unusable(eop) ?? unusable(utc);
  if (fault) return refuse(fault);
  const pairing = pairingOf(eop, utc);
  if (pairing !== "upload") {
    const mismatch =
      pairing === "loose"
        ? `t_EOP ${eop.tEop} but t_ot ${utc.tOt}`
        : `types 32 and 33 are from different uploads (t_op ${eop.tOp} and ${utc.tOp})`;
    if (isNearLeap(namedLeap(utc), received)) {
      return refuse(`${mismatch}; within 7 days of a leap second UT1 could be 1 s wrong, so a matching pair is needed`);
    }
    if (pairing === "loose" && !acceptsLoose(eop.sat, options)) {
      return refuse(`${mismatch}; --pairing loose accepts that, as no leap second is near`);
    }
  }
  return join(eop, utc, received, options.convention);
}

/** Halves heard further apart than this can't be told from halves of different weeks. */
export const LONGEST_SEPARATION = WEEK / 2;

/** When a type 33 ended, in GPS seconds: by its week, or else nearest to its own epoch. */
export function utcReceived(utc: UtcMessage): number {
  return (utc.week ?? nearestWeek(utc.tow, toSeconds({ week: utc.wnOt, tow: utc.tOt }))) * WEEK + utc.tow;
}

/** Pairs a type 32 with a type 33, or says why they don't belong together. */
export function pairMessages(eop: EopMessage, utc: UtcMessage, options: PairOptions = {}): PairOutcome {
  const utcSeconds = utcReceived(utc);
  const eopSeconds = (eop.week ?? nearestWeek(eop.tow, utcSeconds)) * WEEK + eop.tow;
  if (Math.abs(eopSeconds - utcSeconds) > LONGEST_SEPARATION) return refuse("the messages are over half a week apart");
  if ((eop.listRank ?? 1) > 1 || (utc.listRank ?? 1) > 1) {
    return refuse("a message from list decoding needs a second copy that agrees, which an EopTracker waits for");
  }
  return pairAt(eop, utc, Math.max(eopSeconds, utcSeconds), options);
}
