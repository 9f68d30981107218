// Warnings and other messages on standard error.

import { printable } from "../../util/text.js";
import { standardOutput } from "./output.js";
import { status, widthOf, wrapped, writeAll } from "./terminal.js";

function fitted(line: string): string {
  const lead = /^(cnav: | *)/.exec(line)?.[0] ?? "";
  return wrapped(lead, line.slice(lead.length), widthOf(2));
}

/** Writes a line to standard error, after any results that are waiting to appear on the same terminal. */
export function say(text: string): void {
  if (standardOutput.isTerminal) standardOutput.flush();
  status.clear();
  try {
    writeAll(2, text.split("\n").map(fitted).join(""));
  } catch {
    // The command carries on even if standard error is closed.
  }
  if (status.held) status.show(status.held);
}

export function warn(text: string, file = ""): void {
  say(`cnav: warning: ${file && `${printable(file)}: `}${text}`);
}
