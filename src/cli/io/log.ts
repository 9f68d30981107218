// Warnings and other messages on standard error.

import { printable } from "../../util/text.js";
import { standardOutput } from "./output.js";
import { status, widthOf, wrapText, writeAll } from "./terminal.js";

function wrapLine(line: string): string {
  const prefix = /^(cnav: | *)/.exec(line)?.[0] ?? "";
  return wrapText(prefix, line.slice(prefix.length), widthOf(2));
}

/** Writes a line to standard error, after any results that are waiting to appear on the same terminal. */
export function log(text: string): void {
  if (standardOutput.isTerminal) standardOutput.flush();
  status.clear();
  try {
    writeAll(2, text.split("\n").map(wrapLine).join(""));
  } catch {
    // The command carries on even if standard error is closed.
  }
  if (status.held) status.show(status.held);
}

export function warn(text: string, file = ""): void {
  log(`cnav: warning: ${file && `${printable(file)}: `}${text}`);
}
