import { checkBetween } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { DEGREE } from "./angles.js";

/** The air at a site. */
export interface Air {
  /** Hectopascals, as a barometer reads there. Without it there is no refraction. */
  readonly pressure?: number;
  /** Degrees Celsius. Default 10. */
  readonly temperature?: number;
}

/** The refractivity of dry air at 0.55 µm, for each hPa and kelvin (IAG 1999). */
const REFRACTIVITY = 79.0265e-6;
/** The air's scale height over the Earth's radius, for each kelvin. */
const THICKNESS = 4.4474e-6;
/** The series in tan z fails nearer to the horizon, so the refraction of this elevation, in degrees, holds below it. */
const LOWEST = 3;

/** Degrees. Lower than this, real air differs from the series by an arcsecond and more. */
export const ROUGH_BELOW = 10;

/** From the true elevation to that observed, in degrees, by A tan z + B tan³ z. Null where there is no air. */
export function refraction({ pressure, temperature }: Air): ((elevation: number) => number) | null {
  if (pressure === undefined) {
    if (temperature === undefined) return null;
    throw new UsageError("a temperature is for refraction, which needs a pressure too");
  }
  checkBetween("the pressure", pressure, 0, 1200, "hPa");
  checkBetween("the temperature", temperature ?? 10, -100, 70, "°C");
  const kelvin = (temperature ?? 10) + 273.15;
  const gamma = (REFRACTIVITY * pressure) / kelvin;
  const beta = THICKNESS * kelvin;
  const bend = (observed: number): number => {
    const tangent = 1 / Math.tan(Math.max(observed, LOWEST) * DEGREE);
    return (gamma * tangent * (1 - beta - (beta - gamma / 2) * tangent ** 2)) / DEGREE;
  };
  return (elevation) => elevation + bend(elevation + bend(elevation + bend(elevation)));
}
