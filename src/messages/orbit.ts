/** The reference values to which `deltaA` (m) and `deltaOmegaDot` (semicircles/s) are added. */
export const ORBIT_REFERENCES = { semiMajorAxis: { gps: 26_559_710, qzss: 42_164_200 }, nodeRate: -2.6e-9 } as const;

/** One semicircle in radians. The specification's 3.1415926535898 equals π to all the digits that RINEX has. */
export const SEMICIRCLE = Math.PI;

/** The gravitational constant (m³/s²) and rotation rate (rad/s) of the Earth, from IS-GPS-200 Table 30-II. */
export const EARTH = { gm: 3.986005e14, rate: 7.2921151467e-5 } as const;

/** The terms that are zero in a plain Kepler orbit: the harmonic corrections, and all rates except the node's. */
export const UNPERTURBED = {
  aDot: 0,
  deltaN0: 0,
  deltaN0Dot: 0,
  i0Dot: 0,
  cis: 0,
  cic: 0,
  crs: 0,
  crc: 0,
  cus: 0,
  cuc: 0,
} as const;
