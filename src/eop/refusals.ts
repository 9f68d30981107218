// Why a satellite, or the whole input, gives no pair.

import { DataError, type Reason } from "../util/errors.js";
import type { Refusal } from "./pairing.js";
import type { SatelliteLog } from "./satellite-log.js";
import type { EopStore } from "./store.js";

export type SatelliteRefusal = Refusal & { readonly sat: string };

const ADVICE =
  "UT1 needs a type 32 and a type 33 from one satellite; about half of GPS sends no type 32. Try a longer log or more satellites.";

function refusalOf(log: SatelliteLog): Refusal {
  const { eopReceptions, utcReceptions } = log;
  const refusal = log.currentAttempts().at(-1)?.refusal ?? log.badTowRefusal;
  if (refusal) return refusal;
  if (eopReceptions.size === 0 && log.awaitingWeek.length === 0) {
    // A RINEX file shows only what its producer kept, not what the satellite sent.
    return {
      kind: "no-type-32",
      message: log.stoRecords.size > 0 ? "it has no EOP record" : "no type 32 was received",
    };
  }
  if (utcReceptions.size === 0) return { kind: "no-type-33", message: "no type 33 was received" };
  return [...eopReceptions.between(), ...utcReceptions.between()].every(({ isTrusted }) => isTrusted)
    ? { kind: "far-apart", message: "its types 32 and 33 were received over half a week apart" }
    : { kind: "unconfirmed", message: "a type 32 or 33 came only from list decoding, and no second copy agrees" };
}

function satelliteRefusalOf(log: SatelliteLog): SatelliteRefusal {
  const { kind, message } = refusalOf(log);
  return { kind, sat: log.sat, message: `${log.sat}: ${message}` };
}

/** The reason why each received satellite that has no pair has none. */
export function refusalsIn({ logs }: EopStore): SatelliteRefusal[] {
  return logs.filter((log) => log.currentPairs().length === 0).map(satelliteRefusalOf);
}

/** Why satellites give no new pair, even if they gave one before. Only messages added after `order` count. */
export function refusalsSince({ logs }: EopStore, order: number): SatelliteRefusal[] {
  const isRefused = (log: SatelliteLog): boolean => {
    const last = log.currentAttempts().at(-1);
    if (!last) return true;
    return last.refusal !== null && (last.record !== undefined || Math.max(last.eop.order, last.utc.order) > order);
  };
  return logs
    .filter(isRefused)
    .map(satelliteRefusalOf)
    .filter((refusal) => !isNotReceived(refusal));
}

/** Whether a type 32 or 33 was never received, as opposed to received but unusable. */
export function isNotReceived({ kind }: Refusal): boolean {
  return kind === "no-type-32" || kind === "no-type-33";
}

/** The error for a store, or one satellite in it, that has no pair. */
export function noPairError(store: EopStore, sat?: string): DataError {
  const refusals = refusalsIn(store).filter((refusal) => !sat || refusal.sat === sat);
  const reasons: Reason[] = [...refusals];
  if (reasons.length === 0)
    reasons.push({ kind: "not-heard", message: `no message${sat ? ` from ${sat}` : ""} has been received` });
  if (refusals.every(isNotReceived)) reasons.push({ kind: "advice", message: ADVICE });
  return new DataError("no usable pair of types 32 and 33", { reasons });
}

export function requirePairs(store: EopStore): void {
  if (!store.hasAnyPair()) throw noPairError(store);
}
