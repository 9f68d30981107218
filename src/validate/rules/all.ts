import { dataSet } from "./data-set.js";
import { range, wnOp } from "./fields.js";
import { alert, coding, crc, damage, defaultMessage, prn, unknownType } from "./framing.js";
import { interval, noUtc } from "./intervals.js";
import { eopLeap, leapCount, leapDate, leapDisputed, staleLeap, utcOffset } from "./leap-seconds.js";
import { implausible, orbitJump } from "./orbits.js";
import { convention, eopAge, eopEpoch, eopJump, iers } from "./orientation.js";
import { referenceRule } from "./reference.js";
import type { Rule } from "./rule.js";
import { duplicate, gap, tow, week } from "./timing.js";

/** Every rule, in the order in which its findings are listed. */
export const RULES: readonly Rule[] = [
  crc,
  prn,
  tow,
  week,
  range,
  dataSet,
  eopEpoch,
  eopLeap,
  eopJump,
  iers,
  gap,
  interval,
  unknownType,
  alert,
  noUtc,
  leapDate,
  convention,
  staleLeap,
  damage,
  duplicate,
  leapCount,
  utcOffset,
  eopAge,
  wnOp,
  leapDisputed,
  defaultMessage,
  orbitJump,
  referenceRule,
  coding,
  implausible,
];
