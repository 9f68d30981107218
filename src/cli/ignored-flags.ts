import { warn } from "./io/log.js";

type FlagValues = Record<string, unknown>;

const LIMITS = ["maxAge", "confirmed", "strict"];
const PAIRING = ["pairing", "leapSeconds"];

/** For each command, the flags that have no effect in combination with the others. */
const IGNORED: Readonly<Record<string, (flags: FlagValues) => (string | false)[]>> = {
  info: ({ json, csv }) => (json || csv ? [...PAIRING, "convention"] : []),
  decode: ({ from, to }) => ["pairing", !from && !to && "leapSeconds"],
  diff: () => [...PAIRING, "convention"],
  encode: () => [...PAIRING, "convention"],
  orbit: ({ frame = "itrs" }) => (frame === "itrs" ? ["confirmed", "pairing", "convention"] : []),
  replay: ({ raw, speed = "max" }) => [
    ...(raw ? [...LIMITS, "pairing", "convention"] : []),
    speed === "max" && "maxGap",
  ],
  validate: ({ json, csv }) => [Boolean(json || csv) && "verbose"],
  export: ({ to }) => (to === "rinex" ? LIMITS : to === "leap-seconds" ? ["maxAge"] : []),
  point: ({ parallax }) => [!parallax && "radialVelocity"],
};

export function warnOfIgnoredFlags(name: string, flags: object): void {
  for (const key of IGNORED[name]?.(flags as FlagValues) ?? []) {
    if (key && Reflect.get(flags, key) !== undefined)
      warn(`--${key.replace(/[A-Z]/g, "-$&").toLowerCase()} has no effect on this ${name}, and is ignored`);
  }
}
