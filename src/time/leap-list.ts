import { dayOf } from "./calendar.js";
import { DAY } from "./gps-time.js";
import type { LeapSecond } from "./utc.js";

/** The real leap seconds. Days count from 1980-01-06. */
export interface LeapSecondList {
  /** In order of date. */
  readonly leaps: readonly LeapSecond[];
  /** The expiry date of its source, or of IERS Bulletin C 72 if that is later. No leap second is expected after it. */
  readonly expires: number;
  /** Before this day the list overrides the broadcast. Only a list supplied by the user does that. */
  readonly overrulesUntil: number;
}

/** TAI-UTC is GPS-UTC plus this many seconds. */
export const TAI_MINUS_GPS = 19;

/** The month (YYYYMM) that began just after each leap second. All were positive, and TAI-UTC started at 10 s. */
const MONTHS_AFTER = [
  197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307, 198507, 198801,
  199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
];

/** UTC has no leap seconds from this day on (28th CGPM, Resolution 5): docs/ut1.md, "UTC without leap seconds". */
const CONTINUOUS_UTC_DAY = dayOf(2027, 5, 20) as number;

/** Whether UT1-UTC may have grown past 0.9 s at a time in seconds since the GPS epoch. Null is an unknown time. */
export function isUtcContinuous(seconds: number | null): boolean {
  return seconds !== null && seconds >= CONTINUOUS_UTC_DAY * DAY;
}

/** As of IERS Bulletin C 72. UTC becomes continuous before that expires, so this list is final and holds for any date. */
export const BUILT_IN_LIST: LeapSecondList = {
  leaps: MONTHS_AFTER.map((month, index) => ({
    day: dayOf(Math.floor(month / 100), month % 100, 1) as number,
    before: 10 - TAI_MINUS_GPS + index,
    after: 11 - TAI_MINUS_GPS + index,
  })),
  expires: dayOf(2027, 6, 28) as number,
  overrulesUntil: Number.NEGATIVE_INFINITY,
};

/** GPS-UTC in whole seconds during a UTC day. The last count holds for all later days. */
export function listedCount({ leaps }: LeapSecondList, day: number): number {
  return leaps.findLast((leap) => leap.day <= day)?.after ?? leaps[0].before;
}
