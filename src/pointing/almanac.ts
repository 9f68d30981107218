import { ORBIT_REFERENCES, UNPERTURBED } from "../messages/orbit.js";
import type { MessageOf } from "../messages/records.js";
import { type System, systemOfName } from "../messages/satellite.js";
import { WEEK } from "../time/gps-time.js";
import { positionAt } from "./ephemeris.js";
import type { Vector } from "./matrix.js";

/** What a midi almanac counts its eccentricity and its inclination, in semicircles, from. */
const REFERENCES: Readonly<Record<System, readonly { e: number; i0: number }[]>> = {
  gps: [{ e: 0, i0: 0.3 }],
  // Inclined, or geostationary: the message doesn't say.
  qzss: [
    { e: 0.06, i0: 0.25 },
    { e: 0, i0: 0 },
  ],
};

/** Where a midi almanac may put its satellite, Earth-fixed and in metres, at seconds since the GPS epoch. */
export function almanacPositions(almanac: MessageOf<37>, seconds: number): Vector[] {
  const { sat, wnA, tOa: tOe, sqrtA, m0, omega, omega0, omegaDot } = almanac;
  const system = systemOfName(sat);
  const deltaA = sqrtA ** 2 - ORBIT_REFERENCES.semiMajorAxis[system];
  return REFERENCES[system].map(({ e, i0 }) => {
    const first = { ...UNPERTURBED, sat, tOe, deltaA, m0, e: e + almanac.e, omega };
    const deltaOmegaDot = omegaDot - ORBIT_REFERENCES.nodeRate;
    const second = { ...UNPERTURBED, omega0, i0: i0 + almanac.deltaI, deltaOmegaDot };
    return positionAt({ first, second }, seconds - wnA * WEEK - tOe);
  });
}
