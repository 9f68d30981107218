import type { WaitOptions } from "../input/waiting.js";
import { say } from "./io/log.js";
import { status } from "./io/terminal.js";

/** Seconds of waiting before a log is told; doubled each time, so that a long wait makes few lines. */
const FIRST_DELAY = 1;
const MAX_DELAY = 3600;

/** Only a terminal is told what is awaited. */
export const showWaiting: WaitOptions["onWaiting"] = status.enabled ? (text) => status.hold(text) : undefined;

/** Where there is no terminal, says in lines what is awaited, and when it has come. */
export function logWaiting(): NonNullable<WaitOptions["onWaiting"]> {
  let latest = "";
  let delay = FIRST_DELAY;
  let timer: ReturnType<typeof setTimeout> | null = null;
  const tell = (): void => {
    [timer, delay] = [null, Math.min(MAX_DELAY, 2 * delay)];
    say(`cnav: ${latest}`);
  };
  return (text) => {
    if (text === null) {
      if (timer) clearTimeout(timer);
      if (delay > FIRST_DELAY) say("cnav: a pair of types 32 and 33 has come");
    } else if (text !== latest) {
      latest = text;
      timer ??= setTimeout(tell, 1000 * delay).unref();
    }
  };
}
