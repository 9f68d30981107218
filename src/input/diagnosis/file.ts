// Explains what is wrong with a file. Only `readPastMistakes` changes which messages are decoded.

import { ByteBuffer } from "../../bits/bytes.js";
import { writeCrc } from "../../bits/crc24q.js";
import type { CodingMistake } from "../../fec/mistake.js";
import type { Format } from "../../formats/format.js";
import { listOf } from "../../util/arguments.js";
import type { Reason } from "../../util/errors.js";
import { counted, formatCount } from "../../util/text.js";
import { MAX_DETECTION_BYTES } from "../detect.js";
import type { ReadOptions } from "../options.js";
import type { FrameResolver } from "../resolver.js";
import { type CodingDiagnosis, diagnoseCoding } from "./coding.js";
import { CHECKED_BYTES, hasChangedLineEndings, LINE_ENDINGS_CHANGED } from "./line-endings.js";
import { describeUnrecognised } from "./unrecognised.js";

/** If messages decode, this much of the file is kept. It is five messages as complex floats, 1 ms apart. */
const DIAGNOSED_BYTES = 1 << 18;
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
  wasReadPastMistakes = false;
  private readonly head = new ByteBuffer();
  private hasChangedEndings = false;
  /** The explanation of a file that has no valid message. */
  private explanation: CodingDiagnosis | null = null;

  constructor(
    private readonly resolver: FrameResolver,
    private readonly options: ReadOptions,
  ) {}

  private get hasMessage(): boolean {
    return this.resolver.sink.accepted + this.resolver.summary.messages > 0;
  }

  addBytes(slice: Uint8Array, format: Format<string> | null): void {
    const wanted = format?.log ? CHECKED_BYTES : this.hasMessage ? DIAGNOSED_BYTES : MAX_DETECTION_BYTES;
    const missing = wanted - this.head.length;
    if (missing > 0) this.head.add(slice.subarray(0, missing));
  }

  end(format: Format<string> | null, bytesRead: number): void {
    const { sink } = this.resolver;
    if (sink.longestUnread && sink.accepted + sink.others > 0)
      sink.warnOfUnread(sink.longestUnread, bytesRead, "byte", MIN_UNREAD_BYTES);
    const { hasMessage, options } = this;
    let diagnosis = hasMessage ? null : this.resolver.failedFrames.diagnose();
    const isSuspect = !hasMessage || (format?.isSymbols && options.checksCoding);
    if (isSuspect && !format?.log) diagnosis ??= diagnoseCoding(this.head.bytes, options.signal, !hasMessage);
    this.coding = diagnosis?.mistakes ?? [];
    if (!hasMessage && this.coding.length > 0) this.explanation = diagnosis;
    const isDamaged = sink.accepted === 0 || sink.failed > 0;
    this.hasChangedEndings = isDamaged && hasChangedLineEndings(this.head.bytes.subarray(0, CHECKED_BYTES));
    if (this.hasChangedEndings && sink.accepted > 0) sink.warn(LINE_ENDINGS_CHANGED.kind, LINE_ENDINGS_CHANGED.message);
  }

  /** After `end`: passes on the messages that a mistake in coding has hidden. */
  readPastMistakes(format: Format<string> | null, bytesRead: number): void {
    const { explanation, resolver } = this;
    if (!explanation) return;
    this.wasReadPastMistakes = true;
    const { sink, weeks, failedFrames } = resolver;
    const { file } = sink.frame;
    const { frames, isPartial } = explanation.read();
    for (const frame of frames) {
      const clock = failedFrames.clocks.get(frame);
      if (clock !== undefined) weeks.setClock(clock);
      frame.copy(sink.frame).file = file;
      if (explanation.isIntact(frame.bytes)) {
        // The rules tell a repeated message from a different one by its CRC.
        writeCrc(sink.frame.bytes);
        sink.accept();
      } else sink.reject("CRC-24Q fails", "message");
    }
    weeks.end();
    // A file in no known format is abandoned at the limit, so it may be longer than what was read.
    if (isPartial || (!format?.log && bytesRead >= MAX_DETECTION_BYTES)) {
      const checked = `${counted(sink.accepted, "message")}, up to ${sink.frame.unit} ${sink.frame.at}`;
      sink.warn("unread", `because of its mistake in coding, only a part of it is checked: ${checked}`);
    }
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
