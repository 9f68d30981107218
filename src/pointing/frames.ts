import { CHOICES } from "../options.js";
import { DAY, modulo } from "../time/gps-time.js";
import { J2000_DAY, TURN } from "../time/sidereal.js";
import { readingAt } from "../time/utc.js";
import { choiceOf, wrongTypeError } from "../util/arguments.js";
import { addScaled, type Matrix, product, rotation, transform, transposed, type Vector } from "./matrix.js";
import { apparentSiderealTime, polynomial, trueOfDateToGcrs } from "./precession.js";
import { type Attitude, earthFixedToIntermediate, polarMotionMatrix, poleTilt } from "./rotation.js";

/** Earth-fixed, celestial intermediate, geocentric celestial (IAU 2006/2000A), or the TEME of two-line elements. */
export type ReferenceFrame = (typeof CHOICES.frame)[number];

function frameNamed(name: ReferenceFrame): (typeof FROM_EARTH_FIXED)[ReferenceFrame] {
  return FROM_EARTH_FIXED[choiceOf("the frame", name, CHOICES.frame)];
}

/** A position in any unit of length, and optionally a velocity in that unit per second. */
export interface StateVector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly vx?: number;
  readonly vy?: number;
  readonly vz?: number;
}

/** The fields of an `EopResult` that frame conversions need. */
export interface EarthAttitude extends Attitude {
  /** Seconds. */
  readonly ut1MinusGps: number;
}

/** The rates of the Earth rotation angle and of GMST (IAU 1982), in rad/s. */
export const ROTATION_RATE = 7.292115146706979e-5;
const SIDEREAL_RATE = 7.2921158553e-5;

/** Greenwich mean sidereal time by the IAU's 1982 expression, in radians. */
function siderealTime1982(at: EarthAttitude): number {
  const { day, second } = readingAt(at, at.ut1MinusGps);
  const t = (day - J2000_DAY + second / DAY) / 36525;
  return (TURN * modulo(second + polynomial([24110.54841, 8640184.812866, 0.093104, -6.2e-6], t), DAY)) / DAY;
}

const FROM_EARTH_FIXED: Readonly<Record<ReferenceFrame, { rate: number; matrix(at: EarthAttitude): Matrix }>> = {
  itrs: { rate: 0, matrix: () => rotation(3, 0) },
  cirs: { rate: ROTATION_RATE, matrix: earthFixedToIntermediate },
  gcrs: {
    rate: ROTATION_RATE,
    matrix: (at) => product(trueOfDateToGcrs(at), rotation(3, -apparentSiderealTime(at)), polarMotionMatrix(at)),
  },
  teme: { rate: SIDEREAL_RATE, matrix: (at) => product(rotation(3, -siderealTime1982(at)), poleTilt(at)) },
};

function checkAttitude(at: EarthAttitude): void {
  if (!Number.isFinite(at?.era + at?.xp + at?.yp + at?.ut1MinusGps + at?.week + at?.tow))
    throw wrongTypeError("Earth orientation, as a tracker's `at` gives it", at);
}

/** The matrix that takes coordinates in one frame to another, at the instant of a tracker's result. */
export function frameMatrix(from: ReferenceFrame, to: ReferenceFrame, at: EarthAttitude): Matrix {
  checkAttitude(at);
  const matrix = frameNamed(to).matrix(at);
  return from === "itrs" ? matrix : product(matrix, transposed(frameNamed(from).matrix(at)));
}

/** The velocity ω × r of a point that rotates about the z axis. */
export function spinVelocity([x, y]: Vector, rate: number): Vector {
  return [-rate * y, rate * x, 0];
}

/** Converts a position, and its velocity if any, to another frame. The velocity allows for the Earth's rotation. */
export function changeFrame<State extends StateVector>(
  from: ReferenceFrame,
  to: ReferenceFrame,
  state: State,
  at: EarthAttitude,
): State {
  const { x, y, z, vx, vy, vz } = state ?? {};
  const velocity = [vx, vy, vz].filter((value) => value !== undefined);
  if (![x, y, z, ...velocity].every(Number.isFinite) || velocity.length % 3 !== 0)
    throw wrongTypeError("numbers as { x, y, z }, or with vx, vy and vz too", state);
  const [toEarth, fromEarth] = [frameMatrix(from, "itrs", at), frameMatrix("itrs", to, at)];
  const fixed = transform(toEarth, [x, y, z]);
  const position = transform(fromEarth, fixed);
  const converted = { ...state, x: position[0], y: position[1], z: position[2] };
  if (velocity.length === 0) return converted;
  // The Earth rotates about the celestial pole, which is offset from the z axis by polar motion.
  const tilt = poleTilt(at);
  const rate = frameNamed(to).rate - frameNamed(from).rate;
  const spin = transform(transposed(tilt), spinVelocity(transform(tilt, fixed), rate));
  const newVelocity = transform(fromEarth, addScaled(transform(toEarth, velocity), spin));
  return { ...converted, vx: newVelocity[0], vy: newVelocity[1], vz: newVelocity[2] };
}
