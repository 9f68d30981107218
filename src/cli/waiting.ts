import type { WaitOptions } from "../input/waiting.js";
import { log } from "./io/log.js";
import { status } from "./io/terminal.js";

/** Seconds before a wait is logged. The delay doubles each time, so that a long wait logs few lines. */
const FIRST_DELAY = 1;
const MAX_DELAY = 3600;

/** Shows in the status line what the command is waiting for. Undefined if there is no terminal. */
export const showWaiting: WaitOptions["onWaiting"] = status.enabled ? (text) => status.hold(text) : undefined;

/** For use without a terminal: logs what the command is waiting for, and when it arrives. */
export function logWaiting(): NonNullable<WaitOptions["onWaiting"]> {
  let latest = "";
  let delay = FIRST_DELAY;
  let timer: ReturnType<typeof setTimeout> | null = null;
  const logLatest = (): void => {
    [timer, delay] = [null, Math.min(MAX_DELAY, 2 * delay)];
    log(`cnav: ${latest}`);
  };
  return (text) => {
    if (text === null) {
      if (timer) clearTimeout(timer);
      if (delay > FIRST_DELAY) log("cnav: a pair of types 32 and 33 has arrived");
    } else if (text !== latest) {
      latest = text;
      timer ??= setTimeout(logLatest, 1000 * delay).unref();
    }
  };
}
