import type { Layout } from "../../messages/layout.js";
import { type Fields, wrapAngle } from "../../navigation/message-fields.js";

const ANGLES = ["m0", "omega", "omega0"];

/** Rounds each value that the layout has to its field's resolution. An angle that rounds up to +1 becomes -1. */
export function quantise(fields: Fields, layout: Layout): Fields {
  const rounded = { ...fields };
  for (const name in fields) {
    const field = layout[name];
    if (field?.kind !== "number") continue;
    const value = Math.round(fields[name] / field.scale) * field.scale;
    rounded[name] = ANGLES.includes(name) ? wrapAngle(value) : value;
  }
  return rounded;
}

/** The name of the first rounded value that is outside its field's range, if any. */
export function firstOverflow(fields: Fields, layout: Layout): string | undefined {
  return Object.keys(fields).find((name) => {
    const field = layout[name];
    if (field?.kind !== "number") return false;
    const raw = fields[name] / field.scale + (field.signed ? 2 ** (field.width - 1) : 0);
    return !(raw >= 0 && raw < 2 ** field.width);
  });
}
