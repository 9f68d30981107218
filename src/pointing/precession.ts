import type { GpsTime } from "../time/gps-time.js";
import { ARCSECOND, centuriesOfTt, meanSiderealTime, TURN } from "../time/sidereal.js";
import { hourly } from "./hourly.js";
import { type Matrix, product, rotation } from "./matrix.js";
import { LUNISOLAR_TERMS, PLANETARY_TERMS } from "./nutation-terms.js";
import type { Attitude } from "./rotation.js";

// IAU 2006 precession and IAU 2000A nutation: IERS Conventions (2010), 5.6 and 5.7. `t` is Julian centuries of TT.

/** Polynomials in arcseconds for l, l', F, D and Ω (equation 5.43). */
const DELAUNAY = [
  [485868.249036, 1717915923.2178, 31.8792, 0.051635, -0.0002447],
  [1287104.793048, 129596581.0481, -0.5532, 0.000136, -0.00001149],
  [335779.526232, 1739527262.8478, -12.7512, -0.001037, 0.00000417],
  [1072260.703692, 1602961601.209, -6.3706, 0.006593, -0.00003169],
  [450160.398036, -6962890.5431, 7.4722, 0.007702, -0.00005939],
];
/** In radians: the longitudes of Mercury to Neptune, and the general precession (equation 5.44). */
const PLANETS = [
  [4.402608842, 2608.7903141574],
  [3.176146697, 1021.3285546211],
  [1.753470314, 628.3075849991],
  [6.203480913, 334.06124267],
  [0.599546497, 52.9690962641],
  [0.874016757, 21.329910496],
  [5.481293872, 7.4781598567],
  [5.311886287, 3.8133035638],
  [0, 0.02438175, 0.00000538691],
];
/** In arcseconds: the Fukushima-Williams angles, which include the frame bias, and the mean obliquity. */
const GAMMA = [-0.052928, 10.556378, 0.4932044, -0.00031238, -0.000002788, 0.000000026];
const PHI = [84381.412819, -46.811016, 0.0511268, 0.00053289, -0.00000044, -0.0000000176];
const PSI = [-0.041775, 5038.481484, 1.5584175, -0.00018522, -0.000026452, -0.0000000148];
const OBLIQUITY = [84381.406, -46.836769, -0.0001831, 0.0020034, -0.000000576, -0.0000000434];
/** The equation of the equinoxes' complementary terms: multiples of l, l', F, D and Ω, and the sine's µas. */
const COMPLEMENTARY = [
  [0, 0, 0, 0, 1, 2640.96],
  [0, 0, 0, 0, 2, 63.52],
  [0, 0, 2, -2, 3, 11.75],
  [0, 0, 2, -2, 1, 11.21],
  [0, 0, 2, -2, 2, -4.55],
];

export function polynomial(coefficients: readonly number[], t: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * t + coefficient, 0);
}

function parseTerms(text: string): number[][] {
  return text
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
}

function phaseOf(term: readonly number[], angles: readonly number[]): number {
  let phase = 0;
  for (let index = 0; index < angles.length; index++) phase += term[index] * angles[index];
  return phase;
}

let terms: { lunisolar: number[][]; planetary: number[][] } | undefined;

/** Δψ, Δε and the equation of the equinoxes, in radians. */
function nutation(t: number): number[] {
  terms ??= { lunisolar: parseTerms(LUNISOLAR_TERMS), planetary: parseTerms(PLANETARY_TERMS) };
  const delaunay = DELAUNAY.map((each) => (polynomial(each, t) * ARCSECOND) % TURN);
  const all = [...delaunay, ...PLANETS.map((each) => polynomial(each, t) % TURN)];
  let longitude = 0;
  let obliquity = 0;
  for (const term of terms.lunisolar) {
    const phase = phaseOf(term, delaunay);
    const [sine, cosine] = [Math.sin(phase), Math.cos(phase)];
    longitude += (term[5] + term[6] * t) * sine + term[7] * cosine;
    obliquity += (term[8] + term[9] * t) * cosine + term[10] * sine;
  }
  for (const term of terms.planetary) {
    const phase = phaseOf(term, all);
    const [sine, cosine] = [Math.sin(phase), Math.cos(phase)];
    longitude += term[14] * sine + term[15] * cosine;
    obliquity += term[16] * sine + term[17] * cosine;
  }
  // IAU 2006 allows for the change in the Earth's flattening.
  const scale = 1e-7 * ARCSECOND * (1 - 2.7774e-6 * t);
  const deltaPsi = longitude * scale * (1 + 0.4697e-6);
  const complement = COMPLEMENTARY.reduce((sum, term) => sum + term[5] * Math.sin(phaseOf(term, delaunay)), 0);
  const equinoxes = deltaPsi * Math.cos(polynomial(OBLIQUITY, t) * ARCSECOND) + 1e-6 * complement * ARCSECOND;
  return [deltaPsi, obliquity * scale, equinoxes];
}

const nutationAt = hourly(nutation);

/** Greenwich apparent sidereal time, in radians. */
export function apparentSiderealTime(at: Attitude): number {
  return meanSiderealTime(at.era, at) + nutationAt(centuriesOfTt(at))[2];
}

/** The true equator and equinox of date to the GCRS. */
export function trueOfDateToGcrs(time: GpsTime): Matrix {
  const t = centuriesOfTt(time);
  const [deltaPsi, deltaEpsilon] = nutationAt(t);
  const [gamma, phi, psi, epsilon] = [GAMMA, PHI, PSI, OBLIQUITY].map((each) => polynomial(each, t) * ARCSECOND);
  return product(
    rotation(3, -gamma),
    rotation(1, -phi),
    rotation(3, psi + deltaPsi),
    rotation(1, epsilon + deltaEpsilon),
  );
}
