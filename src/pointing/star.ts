import type { EopResult, Trust } from "../eop/evaluate.js";
import type { Notice } from "../eop/notices.js";
import { earthState } from "../generated/earth-state.js";
import { DAY, type GpsTime, modulo } from "../time/gps-time.js";
import { ARCSECOND, centuriesOfTt } from "../time/sidereal.js";
import { checkBetween, wrongTypeError } from "../util/arguments.js";
import { type Angle, DEGREE, parseAngle } from "./angles.js";
import { frameMatrix, ROTATION_RATE, spinVelocity } from "./frames.js";
import { hourly } from "./hourly.js";
import { dot, norm, plus, product, rotation, scaled, transposed, turned, type Vector } from "./matrix.js";
import { apparentSiderealTime } from "./precession.js";
import { type Air, ROUGH_BELOW, refraction } from "./refraction.js";
import { directionOf, type Horizontal, horizontalOf, LIGHT_SPEED, observerAt, type Site } from "./site.js";

/** A star's place in the ICRS at J2000. */
export interface Star {
  /** Degrees; but hours where it is a sexagesimal text. */
  readonly ra: Angle;
  readonly dec: Angle;
  /** Proper motion in milliarcseconds a year. `pmRa` is on the sky, with cos δ in it, as catalogues give it. */
  readonly pmRa?: number;
  readonly pmDec?: number;
  /** Milliarcseconds. */
  readonly parallax?: number;
  /** Kilometres a second, positive away from us. It has no effect without a parallax. */
  readonly radialVelocity?: number;
}

/** Where a star is seen at one instant, in degrees, and how far the Earth orientation behind that can be trusted. */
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
const SUN_RADIUS = 1.97412574336e-8;
/** Behind the Sun's disc the deflection is held finite. */
const NEAREST_TO_SUN = 1e-6;
const FASTEST_STAR = 20_000;
/** Catalogues have small negative parallaxes, which are noise. The nearest star's is 768 mas. */
const PARALLAXES = { least: -100, most: 2000 };
const FASTEST_RADIALLY = 10_000;
const CENTURY = 36525 * DAY;

/** The Earth's place from the Sun in au; its barycentric velocity over that of light; and its barycentric place. */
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
  return plus(star, plus(away, star, -cosine), SUN_RADIUS / norm(fromSun) / Math.max(1 + cosine, NEAREST_TO_SUN));
}

function aberrated(star: Vector, velocity: Vector): Vector {
  const contraction = Math.sqrt(1 - dot(velocity, velocity));
  return plus(scaled(star, contraction), velocity, 1 + dot(star, velocity) / (1 + contraction));
}

/** The star's direction; its motion in a century, in units of its distance; and its parallax in radians. */
function motionOf(star: Star): [Vector, Vector, number] {
  if (star?.ra === undefined) throw wrongTypeError("a star: { ra, dec }", star);
  const { pmRa = 0, pmDec = 0, parallax = 0, radialVelocity = 0 } = star;
  checkBetween("the parallax", parallax, PARALLAXES.least, PARALLAXES.most, "mas");
  checkBetween("the radial velocity", radialVelocity, -FASTEST_RADIALLY, FASTEST_RADIALLY, "km/s");
  for (const motion of [pmRa, pmDec]) checkBetween("proper motion", motion, -FASTEST_STAR, FASTEST_STAR, "mas a year");
  const ra = parseAngle("right ascension", star.ra) * DEGREE;
  const dec = parseAngle("declination", star.dec) * DEGREE;
  const [direction, east, north] = product(rotation(2, -dec), rotation(3, ra));
  const nearness = (parallax * ARCSECOND) / 1000;
  const across = scaled(plus(scaled(east, pmRa), north, pmDec), ARCSECOND / 10);
  return [direction, plus(across, direction, (1000 * radialVelocity * CENTURY * nearness) / AU), nearness];
}

function roughRefraction(sat: string): Notice {
  const message = `below ${ROUGH_BELOW}° of elevation the refraction is rough: arcseconds off, and arcminutes at the horizon`;
  return { kind: "rough-refraction", sat, message };
}

/** A result that a program has built itself may lack these. */
type VoteKey = "status" | "ut1Protection" | "poleProtection";

/**
 * Checks its arguments once, and returns the function that points at the star by a tracker's result.
 * @example pointAt({ ra: 0, dec: -90 }, { latitude: -31, longitude: 149, height: 0 })(result).elevation.toFixed(0); // "31"
 */
export function pointAt(
  star: Star,
  site: Site,
  air: Air = {},
): (at: Omit<EopResult, VoteKey> & Partial<EopResult>) => Pointing {
  const [direction, motion, parallax] = motionOf(star);
  const observer = observerAt(site);
  const refract = refraction(air);
  const spin = spinVelocity(observer.position, ROTATION_RATE / LIGHT_SPEED);
  return (at) => {
    const toSky = frameMatrix("itrs", "gcrs", at);
    const centuries = centuriesOfTt(at);
    const earth = earthAt(centuries);
    const natural = deflected(unit(plus(plus(direction, motion, centuries), earth.slice(6), -parallax)), earth);
    let seen: Vector = turned(transposed(toSky), aberrated(natural, plus(earth.slice(3, 6), turned(toSky, spin))));
    let { azimuth, elevation } = horizontalOf(observer, seen);
    if (refract) {
      elevation = refract(elevation);
      seen = directionOf(observer, { azimuth, elevation });
    }
    const { week, tow, utc, sat, age, ut1Bound, poleBound, agreeing } = at;
    const notices = refract && elevation < ROUGH_BELOW ? [...(at.notices ?? []), roughRefraction(sat)] : at.notices;
    const { status = "unconfirmed", ut1Protection = null, poleProtection = null } = at;
    const pointing = {
      week,
      tow,
      utc,
      azimuth,
      elevation,
      hourAngle: modulo((observer.longitude - Math.atan2(seen[1], seen[0])) / DEGREE + 180, 360) - 180,
      declination: Math.atan2(seen[2], Math.sqrt(seen[0] ** 2 + seen[1] ** 2)) / DEGREE,
      siderealTime: modulo((apparentSiderealTime(at) + observer.longitude) / DEGREE, 360),
      sat,
      age,
      ut1Bound,
      poleBound,
      agreeing,
      status,
      ut1Protection,
      poleProtection,
    };
    return notices ? { ...pointing, notices } : pointing;
  };
}
