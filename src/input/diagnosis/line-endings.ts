// Detects a binary log that was copied or written in text mode, so that each LF in it became CR LF.

import { CR, LF } from "../../formats/scanning/lines.js";
import { Sink } from "../../formats/sink.js";
import { Detector } from "../detect.js";

/** Only this many bytes at the start of a file are checked. */
export const CHECKED_BYTES = 1 << 16;

export const LINE_ENDINGS_CHANGED = {
  kind: "line-endings",
  message:
    "it is a binary log in which each LF has become CR LF; copy it again in binary mode, or undo that with: perl -pe 's/\\r\\n/\\n/'",
} as const;

function recordsFoundIn(bytes: Uint8Array): number {
  const detector = new Detector("", {});
  const format = detector.push(bytes) ?? detector.end();
  const sink = new Sink("", { frame: () => {} });
  const reader = format?.open(sink, {});
  reader?.push(bytes);
  reader?.end();
  return sink.accepted + sink.others;
}

/** Whether every LF has a CR before it, and taking those out makes more of the file readable. */
export function hasChangedLineEndings(head: Uint8Array): boolean {
  const isBinary = head.some((byte) => byte < 9);
  if (!isBinary || !head.includes(LF) || head.some((byte, at) => byte === LF && head[at - 1] !== CR)) return false;
  return recordsFoundIn(head.filter((_, at) => head[at + 1] !== LF)) > recordsFoundIn(head);
}
