import { modulo } from "../time/gps-time.js";
import { checkBetween, splitList, wrongTypeError } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";
import { type Angle, DEGREE, parseAngle } from "./angles.js";
import { addScaled, type Matrix, product, rotation, scaled, transform, transposed, type Vector } from "./matrix.js";

/** A WGS 84 position: latitude, east longitude and ellipsoidal height in metres, or the string `LAT,LON,HEIGHT`. */
export type Site = { readonly latitude: Angle; readonly longitude: Angle; readonly height: number } | string;

/** Degrees. Azimuth runs from north through east. */
export interface Horizontal {
  readonly azimuth: number;
  readonly elevation: number;
}

/** The geometry that is computed once for a site. */
export interface Observer {
  /** Radians. */
  readonly longitude: number;
  /** Earth-fixed, in metres. */
  readonly position: Vector;
  /** Its rows point east, north and up. */
  readonly horizon: Matrix;
}

/** In m/s. */
export const LIGHT_SPEED = 299792458;
const WGS84 = { radius: 6378137, flattening: 1 / 298.257223563 };
const FORMS =
  "write LAT,LON,HEIGHT in degrees north, degrees east and metres, as -31.27,149.06,1165 or 19:49:15N,155:28:05W,4205";

/** Semicolons allow decimal commas, and two commas allow spaces inside an angle. Otherwise a space separates too. */
function splitSite(text: string): string[] {
  if (text.includes(";")) return text.split(";");
  const parts = text.split(",");
  return parts.length === 3 ? parts : splitList(text.replace(/\s+([NSEWm])\b/gi, "$1"));
}

function parseSite(text: string): Exclude<Site, string> {
  const parts = splitSite(text);
  const height = /^\s*([+-]?\d+(?:[.,]\d+)?)\s*m?\s*$/.exec(parts[2]?.replace("−", "-") ?? "")?.[1];
  if (parts.length !== 3 || !height) throw new UsageError(`can't use ${quoted(text)} as a site: ${FORMS}`);
  return { latitude: parts[0], longitude: parts[1], height: Number(height.replace(",", ".")) };
}

/** Throws a `UsageError` that lists the accepted forms if the site is invalid. */
export function observerAt(site: Site): Observer {
  const given = typeof site === "string" ? parseSite(site) : site;
  if (given?.latitude === undefined)
    throw wrongTypeError('a site: { latitude, longitude, height }, or "LAT,LON,HEIGHT"', site);
  const latitude = parseAngle("latitude", given.latitude) * DEGREE;
  const longitude = parseAngle("longitude", given.longitude) * DEGREE;
  checkBetween("the site's height", given.height, -1000, 100_000, "metres");
  const horizon = product(rotation(1, Math.PI / 2 - latitude), rotation(3, Math.PI / 2 + longitude));
  const [, , up] = horizon;
  const eSquared = WGS84.flattening * (2 - WGS84.flattening);
  const normal = WGS84.radius / Math.sqrt(1 - eSquared * up[2] ** 2);
  return {
    longitude,
    horizon,
    position: addScaled(scaled(up, normal + given.height), [0, 0, up[2]], -eSquared * normal),
  };
}

/** The azimuth and elevation of an Earth-fixed direction. */
export function horizontalOf({ horizon }: Observer, direction: Vector): Horizontal {
  const [east, north, up] = transform(horizon, direction);
  return {
    azimuth: modulo(Math.atan2(east, north) / DEGREE, 360),
    elevation: Math.atan2(up, Math.sqrt(east * east + north * north)) / DEGREE,
  };
}

/** The Earth-fixed unit vector for an azimuth and elevation. */
export function directionOf({ horizon }: Observer, { azimuth, elevation }: Horizontal): Vector {
  const level = Math.cos(elevation * DEGREE);
  const local = [level * Math.sin(azimuth * DEGREE), level * Math.cos(azimuth * DEGREE), Math.sin(elevation * DEGREE)];
  return transform(transposed(horizon), local);
}
