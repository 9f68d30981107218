import { checkBetween } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { DEGREE } from "./angles.js";

/** The air at a site. */
export interface Air {
  /** The pressure at the site, in hPa. Without it no refraction is applied. */
  readonly pressure?: number;
  /** Degrees Celsius. Default 10. */
  readonly temperature?: number;
}

/** The refractivity of dry air at 0.55 µm is this × pressure in hPa / temperature in K (IAG 1999). */
const REFRACTIVITY = 79.0265e-6;
/** The atmosphere's scale height divided by the Earth's radius, per kelvin. */
const SCALE_HEIGHT_RATIO = 4.4474e-6;
/** The series in tan z diverges near the horizon, so lower elevations use the refraction at this one, in degrees. */
const MIN_ELEVATION = 3;

/** Below this elevation, in degrees, real refraction differs from the series by an arcsecond or more. */
export const ROUGH_BELOW = 10;

/** Returns a function from true to observed elevation in degrees (A tan z + B tan³ z), or null with no pressure. */
export function refraction({ pressure, temperature }: Air): ((elevation: number) => number) | null {
  if (pressure === undefined) {
    if (temperature === undefined) return null;
    throw new UsageError("a temperature is for refraction, which needs a pressure too");
  }
  checkBetween("the pressure", pressure, 0, 1200, "hPa");
  checkBetween("the temperature", temperature ?? 10, -100, 70, "°C");
  const kelvin = (temperature ?? 10) + 273.15;
  const gamma = (REFRACTIVITY * pressure) / kelvin;
  const beta = SCALE_HEIGHT_RATIO * kelvin;
  const bend = (observed: number): number => {
    const tangent = 1 / Math.tan(Math.max(observed, MIN_ELEVATION) * DEGREE);
    return (gamma * tangent * (1 - beta - (beta - gamma / 2) * tangent ** 2)) / DEGREE;
  };
  return (elevation) => elevation + bend(elevation + bend(elevation + bend(elevation)));
}
