// This is the only use of astronomy-engine. scripts/generate.ts bundles it, since Node 20 can't import that
// package's ES module.
import { AstroTime, BaryState, Body, HelioVector } from "astronomy-engine";

/**
 * The Earth's heliocentric position (au), barycentric velocity (au/day) and barycentric position (au).
 * `days` is TT since J2000.
 */
export function earthState(days: number): number[] {
  // TT is set directly, since the package would otherwise derive it from UT with its own estimate of ΔT.
  const time = Object.assign(new AstroTime(days), { tt: days });
  const [fromSun, { x, y, z, vx, vy, vz }] = [HelioVector(Body.Earth, time), BaryState(Body.Earth, time)];
  return [fromSun.x, fromSun.y, fromSun.z, vx, vy, vz, x, y, z];
}
