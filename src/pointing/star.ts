import type { EopResult, Trust } from "../eop/evaluate.js";
import type { Notice } from "../eop/notices.js";
import { earthState } from "../generated/earth-state.js";
import { DAY, type GpsTime, modulo } from "../time/gps-time.js";
import { ARCSECOND, centuriesOfTt } from "../time/sidereal.js";
import { checkBetween, wrongTypeError } from "../util/arguments.js";
import type { Requiring } from "../util/types.js";
import { type Angle, DEGREE, parseAngle } from "./angles.js";
import { type EarthAttitude, frameMatrix, ROTATION_RATE, spinVelocity } from "./frames.js";
import { hourly } from "./hourly.js";
import { addScaled, dot, norm, product, rotation, scaled, transform, transposed, type Vector } from "./matrix.js";
import { apparentSiderealTime } from "./precession.js";
import { type Air, ROUGH_BELOW, refraction } from "./refraction.js";
import { directionOf, type Horizontal, horizontalOf, LIGHT_SPEED, observerAt, type Site } from "./site.js";

/** A star's position in the ICRS at J2000. */
export interface Star {
  /** In degrees, except that a sexagesimal string is in hours. */
  readonly ra: Angle;
  readonly dec: Angle;
  /** Proper motion in milliarcseconds per year. `pmRa` includes the factor cos δ, as catalogues give it. */
  readonly pmRa?: number;
  readonly pmDec?: number;
  /** Milliarcseconds. */
  readonly parallax?: number;
  /** In km/s, positive when receding. It has no effect without a parallax. */
  readonly radialVelocity?: number;
}

/** A star's observed direction at one instant, in degrees, with the quality of the Earth orientation used. */
export interface Pointing extends GpsTime, Horizontal, Trust {
  readonly utc: string;
  /** For an equatorial mount: west is positive, from -180 to 180. */
  readonly hourAngle: number;
  readonly declination: number;
  /** Local apparent sidereal time. */
  readonly siderealTime: number;
  /** The satellite whose pair is used. */
  readonly sat: string;
}

/** Metres. */
const AU = 149597870700;
/** The Sun's Schwarzschild radius, in au. */
const SCHWARZSCHILD_RADIUS = 1.97412574336e-8;
/** This lower limit on 1 + cos θ keeps the light deflection finite behind the Sun's disc. */
const DEFLECTION_LIMIT = 1e-6;
const MAX_PROPER_MOTION = 20_000;
/** Catalogues have small negative parallaxes, which are noise. The nearest star's is 768 mas. */
const PARALLAXES = { min: -100, max: 2000 };
const MAX_RADIAL_VELOCITY = 10_000;
const CENTURY = 36525 * DAY;

/** The Earth's heliocentric position (au), barycentric velocity divided by c, and barycentric position (au). */
const earthAt = hourly((centuries) => {
  const state = earthState(36525 * centuries);
  return [...state.slice(0, 3), ...scaled(state.slice(3, 6), AU / DAY / LIGHT_SPEED), ...state.slice(6)];
});

function unit(vector: Vector): Vector {
  return scaled(vector, 1 / norm(vector));
}

function deflected(star: Vector, fromSun: Vector): Vector {
  const away = unit(fromSun);
  const cosine = dot(star, away);
  return addScaled(
    star,
    addScaled(away, star, -cosine),
    SCHWARZSCHILD_RADIUS / norm(fromSun) / Math.max(1 + cosine, DEFLECTION_LIMIT),
  );
}

function aberrated(star: Vector, velocity: Vector): Vector {
  const contraction = Math.sqrt(1 - dot(velocity, velocity));
  return addScaled(scaled(star, contraction), velocity, 1 + dot(star, velocity) / (1 + contraction));
}

/** Returns the star's unit vector, its motion per century divided by its distance, and its parallax in radians. */
function motionOf(star: Star): [Vector, Vector, number] {
  if (star?.ra === undefined) throw wrongTypeError("a star: { ra, dec }", star);
  const { pmRa = 0, pmDec = 0, parallax = 0, radialVelocity = 0 } = star;
  checkBetween("the parallax", parallax, PARALLAXES.min, PARALLAXES.max, "mas");
  checkBetween("the radial velocity", radialVelocity, -MAX_RADIAL_VELOCITY, MAX_RADIAL_VELOCITY, "km/s");
  for (const motion of [pmRa, pmDec])
    checkBetween("proper motion", motion, -MAX_PROPER_MOTION, MAX_PROPER_MOTION, "mas a year");
  const ra = parseAngle("right ascension", star.ra) * DEGREE;
  const dec = parseAngle("declination", star.dec) * DEGREE;
  const [direction, east, north] = product(rotation(2, -dec), rotation(3, ra));
  const parallaxRad = (parallax * ARCSECOND) / 1000;
  const transverse = scaled(addScaled(scaled(east, pmRa), north, pmDec), ARCSECOND / 10);
  return [
    direction,
    addScaled(transverse, direction, (1000 * radialVelocity * CENTURY * parallaxRad) / AU),
    parallaxRad,
  ];
}

function roughRefraction(sat: string): Notice {
  const message = `below ${ROUGH_BELOW}° of elevation the refraction is rough: arcseconds off, and arcminutes at the horizon`;
  return { kind: "rough-refraction", sat, message };
}

/** The keys of a result that pointing computes with, and those that it copies. */
type PointingKey = keyof EarthAttitude | "utc" | "sat" | "age" | "ut1Bound" | "poleBound" | "agreeing";

/**
 * Checks its arguments once, and returns a function that computes the star's direction from a tracker's result.
 * @example pointAt({ ra: 0, dec: -90 }, { latitude: -31, longitude: 149, height: 0 })(result).elevation.toFixed(0); // "31"
 */
export function pointAt(star: Star, site: Site, air: Air = {}): (at: Requiring<EopResult, PointingKey>) => Pointing {
  const [direction, motion, parallax] = motionOf(star);
  const observer = observerAt(site);
  const refract = refraction(air);
  const spin = spinVelocity(observer.position, ROTATION_RATE / LIGHT_SPEED);
  return (at) => {
    const toGcrs = frameMatrix("itrs", "gcrs", at);
    const centuries = centuriesOfTt(at);
    const earth = earthAt(centuries);
    const natural = deflected(
      unit(addScaled(addScaled(direction, motion, centuries), earth.slice(6), -parallax)),
      earth,
    );
    let observed: Vector = transform(
      transposed(toGcrs),
      aberrated(natural, addScaled(earth.slice(3, 6), transform(toGcrs, spin))),
    );
    let { azimuth, elevation } = horizontalOf(observer, observed);
    if (refract) {
      elevation = refract(elevation);
      observed = directionOf(observer, { azimuth, elevation });
    }
    const { week, tow, utc, sat, age, ut1Bound, poleBound, agreeing } = at;
    const notices = refract && elevation < ROUGH_BELOW ? [...(at.notices ?? []), roughRefraction(sat)] : at.notices;
    const { status = "unconfirmed", ut1Protection = null, poleProtection = null } = at;
    const trust = { age, ut1Bound, poleBound, agreeing, status, ut1Protection, poleProtection };
    const hourAngle = modulo((observer.longitude - Math.atan2(observed[1], observed[0])) / DEGREE + 180, 360) - 180;
    const declination = Math.atan2(observed[2], Math.sqrt(observed[0] ** 2 + observed[1] ** 2)) / DEGREE;
    const siderealTime = modulo((apparentSiderealTime(at) + observer.longitude) / DEGREE, 360);
    const pointing = { week, tow, utc, azimuth, elevation, hourAngle, declination, siderealTime, sat, ...trust };
    return notices ? { ...pointing, notices } : pointing;
  };
}
