import type { Signal, System } from "../messages/satellite.js";

/** Septentrio's signal numbers, which cssrlib's logs also use. */
export const SIGNAL_CODES: Readonly<Record<System, Record<Signal, number>>> = {
  gps: { L2C: 3, L5: 4 },
  qzss: { L2C: 7, L5: 26 },
};

/** Indexed by signal number. The numbers of other signals have no entry. */
export const SIGNALS_BY_CODE: ({ readonly system: System; readonly signal: Signal } | undefined)[] = [];
for (const system of ["gps", "qzss"] as const) {
  for (const signal of ["L5", "L2C"] as const) SIGNALS_BY_CODE[SIGNAL_CODES[system][signal]] = { system, signal };
}
