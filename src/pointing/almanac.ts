import { ORBIT_REFERENCES, UNPERTURBED } from "../messages/orbit.js";
import type { MessageOf } from "../messages/records.js";
import { type System, systemOfName } from "../messages/satellite.js";
import { WEEK } from "../time/gps-time.js";
import { positionAt } from "./ephemeris.js";
import type { Vector } from "./matrix.js";

/** The reference values to which a midi almanac's eccentricity and inclination (in semicircles) are added. */
export const MIDI_REFERENCES: Readonly<Record<System, readonly { e: number; i0: number }[]>> = {
  gps: [{ e: 0, i0: 0.3 }],
  // The message does not say whether the orbit is inclined or geostationary, so both are tried.
  qzss: [
    { e: 0.06, i0: 0.25 },
    { e: 0, i0: 0 },
  ],
};

/** The Earth-fixed position in metres for each reference orbit, at a time in seconds since the GPS epoch. */
export function almanacPositions(almanac: MessageOf<37>, seconds: number): Vector[] {
  const { sat, wnA, tOa, sqrtA, m0, omega, omega0, omegaDot } = almanac;
  const epoch = wnA * WEEK + tOa;
  const system = systemOfName(sat);
  const deltaA = sqrtA ** 2 - ORBIT_REFERENCES.semiMajorAxis[system];
  return MIDI_REFERENCES[system].map(({ e, i0 }) => {
    const deltaOmegaDot = omegaDot - ORBIT_REFERENCES.nodeRate;
    const shape = { deltaA, e: e + almanac.e, i0: i0 + almanac.deltaI };
    return positionAt({ ...UNPERTURBED, ...shape, sat, epoch, m0, omega, omega0, deltaOmegaDot }, seconds - epoch);
  });
}

/** The nominal elements that a reduced almanac omits. Angles are in semicircles. */
const NOMINAL_ELEMENTS: Readonly<Record<System, readonly Record<"e" | "i0" | "omega" | "omegaDot", number>[]>> = {
  gps: [{ e: 0, i0: 0.3056, omega: 0, omegaDot: ORBIT_REFERENCES.nodeRate }],
  // IS-QZSS-PNT-005 Table 5.7.2-6: an inclined orbit, and a geostationary one.
  qzss: [
    { e: 0.075, i0: 0.2389, omega: -0.5, omegaDot: -8.7e-10 },
    { e: 0, i0: 0, omega: 0, omegaDot: 0 },
  ],
};

/** Like `almanacPositions`, but for one reduced almanac packet of a type 12 or 31. */
export function reducedAlmanacPositions(
  { sat, wnA, tOa }: MessageOf<12 | 31>,
  { deltaA, omega0, phi0 }: MessageOf<12>["almanacs"][number],
  seconds: number,
): Vector[] {
  const epoch = wnA * WEEK + tOa;
  return NOMINAL_ELEMENTS[systemOfName(sat)].map(({ omegaDot, ...shape }) =>
    positionAt(
      {
        ...UNPERTURBED,
        ...shape,
        sat,
        epoch,
        deltaA,
        m0: phi0 - shape.omega,
        omega0,
        deltaOmegaDot: omegaDot - ORBIT_REFERENCES.nodeRate,
      },
      seconds - epoch,
    ),
  );
}
