import type { GateOptions } from "../eop/result-gate.js";
import { checkedReadOptions } from "../input/options.js";
import type { Input } from "../input/sources.js";
import type { ValidateOptions } from "../validate/validator.js";
import { analyse } from "./analyse.js";
import { renderPage } from "./html.js";

/**
 * Returns a self-contained HTML page about the input, which needs no network. Other logs can be dropped on it. With no
 * input the page is empty.
 */
export async function report(input?: Input, given: ValidateOptions & GateOptions = {}): Promise<string> {
  return renderPage(input === undefined ? undefined : await analyse(input, checkedReadOptions(given)));
}
