// Decides whether a type 32 and a type 33 belong together: docs/ut1.md, "One satellite's pairs".

import {
  type ConventionChoice,
  conventionOfValue,
  isMisfit,
  maxUt1MinusUtc,
  ut1Scale,
} from "../messages/convention.js";
import { systemOfName } from "../messages/satellite.js";
import { uploadTime } from "../messages/week.js";
import { checkedOptions } from "../options.js";
import { DAY, fromSeconds, type GpsTime, nearestOccurrence, WEEK } from "../time/gps-time.js";
import { BUILT_IN_LIST, isUtcContinuous, type LeapSecondList } from "../time/leap-list.js";
import { type LeapSecond, leapEnd, leapFields, statedLeap, type UtcParameters } from "../time/utc.js";
import { type Reason, UsageError } from "../util/errors.js";
import { isNear, isPostLeapSign, leapNamedBy, wrongSideOf } from "./leap-seconds.js";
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

/** Which pairs are accepted, and how the UT1 field is interpreted. */
export interface PairOptions {
  /** The weakest kind to accept. By default that is "epoch" for GPS messages, and "loose" for QZSS and RINEX. */
  pairing?: Pairing;
  /** What the UT1 field means. The default, "auto", detects this from the field's magnitude. */
  convention?: ConventionChoice;
  /** A leap-second list, from `readLeapSeconds`. Until it expires, it overrides the broadcast. */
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

/** A pair, or the reason why there is none, as text for people and a `kind` for programs. */
export type PairOutcome =
  | { readonly pair: Pair; readonly refusal: null }
  | { readonly pair: null; readonly refusal: string; readonly kind?: RefusalKind };

/** `pair` is set even when it is refused, provided that its values are meaningful, so the validator can check them. */
export interface PairResult {
  readonly pair: Pair | null;
  readonly refusal: Refusal | null;
}

/** Messages received more than this many seconds apart could belong to different weeks, so they never pair. */
export const MAX_SEPARATION = WEEK / 2;

export function leapListOf(options: PairOptions): LeapSecondList {
  return options.leapSeconds ?? BUILT_IN_LIST;
}

function refused(kind: RefusalKind, message: string, pair: Pair | null = null): PairResult {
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
  const uploadPenalty = eop.tOp === utc.tOp ? 0 : 0.5;
  if (!isUsable(eop) || !isUsable(utc)) return PAIRINGS.length + uploadPenalty;
  return (systemOfName(eop.sat) === "qzss" ? 0 : PAIRINGS.indexOf(pairingOf(eop, utc))) + uploadPenalty;
}

/** The inputs for a pair, from messages or from RINEX records. Times are in seconds since the GPS epoch. */
export interface PairInput extends Pick<PairData, "sat" | "pairing" | "eop" | "utc"> {
  /** ΔUT1 as the `ut1-gps` convention reads it; `eop` has it as `ut1-utc` does. */
  readonly asUt1Gps: number;
  readonly epoch: number;
  readonly uploaded: number;
  readonly complete: number;
  /** The leap second that the type 33 or the RINEX header refers to. */
  readonly leap: LeapSecond;
  /** Set if the data can't prove a single upload. Near a leap second, Δt_LS is then inferred from ΔUT1's sign. */
  readonly inferCountFromSign: boolean;
}

/** Builds UTC parameters from the polynomial terms, with the Δt_LS from before or after `leap`. */
export function utcWithCount(terms: UtcOffsetTerms, leap: LeapSecond, deltaTLs: number): UtcParameters {
  const { a0, a1, a2, tOt, wnOt } = terms;
  const { wnLsf, dn } = leapFields(leap);
  return { a0, a1, a2, deltaTLs, tOt, wnOt, wnLsf, dn, deltaTLsf: deltaTLs === leap.before ? leap.after : deltaTLs };
}

type UtcOffsetTerms = Pick<UtcParameters, "a0" | "a1" | "a2" | "tOt" | "wnOt">;

function utcFromSign({ eop, utc, epoch, complete, leap }: PairInput): UtcParameters {
  if (!isNear(leap, complete, epoch)) return utc;
  const atLeap = eop.deltaUt1 + (eop.deltaUt1Dot * (leapEnd(leap) - epoch)) / DAY;
  return utcWithCount(utc, leap, isPostLeapSign(leap, atLeap) ? leap.after : leap.before);
}

/**
 * Stores a time as integers, in half the memory. The swapped key order gives it a V8 object shape of its own.
 * Without this, `cnav report` on 200,000 messages runs out of a 200 MB heap (scripts/bench/year.ts).
 */
function compactTime(seconds: number): GpsTime {
  const { week, tow } = fromSeconds(seconds);
  return Number.isInteger(tow) ? { tow: tow | 0, week: week | 0 } : { week, tow };
}

export function buildPair(input: PairInput, options: PairOptions): PairResult {
  const { convention: choice = "auto", pairing: weakest = "loose" } = options;
  const { sat, pairing, eop, asUt1Gps, utc, leap } = input;
  const detected = conventionOfValue(eop.deltaUt1, asUt1Gps, utc.deltaTLs, input.complete);
  const convention = choice === "auto" ? detected : choice;
  if (convention === null) {
    const readings = `${eop.deltaUt1.toFixed(3)} s as UT1-UTC; ${asUt1Gps.toFixed(3)} s as UT1-GPS, with Δt_LS ${utc.deltaTLs}`;
    const beyondLimit = isUtcContinuous(input.complete)
      ? `: past ${maxUt1MinusUtc(input.complete)} s of UT1-UTC, the size doesn't show which is meant`
      : "";
    return refused("unknown-convention", `its UT1 field fits neither convention (${readings})${beyondLimit}`);
  }
  if (PAIRINGS.indexOf(pairing) > PAIRINGS.indexOf(weakest)) {
    const condition = weakest === "upload" ? "t_EOP = t_ot and the same t_op" : "t_EOP = t_ot";
    return refused("weak-pair", `its pairing is only "${pairing}", but "${weakest}" (${condition}) is required`);
  }
  const pair: PairData = {
    sat,
    pairing,
    convention,
    misfit: isMisfit(convention, detected, input.complete),
    eop: convention === "ut1-gps" && asUt1Gps !== eop.deltaUt1 ? { ...eop, deltaUt1: asUt1Gps } : eop,
    utc: input.inferCountFromSign && convention === "ut1-utc" ? utcFromSign(input) : utc,
    epoch: compactTime(input.epoch),
    uploaded: compactTime(input.uploaded),
    complete: compactTime(input.complete),
  };
  return { pair: (wrongSideOf(pair, leap) ? { ...pair, wrongSide: leap } : pair) as Pair, refusal: null };
}

/** Applies the pairing rules to two messages of one satellite. `complete` is when both had been received. */
export function tryPair(
  eop: EopData,
  utc: UtcData,
  complete: number,
  options: PairOptions,
  announced?: readonly LeapSecond[],
): PairResult {
  if (eop.fault || utc.fault) return { pair: null, refusal: faultRefusal(eop.fault ? eop : utc) };
  const { sat, tEop, values } = eop;
  const pairing = pairingOf(eop, utc);
  const isQzss = systemOfName(sat) === "qzss";
  const epoch = pairing === "loose" ? nearestOccurrence(tEop, complete) : utc.values.wnOt * WEEK + tEop;
  const leap = leapNamedBy(statedLeap(utc.values), complete, leapListOf(options), announced);
  const input = {
    sat,
    pairing,
    eop: values,
    utc: utc.values,
    asUt1Gps: (values.deltaUt1 / ut1Scale("ut1-utc")) * ut1Scale("ut1-gps"),
    epoch,
    uploaded: uploadTime(eop.tOp, epoch, complete),
    complete,
    leap,
    inferCountFromSign: isQzss && pairing !== "upload",
  };
  const result = buildPair(input, options);
  const { pair } = result;
  if (!pair) return result;
  if (eop.alert || utc.alert) return refused("alert", `its type ${eop.alert ? 32 : 33} has the alert flag set`, pair);
  if (pairing === "upload" || isQzss) return result;
  const mismatch =
    pairing === "loose"
      ? `t_EOP ${tEop} but t_ot ${utc.values.tOt}`
      : `types 32 and 33 are from different uploads (t_op ${eop.tOp} and ${utc.tOp})`;
  if (isNear(leap, complete, epoch)) {
    const risk = "within 7 days of a leap second UT1 could be 1 s wrong, so a matching pair is needed";
    return refused("near-leap", `${mismatch}; ${risk}`, pair);
  }
  return pairing === "loose" && options.pairing !== "loose" ? refused("loose-pair", mismatch, pair) : result;
}

function tryPairMessages(eop: EopMessage, utc: UtcMessage, options: PairOptions): PairResult {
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
  return tryPair(eopDataOf(eop), utcDataOf(utc), Math.max(eopSeconds, utcSeconds), options);
}

/**
 * Pairs a type 32 with a type 33, or says why they don't belong together.
 * @example pairMessages(type32, type33).pair?.sat; // "G10"
 */
export function pairMessages(eop: EopMessage, utc: UtcMessage, options: PairOptions = {}): PairOutcome {
  if (eop?.type !== 32 || utc?.type !== 33) throw new UsageError("expected a decoded type 32, and then a type 33");
  const { pair, refusal } = tryPairMessages(eop, utc, checkedOptions(options));
  return refusal ? { pair: null, refusal: refusal.message, kind: refusal.kind } : { pair: pair as Pair, refusal };
}
