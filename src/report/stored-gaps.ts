import { counted } from "../util/text.js";
import type { PageData } from "./analyse.js";

/** Why the messages stored in a page can't stand for its input, or null if they can. */
export function whyIncomplete({ messages, hasRecords }: PageData): string | null {
  const leftOut = messages.repeatsLeftOut + messages.newLeftOut;
  if (leftOut > 0) return `this page leaves out ${counted(leftOut, "message")} of the log`;
  return hasRecords ? "this page doesn't hold the records of the RINEX input" : null;
}
