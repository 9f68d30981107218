// Realistic ephemerides in radians, as RINEX of each version and as messages. The RINEX is written without src.
import { encodeMessage } from "../../src/index.js";

const { PI } = Math;
/** 2025-08-21 08:00:00. */
export const T_OE = 374400;
const A_REF = 26559710;

export function ephemeris(prn) {
  const vary = (value) => value * (1 + 0.13 * Math.sin(prn * value * 1e9 + prn));
  // biome-ignore format: rows of a RINEX record
  return {
    prn, af0: vary(-5.1e-4), af1: vary(-8.5e-12), af2: 0,
    crs: vary(-96), deltaN0: vary(4.3e-9), m0: vary(-1.4) + 0.4 * (prn % 3),
    cuc: vary(-6.6e-6), e: vary(0.011), cus: vary(7.7e-6), sqrtA: 5153.6 + 0.013 * prn,
    cic: vary(-9e-8), omega0: vary(-1.3), cis: vary(4e-8),
    i0: 0.96 + 0.001 * prn, crc: vary(290), omega: vary(-2.1), omegaDot: vary(-8.1e-9), i0Dot: vary(-2.2e-10),
  };
}

const cell = (value) =>
  value
    .toExponential(12)
    .replace(/e(.)(\d)$/, "e$10$2")
    .replace("e", "D")
    .padStart(19);
const label = (text, name) => `${text.padEnd(60)}${name}\n`;

export function asRinex(sets, version, { cnav = false, header = [] } = {}) {
  const records = sets.map((set) => {
    const rows = [
      [set.af0, set.af1, set.af2],
      [cnav ? 0 : 7, set.crs, set.deltaN0, set.m0],
      [set.cuc, set.e, set.cus, set.sqrtA],
      [cnav ? 300000 : T_OE, set.cic, set.omega0, set.cis],
      [set.i0, set.crc, set.omega, set.omegaDot],
      ...(cnav
        ? [
            [set.i0Dot, 0, 0, 0],
            [0, 0, 0, 0],
            [0, 0, 0, 0],
          ]
        : [
            [set.i0Dot, 1, 2380, 0],
            [2, 0, 0, 7],
          ]),
      [T_OE - 5400, cnav ? 2380 : 4],
    ].map((row) => row.map(cell).join(""));
    const sat = `G${String(set.prn).padStart(2, "0")}`;
    const lead = version === 2 ? `${String(set.prn).padStart(2)} 25  8 21  8  0  0.0` : `${sat} 2025 08 21 08 00 00`;
    const title = version === 4 ? `> EPH ${sat} ${cnav ? "CNAV" : "LNAV"}\n` : "";
    return `${title}${lead}${rows.join(version === 2 ? "\n   " : "\n    ")}\n`;
  });
  return [
    label(`     ${version}.02           N: GPS NAV DATA`, "RINEX VERSION / TYPE"),
    ...header.map(([text, name]) => label(text, name)),
    label("", "END OF HEADER"),
    ...records,
  ].join("");
}

/** The fields of types 10, 11 and 30, in the message's units. */
export function asFields({ prn, sqrtA, omegaDot, ...set }) {
  const zeros =
    "aDot deltaN0Dot l1Health l2Health l5Health uraEd integrityFlag l2cPhasing uraNed0 uraNed1 uraNed2 tGd iscL1Ca iscL2C iscL5I5 iscL5Q5 alpha0 alpha1 alpha2 alpha3 beta0 beta1 beta2 beta3";
  return {
    ...Object.fromEntries(zeros.split(" ").map((name) => [name, 0])),
    ...set,
    ...Object.fromEntries(["deltaN0", "m0", "omega0", "i0", "omega", "i0Dot"].map((name) => [name, set[name] / PI])),
    ...{ sat: `G${prn}`, wn: 2380, wnOp: 2380 % 256, tOp: 300000, tOe: T_OE, tOc: T_OE },
    deltaA: sqrtA ** 2 - A_REF,
    deltaOmegaDot: omegaDot / PI + 2.6e-9,
  };
}

/** Types 10, 11 and 30 of each satellite as lines of a log. `alter` may change a message's bytes. */
export function asLog(all, { start = T_OE - 1800, signal = 4, alter = (bytes) => bytes } = {}) {
  return [10, 11, 30]
    .flatMap((type, index) =>
      all.map((fields) => {
        const tow = start + (signal === 4 ? 6 : 12) * index;
        const bytes = alter(encodeMessage({ ...fields, type, tow }), type);
        return `2380\t${tow}\t${fields.sat.slice(1)}\t${signal}\t38\t${Buffer.from(bytes).toString("hex")}\n`;
      }),
    )
    .join("");
}

/** A legacy file whose t_oe is 16 s before the broadcast's, with M0, Ω0 and i0 to match. */
export const asEarlierRinex = (sets) =>
  asRinex(
    sets.map((set) => ({
      ...set,
      m0: set.m0 - 16 * (Math.sqrt(3.986005e14 / set.sqrtA ** 6) + set.deltaN0),
      omega0: set.omega0 - 16 * set.omegaDot,
      i0: set.i0 - 16 * set.i0Dot,
    })),
    4,
  )
    .replaceAll("08 00 00", "07 59 44")
    .replaceAll("3.744000000000D+05", "3.743840000000D+05");
