// Explains what is wrong with a file. Nothing here changes which messages are decoded.

import { ByteBuffer } from "../../bits/bytes.js";
import type { CodingMistake } from "../../fec/coding-mistakes.js";
import type { Format } from "../../formats/format.js";
import { listOf } from "../../util/arguments.js";
import type { Reason } from "../../util/errors.js";
import { formatCount } from "../../util/text.js";
import { MAX_DETECTION_BYTES } from "../detect.js";
import type { ReadOptions } from "../options.js";
import type { FrameResolver } from "../resolver.js";
import { DIAGNOSED_BYTES, diagnoseCoding, diagnoseFrames } from "./coding.js";
import { CHECKED_BYTES, hasChangedLineEndings, LINE_ENDINGS_CHANGED } from "./line-endings.js";
import { describeUnrecognised } from "./unrecognised.js";

/** A shorter run of unrecognised bytes is a title or a truncated record, and gets no warning. */
const MIN_UNREAD_BYTES = 400;
/** These kinds keep their own advice in a large file, since searching further into it would not help. */
const KINDS_WITH_OWN_ADVICE = ["unknown-binary", "unknown-numbers", "matlab", "made-text"];

/** Why no format was detected in the start of a file. */
export function whyUnrecognised(head: Uint8Array): { reason: Reason; looksLikeNoise: boolean } {
  const guess = describeUnrecognised(head);
  const kind = KINDS_WITH_OWN_ADVICE.includes(guess.kind) ? guess.kind : "head-too-long";
  const tooLong = { kind, message: `its first 4 MiB show no format, and ${guess.message}` };
  return {
    reason: head.length < MAX_DETECTION_BYTES ? guess : tooLong,
    looksLikeNoise: guess.kind === "unknown-binary",
  };
}

/** Keeps the start of a file, and at the end looks in it for mistakes in coding or in copying. */
export class FileDiagnosis {
  coding: CodingMistake[] = [];
  private readonly head = new ByteBuffer();
  private hasChangedEndings = false;

  constructor(
    private readonly resolver: FrameResolver,
    private readonly options: ReadOptions,
  ) {}

  addBytes(slice: Uint8Array, format: Format<string> | null): void {
    const missing = (format?.log ? CHECKED_BYTES : DIAGNOSED_BYTES) - this.head.length;
    if (missing > 0) this.head.add(slice.subarray(0, missing));
  }

  end(format: Format<string> | null, bytesRead: number): void {
    const { sink } = this.resolver;
    if (sink.longestUnread && sink.accepted + sink.others > 0)
      sink.warnOfUnread(sink.longestUnread, bytesRead, "byte", MIN_UNREAD_BYTES);
    if (sink.accepted === 0) this.coding = diagnoseFrames(sink.firstFailed);
    const isSuspect = sink.accepted === 0 || (format?.isSymbols && this.options.checksCoding);
    if (isSuspect && this.coding.length === 0 && !format?.log)
      this.coding = diagnoseCoding(this.head.bytes, this.options.signal);
    const isDamaged = sink.accepted === 0 || sink.failed > 0;
    this.hasChangedEndings = isDamaged && hasChangedLineEndings(this.head.bytes.subarray(0, CHECKED_BYTES));
    if (this.hasChangedEndings && sink.accepted > 0) sink.warn(LINE_ENDINGS_CHANGED.kind, LINE_ENDINGS_CHANGED.message);
  }

  whyNoMessage(format: Format<string> | null, refusal: Reason | null): Reason {
    if (this.hasChangedEndings) return LINE_ENDINGS_CHANGED;
    const mistakes = this.coding.map(({ found, expected }) => `${found}; expected ${expected}`);
    if (mistakes.length > 0) return { kind: "coding", message: `it is CNAV, but ${mistakes.join("; and ")}` };
    if (refusal) return refusal;

    const { sink, unwanted, otherSignals, summary } = this.resolver;
    if (unwanted.size > 0 && otherSignals === 0) {
      const present = [...unwanted].map(({ name }) => name).sort();
      const message = `it has nothing from ${listOf(this.options.sat).join(" or ")}, only from ${present.join(" ")}`;
      return { kind: "no-such-satellite", message };
    }
    const contents = [...sink.skipped].map(([what, count]) => `${what}: ${formatCount(count)}`);
    if (summary.rejected > 0) contents.unshift(`damaged: ${formatCount(summary.rejected)}`);
    if (contents.length === 0)
      return { kind: "empty", message: sink.recognised ? "it has only a header" : "it is empty" };
    const message = `read as ${format?.name}, it holds only ${contents.join("; ")}`;
    if (sink.accepted > 0) return { kind: "no-cnav", message };
    const advice = sink.advice ?? format?.advice;
    if (advice && (sink.others > 0 || sink.recognised)) return { kind: "no-cnav", message: `${message}; ${advice}` };
    return { kind: sink.others > 0 ? "no-cnav" : format?.hasColumns ? "unknown-numbers" : "wrong-format", message };
  }
}
