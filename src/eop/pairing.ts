// Which type 33 goes with a type 32, and which STO record with an EOP record: docs/ut1.md, "One satellite's pairs".

import { type ConventionChoice, conventionOfValue, ut1Scale } from "../messages/convention.js";
import { systemOfName } from "../messages/satellite.js";
import { type EopRecord, type StoRecord, uploadOf } from "../messages/value-records.js";
import { uploadTime } from "../messages/week.js";
import { checkedOptions } from "../options.js";
import { DAY, fromSeconds, type GpsTime, nearestOccurrence, WEEK } from "../time/gps-time.js";
import { BUILT_IN_LIST, type LeapSecondList } from "../time/leap-list.js";
import { type LeapSecond, leapEnd, leapFields, leapSecondsAt, statedLeap, type UtcParameters } from "../time/utc.js";
import { type Reason, UsageError } from "../util/errors.js";
import {
  followsList,
  isCountInDoubt,
  isNear,
  isOfNewSide,
  leapNamedBy,
  leapOfRecord,
  wrongSideOf,
} from "./leap-seconds.js";
import {
  type EopData,
  type EopMessage,
  eopDataOf,
  isUsable,
  type MessageData,
  type UtcData,
  type UtcMessage,
  utcDataOf,
  utcReceived,
} from "./message-data.js";
import { PAIRINGS, type Pair, type PairData, type Pairing } from "./pair.js";

/** What may pair, and how the UT1 field is read. */
export interface PairOptions {
  /** The weakest kind to accept. By default that is "epoch" for GPS messages, and "loose" for QZSS and RINEX. */
  pairing?: Pairing;
  /** What the UT1 field means. Default "auto", which goes by its size. */
  convention?: ConventionChoice;
  /** A newer list than the built-in one, from `readLeapSeconds`. Until it expires, it overrules the broadcast. */
  leapSeconds?: LeapSecondList;
}

/** Why a satellite, or two of its messages, give no pair. */
export type RefusalKind =
  | "no-type-32"
  | "no-type-33"
  | "other-satellite"
  | "far-apart"
  | "unconfirmed"
  | "alert"
  | "bad-field"
  | "unknown-convention"
  | "near-leap"
  | "loose-pair"
  | "weak-pair"
  | "no-leap-count"
  | "unknown-side";

/** Why a satellite, or two of its messages, give no pair: a `kind` for programs and a `message` for people. */
export type Refusal = Reason<RefusalKind>;

/** A pair; or the reason against it, as a text for people and a `kind` for programs. */
export type PairOutcome =
  | { readonly pair: Pair; readonly refusal: null }
  | { readonly pair: null; readonly refusal: string; readonly kind?: RefusalKind };

/** A refused pair is still given if its values have a meaning, so that the validator can check them. */
export interface Verdict {
  readonly pair: Pair | null;
  readonly refusal: Refusal | null;
}

/** Messages heard further apart than this can't be told from messages of different weeks. */
export const MAX_SEPARATION = WEEK / 2;

export function listIn(options: PairOptions): LeapSecondList {
  return options.leapSeconds ?? BUILT_IN_LIST;
}

function refused(kind: RefusalKind, message: string, pair: Pair | null = null): Verdict {
  return { pair, refusal: { kind, message } };
}

export function faultRefusal({ type, fault }: Pick<MessageData, "type" | "fault">): Refusal {
  return { kind: "bad-field", message: `its type ${type} has ${fault}` };
}

function pairingOf(eop: EopData, utc: UtcData): Pairing {
  if (eop.tEop !== utc.values.tOt) return "loose";
  return eop.tOp === utc.tOp ? "upload" : "epoch";
}

/** Lower is the better match. QZSS's epochs are equal only by chance, so there only t_op counts. */
export function rankOf(eop: EopData, utc: UtcData): number {
  const otherUpload = eop.tOp === utc.tOp ? 0 : 0.5;
  if (!isUsable(eop) || !isUsable(utc)) return PAIRINGS.length + otherUpload;
  return (systemOfName(eop.sat) === "qzss" ? 0 : PAIRINGS.indexOf(pairingOf(eop, utc))) + otherUpload;
}

/** Two halves side by side. Instants are in seconds since the GPS epoch. */
interface Match extends Pick<PairData, "sat" | "pairing" | "eop" | "utc"> {
  /** ΔUT1 as the `ut1-gps` convention reads it; `eop` has it as `ut1-utc` does. */
  readonly asUt1Gps: number;
  readonly epoch: number;
  readonly uploaded: number;
  readonly complete: number;
  /** The leap second that the type 33 or the header names. */
  readonly leap: LeapSecond;
  /** For data that can't show that it is of one upload: near a leap second, the sign of ΔUT1 tells its Δt_LS. */
  readonly sideBySign: boolean;
}

/** The same parameters, with a Δt_LS on one side of `leap`. */
function onSide({ a0, a1, a2, tOt, wnOt }: UtcOffsetTerms, leap: LeapSecond, deltaTLs: number): UtcParameters {
  const { wnLsf, dn } = leapFields(leap);
  return { a0, a1, a2, deltaTLs, tOt, wnOt, wnLsf, dn, deltaTLsf: deltaTLs === leap.before ? leap.after : deltaTLs };
}

type UtcOffsetTerms = Pick<UtcParameters, "a0" | "a1" | "a2" | "tOt" | "wnOt">;

function utcBySign({ eop, utc, epoch, complete, leap }: Match): UtcParameters {
  if (!isNear(leap, complete, epoch)) return utc;
  const atLeap = eop.deltaUt1 + (eop.deltaUt1Dot * (leapEnd(leap) - epoch)) / DAY;
  return onSide(utc, leap, isOfNewSide(leap, atLeap) ? leap.after : leap.before);
}

/** A pair's times are whole seconds. In a shape of their own they stay integers, which halves their memory. */
function keptTime(seconds: number): GpsTime {
  const { week, tow } = fromSeconds(seconds);
  return Number.isInteger(tow) ? { tow: tow | 0, week: week | 0 } : { week, tow };
}

function join(match: Match, { convention: choice = "auto", pairing: weakest = "loose" }: PairOptions): Verdict {
  const { sat, pairing, eop, asUt1Gps, utc, leap } = match;
  const detected = conventionOfValue(eop.deltaUt1, asUt1Gps, utc.deltaTLs);
  const convention = choice === "auto" ? detected : choice;
  if (convention === null) {
    const readings = `${eop.deltaUt1.toFixed(3)} s as UT1-UTC; ${asUt1Gps.toFixed(3)} s as UT1-GPS, with Δt_LS ${utc.deltaTLs}`;
    return refused("unknown-convention", `its UT1 field fits neither convention (${readings})`);
  }
  if (PAIRINGS.indexOf(pairing) > PAIRINGS.indexOf(weakest))
    return refused("weak-pair", `its pair is of the kind ${pairing}, and ${weakest} was asked for`);
  const pair: PairData = {
    sat,
    pairing,
    convention,
    misfit: convention !== detected,
    eop: convention === "ut1-gps" && asUt1Gps !== eop.deltaUt1 ? { ...eop, deltaUt1: asUt1Gps } : eop,
    utc: match.sideBySign && convention === "ut1-utc" ? utcBySign(match) : utc,
    epoch: keptTime(match.epoch),
    uploaded: keptTime(match.uploaded),
    complete: keptTime(match.complete),
  };
  return { pair: (wrongSideOf(pair, leap) ? { ...pair, wrongSide: leap } : pair) as Pair, refusal: null };
}

/** The rules for two messages of one satellite that were both in hand at `complete`. */
export function judgeMessageData(
  eop: EopData,
  utc: UtcData,
  complete: number,
  options: PairOptions,
  announced?: readonly LeapSecond[],
): Verdict {
  if (eop.fault || utc.fault) return { pair: null, refusal: faultRefusal(eop.fault ? eop : utc) };
  const { sat, tEop, values } = eop;
  const pairing = pairingOf(eop, utc);
  const isQzss = systemOfName(sat) === "qzss";
  const epoch = pairing === "loose" ? nearestOccurrence(tEop, complete) : utc.values.wnOt * WEEK + tEop;
  const leap = leapNamedBy(statedLeap(utc.values), complete, listIn(options), announced);
  const match = {
    sat,
    pairing,
    eop: values,
    utc: utc.values,
    asUt1Gps: (values.deltaUt1 / ut1Scale("ut1-utc")) * ut1Scale("ut1-gps"),
    epoch,
    uploaded: uploadTime(eop.tOp, epoch, complete),
    complete,
    leap,
    sideBySign: isQzss && pairing !== "upload",
  };
  const joined = join(match, options);
  const { pair } = joined;
  if (!pair) return joined;
  if (eop.alert || utc.alert) return refused("alert", `its type ${eop.alert ? 32 : 33} has the alert flag set`, pair);
  if (pairing === "upload" || isQzss) return joined;
  const mismatch =
    pairing === "loose"
      ? `t_EOP ${tEop} but t_ot ${utc.values.tOt}`
      : `types 32 and 33 are from different uploads (t_op ${eop.tOp} and ${utc.tOp})`;
  if (isNear(leap, complete, epoch)) {
    const risk = "within 7 days of a leap second UT1 could be 1 s wrong, so a matching pair is needed";
    return refused("near-leap", `${mismatch}; ${risk}`, pair);
  }
  return pairing === "loose" && options.pairing !== "loose" ? refused("loose-pair", mismatch, pair) : joined;
}

/** The rules for an EOP record and the STO record, if any, that it takes. */
export function judgeRecords(
  eop: EopRecord,
  sto: StoRecord | null,
  options: PairOptions,
  announced: readonly LeapSecond[],
): Verdict {
  const { sent, epoch, values } = eop;
  const list = listIn(options);
  const leap = leapOfRecord(eop, list, announced);
  const { week: wnOt, tow: tOt } = fromSeconds(sto?.epoch ?? epoch);
  const { a0 = 0, a1 = 0, a2 = 0 } = sto ?? {};
  const match: Match = {
    sat: eop.satellite.name,
    pairing: sto?.epoch === epoch && !eop.weak ? "epoch" : "loose",
    eop: values,
    utc: onSide({ a0, a1, a2, tOt, wnOt }, leap, eop.deltaTLs ?? leapSecondsAt(leap, sent)),
    asUt1Gps: values.deltaUt1,
    epoch,
    uploaded: uploadOf(eop),
    complete: sent,
    leap,
    sideBySign: eop.deltaTLs === undefined,
  };
  const joined = join(match, options);
  const { pair } = joined;
  if (!pair || eop.deltaTLs !== undefined) return joined;
  const ut1MinusUtc = values.deltaUt1 + (pair.convention === "ut1-gps" ? pair.utc.deltaTLs : 0);
  if (followsList(eop.stated, list)) Object.assign(pair, { followsList: true });
  if (isCountInDoubt(eop, ut1MinusUtc, list)) Object.assign(pair, { countInDoubt: true });
  return joined;
}

function judgeMessages(eop: EopMessage, utc: UtcMessage, options: PairOptions): Verdict {
  const utcSeconds = utcReceived(utc);
  const eopSeconds = eop.week === null ? nearestOccurrence(eop.tow, utcSeconds) : eop.week * WEEK + eop.tow;
  if (eop.sat !== utc.sat)
    return refused("other-satellite", `the type 32 is from ${eop.sat} and the type 33 from ${utc.sat}`);
  if (Math.abs(eopSeconds - utcSeconds) > MAX_SEPARATION)
    return refused("far-apart", "the messages are over half a week apart");
  if ((eop.listRank ?? 1) > 1 || (utc.listRank ?? 1) > 1) {
    const need = "a second copy that agrees, which an EopTracker waits for";
    return refused("unconfirmed", `a message from list decoding needs ${need}`);
  }
  return judgeMessageData(eopDataOf(eop), utcDataOf(utc), Math.max(eopSeconds, utcSeconds), options);
}

/**
 * Pairs a type 32 with a type 33, or says why they don't belong together.
 * @example pairMessages(type32, type33).pair.sat; // "G10"
 */
export function pairMessages(eop: EopMessage, utc: UtcMessage, options: PairOptions = {}): PairOutcome {
  if (eop?.type !== 32 || utc?.type !== 33) throw new UsageError("expected a decoded type 32, and then a type 33");
  const { pair, refusal } = judgeMessages(eop, utc, checkedOptions(options));
  return refusal ? { pair: null, refusal: refusal.message, kind: refusal.kind } : { pair: pair as Pair, refusal };
}
