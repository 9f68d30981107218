// Every public function checks its options here first, since a JavaScript caller may pass anything.

import { LAST_WEEK } from "./time/gps-time.js";
import { checkBetween, checkInteger, choiceOf, wrongTypeError } from "./util/arguments.js";

export const CHOICES = {
  signal: ["L5", "L2C"],
  system: ["gps", "qzss"],
  convention: ["auto", "ut1-utc", "ut1-gps"],
  pairing: ["upload", "epoch", "loose"],
  frame: ["itrs", "cirs", "gcrs", "teme"],
} as const;

/** Returns a copy with nulls removed and each choice in its canonical case. Throws `UsageError` for a bad value. */
export function checkedOptions<Options extends object>(given: Options, moreChoices = {}): Options {
  if (typeof given !== "object") throw wrongTypeError("an object of options", given);
  const options = Object.fromEntries(Object.entries(given ?? {}).filter(([, value]) => value !== null));
  for (const [name, choices] of Object.entries({ ...CHOICES, ...moreChoices }))
    if (options[name] !== undefined) options[name] = choiceOf<string>(name, options[name], choices);
  const { week, maxAge = 0, leapSeconds } = options;
  checkInteger("week", week, 0, LAST_WEEK);
  checkBetween("maxAge", maxAge, 0, Number.POSITIVE_INFINITY, "seconds");
  if (leapSeconds && !leapSeconds.leaps)
    throw wrongTypeError("leapSeconds to be a result of readLeapSeconds", leapSeconds);
  return Object.setPrototypeOf(options, Object.getPrototypeOf(given ?? {}));
}
