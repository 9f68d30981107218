// The one thing taken from astronomy-engine. scripts/generate.ts bundles it, since Node 20 can't import that
// package's ES module.
import { AstroTime, BaryState, Body, HelioVector } from "astronomy-engine";

/** The Earth's place from the Sun in au, its barycentric velocity in au a day and its barycentric place, at days of TT from J2000. */
export function earthState(days: number): number[] {
  // The package would work from universal time, by a guess of its own at ΔT.
  const time = Object.assign(new AstroTime(days), { tt: days });
  const [fromSun, { x, y, z, vx, vy, vz }] = [HelioVector(Body.Earth, time), BaryState(Body.Earth, time)];
  return [fromSun.x, fromSun.y, fromSun.z, vx, vy, vz, x, y, z];
}
