const HOURS_IN_CENTURY = 36525 * 24;

/**
 * Wraps a slowly varying function of time in Julian centuries, evaluating it on the hour and interpolating linearly.
 * For nutation and aberration the error is under 10 µas.
 */
export function hourly(exact: (centuries: number) => readonly number[]): (centuries: number) => number[] {
  let hour = Number.NaN;
  let before: readonly number[] = [];
  let after = before;
  return (centuries) => {
    const hours = centuries * HOURS_IN_CENTURY;
    const wanted = Math.floor(hours);
    if (wanted !== hour) {
      before = wanted === hour + 1 ? after : exact(wanted / HOURS_IN_CENTURY);
      after = exact((wanted + 1) / HOURS_IN_CENTURY);
      hour = wanted;
    }
    return before.map((value, index) => value + (after[index] - value) * (hours - wanted));
  };
}
