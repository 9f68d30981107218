import { L2C_PERIOD } from "../messages/satellite.js";
import { untilAborted } from "../util/abort.js";
import { UsageError } from "../util/errors.js";

/** The wall clock of a replay. Tests supply one that does not really sleep. */
export interface Clock {
  /** Milliseconds from any origin. */
  now(): number;
  /** Resolves after that many milliseconds, or early once `signal` aborts. */
  sleep(milliseconds: number, signal?: AbortSignal): Promise<void>;
}

export interface PaceOptions {
  /** Seconds of message time per second of wall-clock time. Default "max". */
  speed?: number | "max";
  /** Longer gaps are shortened to this many seconds of message time. */
  maxGap?: number;
  clock?: Clock;
  /** Ends the replay, without an error. */
  abort?: AbortSignal;
}

/** Timers overflow at 2^31 ms. */
const MAX_SLEEP_MS = 2 ** 30;

const systemClock: Clock = {
  now: () => performance.now(),
  async sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
    for (let left = milliseconds; left > 0 && !signal?.aborted; left -= MAX_SLEEP_MS) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const elapsed = new Promise((resolve) => {
        timer = setTimeout(resolve, Math.min(left, MAX_SLEEP_MS));
      });
      await untilAborted(elapsed, signal);
      clearTimeout(timer);
    }
  },
};

/** Every wait is measured from the first message, so that late timers and slow consumers cause no drift. */
export class Pacer {
  private readonly clock: Clock;
  private origin: number | null = null;
  private played = 0;
  private last = 0;

  constructor(private readonly options: PaceOptions) {
    const { speed = "max", maxGap = 0 } = options;
    if (speed !== "max" && !(speed > 0 && Number.isFinite(speed)))
      throw new UsageError(`the speed must be a positive factor or max, not ${speed}`);
    if (!(maxGap >= 0)) throw new UsageError(`the longest gap must be a number of seconds, not ${maxGap}`);
    this.clock = options.clock ?? systemClock;
  }

  async until(seconds: number): Promise<void> {
    const { speed = "max", maxGap = Number.POSITIVE_INFINITY, abort } = this.options;
    if (speed === "max") return;
    // The normal interval between messages is never shortened, however small `maxGap` is.
    if (this.origin !== null) this.played += Math.min(seconds - this.last, Math.max(maxGap, L2C_PERIOD));
    this.origin ??= this.clock.now();
    this.last = seconds;
    const wait = this.origin + (1000 * this.played) / speed - this.clock.now();
    if (wait > 0) await this.clock.sleep(wait, abort);
  }
}
