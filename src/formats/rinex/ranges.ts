// The largest magnitude that a broadcast can give each value of a RINEX record, in RINEX's units. A value past it
// shows that the record is damaged, for example that its lines are out of order.

import { SEMICIRCLE } from "../../messages/orbit.js";

/** Allows for a limit that was rounded up when it was printed with four digits. */
const ROUNDING_MARGIN = 1.001;
/** Some writers give angles from 0 to 2π instead of from -π to π. */
const ANGLE = 2 * SEMICIRCLE;

function signed(bits: number, scaleExponent: number): number {
  return 2 ** (bits - 1 + scaleExponent);
}

// Where LNAV (IS-GPS-200 Tables 20-I, 20-III and 20-IX) and CNAV differ, the wider field applies, since files convert
// one to the other.
// biome-ignore format: one line for each group
const LIMITS = {
  af0: signed(26, -35), af1: signed(16, -43), af2: signed(8, -55),
  Crs: signed(24, -8), Crc: signed(24, -8),
  Cus: signed(21, -30), Cuc: signed(21, -30), Cis: signed(16, -29), Cic: signed(16, -29),
  M0: ANGLE, Ω0: ANGLE, i0: ANGLE, ω: ANGLE,
  e: 0.5, "√A": 8192, "rate of A": signed(25, -21),
  Δn: signed(17, -44) * SEMICIRCLE, "rate of Δn": signed(23, -57) * SEMICIRCLE,
  "rate of Ω": signed(24, -43) * SEMICIRCLE, "rate of i": signed(15, -44) * SEMICIRCLE,
  t_oe: 2 ** 16 * 16, t_op: 2 ** 16 * 16,
  "group delay": signed(13, -35), "accuracy index": signed(5, 0),
  // LNAV's worst accuracy is 8192 m, for which some writers put 32767.
  accuracy: 32767,
  xp: signed(21, -20), yp: signed(21, -20), "rate of xp": signed(15, -21), "rate of yp": signed(15, -21),
  // UT1-GPS is sent at twice the scale of UT1-UTC.
  ΔUT1: signed(31, -23), "rate of ΔUT1": signed(19, -24),
  A0: signed(32, -30), A1: signed(24, -50), A2: signed(7, -68),
  alpha0: signed(8, -30), alpha1: signed(8, -27), alpha2: signed(8, -24), alpha3: signed(8, -24),
  beta0: signed(8, 11), beta1: signed(8, 14), beta2: signed(8, 16), beta3: signed(8, 16),
};

export type ValueName = keyof typeof LIMITS;

export function isInRange(name: ValueName, value: number): boolean {
  return Math.abs(value) <= LIMITS[name] * ROUNDING_MARGIN;
}
