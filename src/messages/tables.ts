// The bit layout of every CNAV message type, from IS-GPS-705 20.3.3, IS-GPS-200 30.3.3 and IS-QZSS-PNT. A field is
// (first bit counted from 1, width in bits, meaning, scale, unit), and its value is raw integer × scale. "sc" is
// semicircles. UT1 and polar motion come from `earthOrientation` (type 32) together with `utc` (type 33).
import { binary, packets, shifted, signed, text, timeOfWeek, unsigned } from "./layout.js";

export const header = {
  preamble: unsigned(1, 8, "preamble, 0x8B"),
  prn: unsigned(9, 6, "PRN; on QZSS, PRN - 192"),
  type: unsigned(15, 6, "message type"),
  tow: unsigned(21, 17, "second of the week at which the message ends", 6, "s"),
  alert: unsigned(38, 1, "alert flag"),
};

/** Type 10. The orbit is computed by IS-GPS-200N Table 30-II. */
export const ephemeris1 = {
  wn: unsigned(39, 13, "week in which the message starts", 1, "week"),
  l1Health: unsigned(52, 1, "L1 health, 1 is unhealthy"),
  l2Health: unsigned(53, 1, "L2 health, 1 is unhealthy"),
  l5Health: unsigned(54, 1, "L5 health, 1 is unhealthy"),
  tOp: timeOfWeek(55, 11, "time of prediction", 300),
  uraEd: signed(66, 5, "elevation-dependent accuracy index"),
  tOe: timeOfWeek(71, 11, "ephemeris epoch", 300),
  deltaA: signed(82, 26, "semi-major axis minus 26,559,710 m (QZSS: 42,164,200 m)", 2 ** -9, "m"),
  aDot: signed(108, 25, "rate of the semi-major axis", 2 ** -21, "m/s"),
  deltaN0: signed(133, 17, "mean motion difference", 2 ** -44, "sc/s"),
  deltaN0Dot: signed(150, 23, "rate of the mean motion difference", 2 ** -57, "sc/s²"),
  m0: signed(173, 33, "mean anomaly", 2 ** -32, "sc"),
  e: unsigned(206, 33, "eccentricity", 2 ** -34),
  omega: signed(239, 33, "argument of perigee", 2 ** -32, "sc"),
  integrityFlag: unsigned(272, 1, "integrity status flag"),
  l2cPhasing: unsigned(273, 1, "L2C phasing (QZSS: 1 if the ephemeris was uploaded over an hour ago)"),
};

/** Type 11. The orbit is computed by IS-GPS-200N Table 30-II. */
export const ephemeris2 = {
  tOe: timeOfWeek(39, 11, "ephemeris epoch", 300),
  omega0: signed(50, 33, "longitude of the ascending node at the week's start", 2 ** -32, "sc"),
  i0: signed(83, 33, "inclination", 2 ** -32, "sc"),
  deltaOmegaDot: signed(116, 17, "rate of right ascension minus the reference, -2.6e-9 sc/s", 2 ** -44, "sc/s"),
  i0Dot: signed(133, 15, "rate of inclination", 2 ** -44, "sc/s"),
  cis: signed(148, 16, "sine correction to the inclination", 2 ** -30, "rad"),
  cic: signed(164, 16, "cosine correction to the inclination", 2 ** -30, "rad"),
  crs: signed(180, 24, "sine correction to the radius", 2 ** -8, "m"),
  crc: signed(204, 24, "cosine correction to the radius", 2 ** -8, "m"),
  cus: signed(228, 21, "sine correction to the argument of latitude", 2 ** -30, "rad"),
  cuc: signed(249, 21, "cosine correction to the argument of latitude", 2 ** -30, "rad"),
};

/** The clock block, with which types 30 to 37 begin. */
export const clock = {
  tOp: timeOfWeek(39, 11, "time of prediction", 300),
  uraNed0: signed(50, 5, "accuracy index, not elevation-dependent"),
  uraNed1: unsigned(55, 3, "accuracy change index"),
  uraNed2: unsigned(58, 3, "accuracy change rate index"),
  tOc: timeOfWeek(61, 11, "clock epoch", 300),
  af0: signed(72, 26, "clock bias", 2 ** -35, "s"),
  af1: signed(98, 20, "clock drift", 2 ** -48, "s/s"),
  af2: signed(118, 10, "clock drift rate", 2 ** -60, "s/s²"),
};

/** Type 30. */
export const delaysAndIonosphere = {
  ...clock,
  tGd: signed(128, 13, "group delay", 2 ** -35, "s"),
  iscL1Ca: signed(141, 13, "inter-signal correction, L1 C/A", 2 ** -35, "s"),
  iscL2C: signed(154, 13, "inter-signal correction, L2C", 2 ** -35, "s"),
  iscL5I5: signed(167, 13, "inter-signal correction, L5 I5", 2 ** -35, "s"),
  iscL5Q5: signed(180, 13, "inter-signal correction, L5 Q5", 2 ** -35, "s"),
  alpha0: signed(193, 8, "ionosphere amplitude, term 0", 2 ** -30, "s"),
  alpha1: signed(201, 8, "ionosphere amplitude, term 1", 2 ** -27, "s/sc"),
  alpha2: signed(209, 8, "ionosphere amplitude, term 2", 2 ** -24, "s/sc²"),
  alpha3: signed(217, 8, "ionosphere amplitude, term 3", 2 ** -24, "s/sc³"),
  beta0: signed(225, 8, "ionosphere period, term 0", 2 ** 11, "s"),
  beta1: signed(233, 8, "ionosphere period, term 1", 2 ** 14, "s/sc"),
  beta2: signed(241, 8, "ionosphere period, term 2", 2 ** 16, "s/sc²"),
  beta3: signed(249, 8, "ionosphere period, term 3", 2 ** 16, "s/sc³"),
  wnOp: unsigned(257, 8, "week of prediction, modulo 256", 1, "week"),
};

export const IONOSPHERE_TERMS = ["alpha0", "alpha1", "alpha2", "alpha3", "beta0", "beta1", "beta2", "beta3"] as const;

/** Type 32: IS-GPS-705 20.3.3.5.1. */
export const earthOrientation = {
  ...clock,
  tEop: timeOfWeek(128, 16, "Earth orientation epoch", 16),
  pmX: signed(144, 21, "pole x", 2 ** -20, "arcsec"),
  pmXDot: signed(165, 15, "rate of pole x", 2 ** -21, "arcsec/day"),
  pmY: signed(180, 21, "pole y", 2 ** -20, "arcsec"),
  pmYDot: signed(201, 15, "rate of pole y", 2 ** -21, "arcsec/day"),
  deltaUt1: signed(216, 31, "UT1-UTC; or UT1-GPS at twice the scale: see convention", 2 ** -24, "s"),
  deltaUt1Dot: signed(247, 19, "rate of UT1-UTC", 2 ** -25, "s/day"),
};

/** Type 33: IS-GPS-705 20.3.3.6. */
export const utc = {
  ...clock,
  a0: signed(128, 16, "bias of GPS time from UTC", 2 ** -35, "s"),
  a1: signed(144, 13, "drift of GPS time from UTC", 2 ** -51, "s/s"),
  a2: signed(157, 7, "drift rate of GPS time from UTC", 2 ** -68, "s/s²"),
  deltaTLs: signed(164, 8, "leap second count (GPS-UTC) at the time of the upload", 1, "s"),
  tOt: timeOfWeek(172, 16, "UTC epoch", 16),
  wnOt: unsigned(188, 13, "week of the UTC epoch", 1, "week"),
  wnLsf: unsigned(201, 13, "week of the leap second", 1, "week"),
  dn: unsigned(214, 4, "day at whose end the leap second occurs, 1 is Sunday", 1, "day"),
  deltaTLsf: signed(218, 8, "leap second count after the leap second", 1, "s"),
};

/** Type 35: the offset from another GNSS's time (GGTO). */
export const systemOffset = {
  ...clock,
  tGgto: timeOfWeek(128, 16, "epoch of the offset", 16),
  wnGgto: unsigned(144, 13, "week of the epoch", 1, "week"),
  gnssId: unsigned(157, 3, "0 none, 1 Galileo, 2 GLONASS; on QZSS, 3 GPS"),
  a0: signed(160, 16, "bias from the other system's time", 2 ** -35, "s"),
  a1: signed(176, 13, "drift", 2 ** -51, "s/s"),
  a2: signed(189, 7, "drift rate", 2 ** -68, "s/s²"),
};

const almanacEpoch = {
  wnA: unsigned(1, 13, "week of the almanac", 1, "week"),
  tOa: timeOfWeek(14, 8, "almanac epoch", 4096),
};

const almanacHealth = {
  l1Health: unsigned(1, 1, "L1 health, 1 is unhealthy"),
  l2Health: unsigned(2, 1, "L2 health, 1 is unhealthy"),
  l5Health: unsigned(3, 1, "L5 health, 1 is unhealthy"),
};

/** QZSS type 61. */
export const delaysAndJapanIonosphere = {
  ...delaysAndIonosphere,
  wnOp: { ...unsigned(257, 8, "reserved bits, with no meaning in this type"), isDeprecated: true },
};

/** A packet of types 12 and 31: IS-GPS-200N 30.3.3.4.6.1. */
const reducedAlmanac = {
  prn: unsigned(1, 6, "PRN; on QZSS, 0 is an empty packet"),
  deltaA: signed(7, 8, "semi-major axis difference", 2 ** 9, "m"),
  omega0: signed(15, 7, "longitude of the ascending node", 2 ** -6, "sc"),
  phi0: signed(22, 7, "argument of latitude", 2 ** -6, "sc"),
  ...shifted(almanacHealth, 28),
};

export const reducedAlmanacs = {
  ...shifted(almanacEpoch, 38),
  almanacs: packets(60, 7, "reduced almanacs", reducedAlmanac),
};

export const clockAndReducedAlmanacs = {
  ...clock,
  ...shifted(almanacEpoch, 127),
  almanacs: packets(149, 4, "reduced almanacs", reducedAlmanac),
};

export const midiAlmanac = {
  ...clock,
  ...shifted(almanacEpoch, 127),
  prnA: unsigned(149, 6, "PRN of the almanac; 0 is empty"),
  ...shifted(almanacHealth, 154),
  e: unsigned(158, 11, "eccentricity (QZSS: from its reference, as sent)", 2 ** -16),
  deltaI: signed(169, 11, "inclination minus 0.30 sc (QZSS: as sent)", 2 ** -14, "sc"),
  omegaDot: signed(180, 11, "rate of right ascension", 2 ** -33, "sc/s"),
  sqrtA: unsigned(191, 17, "square root of the semi-major axis", 2 ** -4, "√m"),
  omega0: signed(208, 16, "longitude of the ascending node", 2 ** -15, "sc"),
  omega: signed(224, 16, "argument of perigee", 2 ** -15, "sc"),
  m0: signed(240, 16, "mean anomaly", 2 ** -15, "sc"),
  almanacAf0: signed(256, 11, "clock bias of the almanac's satellite", 2 ** -20, "s"),
  almanacAf1: signed(267, 10, "clock drift of the almanac's satellite", 2 ** -37, "s/s"),
};

/** Types 15 and 36. The characters are those of IS-GPS-200N 20.3.3.5.1.8. */
export const longText = { text: text(39, 29), page: unsigned(271, 4, "text page") };
export const clockAndText = { ...clock, text: text(128, 18), page: unsigned(272, 4, "text page") };

const correctionEpoch = {
  tOpD: timeOfWeek(1, 11, "time of prediction of the corrections", 300),
  tOd: timeOfWeek(12, 11, "epoch of the corrections", 300),
};

const dataType = { dataType: unsigned(1, 1, "data type of the corrections") };

/** The PRN of a correction packet that holds no data. */
export const NO_CORRECTION_PRN = 255;

const clockCorrection = {
  prn: unsigned(1, 8, "PRN; after 255 the rest is filler"),
  deltaAf0: signed(9, 13, "clock bias correction", 2 ** -35, "s"),
  deltaAf1: signed(22, 8, "clock drift correction", 2 ** -51, "s/s"),
  udra: signed(30, 5, "differential range accuracy index"),
};

const ephemerisCorrection = {
  prn: unsigned(1, 8, "PRN; after 255 the rest is filler"),
  deltaAlpha: signed(9, 14, "alpha correction", 2 ** -34),
  deltaBeta: signed(23, 14, "beta correction", 2 ** -34),
  deltaGamma: signed(37, 15, "gamma correction", 2 ** -32, "sc"),
  deltaI: signed(52, 12, "inclination correction", 2 ** -32, "sc"),
  deltaOmega: signed(64, 12, "right ascension correction", 2 ** -32, "sc"),
  deltaA: signed(76, 12, "semi-major axis correction", 2 ** -9, "m"),
  udraDot: signed(88, 5, "differential range accuracy rate index"),
};

export const clockCorrections = {
  ...shifted(correctionEpoch, 38),
  clockCorrections: packets(61, 6, "clock corrections", { ...dataType, ...shifted(clockCorrection, 1) }),
};

export const ephemerisCorrections = {
  ...shifted(correctionEpoch, 38),
  ephemerisCorrections: packets(61, 2, "ephemeris corrections", { ...dataType, ...shifted(ephemerisCorrection, 1) }),
};

export const clockAndCorrections = {
  ...clock,
  ...shifted(correctionEpoch, 127),
  ...shifted(dataType, 149),
  clockCorrections: packets(151, 1, "clock correction", clockCorrection),
  ephemerisCorrections: packets(185, 1, "ephemeris correction", ephemerisCorrection),
};

const integrityStart = {
  gnssId: unsigned(39, 4, "GNSS that the data applies to"),
  wnIsm: unsigned(43, 13, "week from which the data is valid", 1, "week"),
  towIsm: unsigned(56, 6, "time of week from which the data is valid, index"),
  tCorrel: unsigned(62, 4, "correlation time index"),
  bNom: unsigned(66, 4, "nominal bias index"),
  gammaNom: unsigned(70, 4, "nominal bias factor index"),
  rSat: unsigned(74, 4, "satellite fault rate index"),
};

export const integritySupport = {
  ...integrityStart,
  pConst: unsigned(78, 4, "constellation fault probability index; NaN (null in JSON) in the 2026 layout"),
  mfd: unsigned(82, 4, "mean fault duration index; NaN (null in JSON) in the 2026 layout"),
  serviceLevel: unsigned(86, 3, "service level code; 2 is Level 3"),
  satelliteMask: binary(89, 63, "satellites covered; the first digit is PRN 1"),
};

/** Type 40 as revised by IRN-IS-200N-004 and IRN-IS-705J-004. The source is a public decoder, not those documents. */
export const integritySupport2026 = {
  ...integrityStart,
  mfdSat: unsigned(78, 4, "satellite mean fault duration index"),
  rConst: unsigned(82, 4, "constellation fault rate index"),
  mfdConst: unsigned(86, 4, "constellation mean fault duration index"),
  serviceLevel: unsigned(90, 3, "service level"),
  satelliteMask: binary(93, 63, "satellites covered; the first digit is PRN 1"),
};

/** Type 40's own CRC, in each layout. Its bits also appear in `reserved`, where stored records expect them. */
export const ISM_CRC = unsigned(245, 32, "the integrity message's own CRC-32, not checked; also in `reserved`");
export const ISM_CRC_2026 = unsigned(243, 32, "CRC-32Q of bits 39-242, which marks this layout; also in `reserved`");

export const authentication = { payload: binary(39, 238, "authentication payload, as sent") };

/** The group delay that means "not available" (IS-GPS-705E), in seconds. */
export const NO_DELAY = -4096 * 2 ** -35;

/** The body of the default message (type 0, bits 39-276): alternating ones and zeros. */
export const DEFAULT_BODY = "10".repeat(119);
