// UT1 and polar motion from types 32 and 33: IS-GPS-705 Table 20-VIII, with the corrections listed in docs/ut1.md.

import type { GpsTime } from "../time/gps-time.js";
import type { PairData } from "./pair.js";

/** UT1-GPS in seconds and the pole in arcseconds, at second t of GPS week WN. UT1 itself is t + `ut1MinusGps`. */
export function computeUt1(pair: PairData, time: GpsTime): { ut1MinusGps: number; xp: number; yp: number } {
  const { week: WN, tow: t } = time;
  const { week: WN_EOP, tow: t_EOP } = pair.epoch;
  const { deltaUt1, deltaUt1Dot, pmX: PM_X, pmXDot: PM_X_dot, pmY: PM_Y, pmYDot: PM_Y_dot } = pair.eop;
  const { a0: A0, a1: A1, a2: A2, deltaTLs: deltaT_LS, tOt: t_ot, wnOt: WN_ot } = pair.utc;

  const tau = t - t_ot + 604800 * (WN - WN_ot); // seconds
  const d = (t - t_EOP + 604800 * (WN - WN_EOP)) / 86400; // days

  // Δt_UTC-EOP = Δt_LS + A0 + A1 τ + A2 τ²
  // ΔUT1 belongs to the UTC of its upload, so this is Δt_LS, never Δt_LSF, even once the leap second has passed.
  const polynomial = A0 + A1 * tau + A2 * tau * tau;

  // UT1 = t − Δt_UTC-EOP + ΔUT1 + ΔUT1_dot d. In the `ut1-gps` convention, ΔUT1 is already relative to GPS time.
  const deltaUt1AtT = deltaUt1 + deltaUt1Dot * d;
  const ut1MinusGps = pair.convention === "ut1-gps" ? deltaUt1AtT : deltaUt1AtT - polynomial - deltaT_LS;

  const xp = PM_X + PM_X_dot * d;
  const yp = PM_Y + PM_Y_dot * d;
  return { ut1MinusGps, xp, yp };
}
