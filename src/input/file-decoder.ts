import { listOf } from "../arguments.js";
import { Gathered, joined, slices } from "../bits/bytes.js";
import type { Reason } from "../errors.js";
import type { CodingMistake } from "../fec/coding-mistakes.js";
import { type FormatName, LOG_FORMATS } from "../formats/all.js";
import type { Format } from "../formats/format.js";
import { readLog } from "../formats/scanning/log.js";
import type { Reader, SinkListener } from "../formats/sink.js";
import { grouped } from "../text.js";
import { DIAGNOSED_BYTES, diagnoseCoding, diagnoseFrames } from "./coding-diagnosis.js";
import { Detector, LONGEST_HEAD } from "./detect.js";
import { Gunzip, GZIP_MAGIC, isGzip } from "./gunzip.js";
import { CHECKED_BYTES, hasChangedLineEndings, LINE_ENDINGS_CHANGED } from "./line-endings.js";
import type { ReadOptions } from "./options.js";
import { FrameResolver } from "./resolver.js";
import type { FileSummary } from "./summary.js";
import { describeUnrecognised } from "./unrecognised.js";

/** Fewer bytes than this are a title, or a record that is cut. */
const LEAST_UNREAD = 400;
/** Guesses at a file for which reading on would not help. */
const WITH_OWN_REMEDY = ["unknown-binary", "unknown-numbers", "matlab", "made-text"];
const SLICE_BYTES = 65536;

/**
 * One file's way from bytes to frames: unzip, detect, read, stamp.
 * Its methods yield after each slice of work, so that a caller can take what came out and keep memory flat.
 */
export class FileDecoder {
  /** Why the rest of the file is of no use, once that is so. */
  refusal: Reason | null = null;
  /** After a refusal: the last of what was pushed, where a format may have just begun. */
  unread: Uint8Array = new Uint8Array();
  private readonly resolver: FrameResolver;
  private detector: Detector | null;
  private format: Format<FormatName> | null = null;
  private reader: Reader | null = null;
  private gunzip: Gunzip | null = null;
  private opening: Uint8Array | null = new Uint8Array();
  private bytesRead = 0;
  /** The file's first bytes, to look for mistakes in coding or in copying. */
  private readonly firstBytes = new Gathered();
  private hasChangedEndings = false;
  private coding: CodingMistake[] = [];

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
    listener: SinkListener,
  ) {
    this.resolver = new FrameResolver(file, options, listener);
    this.detector = new Detector(file, options);
  }

  *push(chunk: Uint8Array): Generator<void> {
    let bytes = chunk;
    if (this.opening) {
      if (this.opening.length > 0) bytes = joined([this.opening, bytes]);
      this.opening = bytes.length < GZIP_MAGIC.length ? bytes.slice() : null;
      if (this.opening) return;
      if (isGzip(bytes)) this.gunzip = new Gunzip();
    }
    for (const slice of this.gunzip?.push(bytes) ?? slices(bytes, SLICE_BYTES)) {
      if (this.refusal) return;
      yield* this.read(slice);
      if (this.refusal && !this.gunzip) this.unread = bytes.subarray(slice.byteOffset - bytes.byteOffset);
    }
  }

  /** The input has paused: hand over every whole message, even if its week is still unknown. */
  *flush(): Generator<void> {
    const format = this.detector?.flush();
    if (format) yield* this.start(format);
    this.reader?.flush?.();
    this.resolver.flush();
    yield;
  }

  /** Hands over the messages whose own satellite has told the week, without waiting for the others to agree. */
  releaseDated(): void {
    this.resolver.releaseDated();
  }

  *end(): Generator<void> {
    if (this.opening) yield* this.read(this.opening);
    yield* this.decide();
    this.reader?.end();
    this.resolver.end();
    const { sink } = this.resolver;
    if (sink.longestUnread && sink.accepted + sink.others > 0)
      sink.warnOfUnread(sink.longestUnread, this.bytesRead, "byte", LEAST_UNREAD);
    if (sink.accepted === 0) this.coding = diagnoseFrames(sink.firstFailed);
    const isSuspect = sink.accepted === 0 || (this.format?.isSymbols && this.options.checksCoding);
    if (isSuspect && this.coding.length === 0 && !this.format?.log)
      this.coding = diagnoseCoding(this.firstBytes.bytes, this.options.signal);
    const isDamaged = sink.accepted === 0 || sink.failed > 0;
    this.hasChangedEndings = isDamaged && hasChangedLineEndings(this.firstBytes.bytes.subarray(0, CHECKED_BYTES));
    if (this.hasChangedEndings && sink.accepted > 0) sink.warn(LINE_ENDINGS_CHANGED.kind, LINE_ENDINGS_CHANGED.message);
    this.gunzip?.end();
    if (this.gunzip?.fault && !(this.refusal && this.bytesRead >= LONGEST_HEAD)) {
      this.resolver.sink.warn(
        "gzip",
        `its gzip stream ${this.gunzip.fault}; the ${grouped(this.bytesRead)} bytes before that were read`,
      );
    }
    yield;
  }

  get summary(): FileSummary {
    const { sink, warnings, unwanted } = this.resolver;
    const { counts } = this.resolver.summary;
    const problem = counts.messages > 0 ? null : (this.miscoded() ?? this.refusal ?? this.whyEmpty(counts.rejected));
    return {
      file: this.file,
      format: this.format?.name ?? null,
      gzip: this.gunzip !== null,
      ...counts,
      skipped: Object.fromEntries(sink.skipped),
      warnings: [...warnings],
      problem: problem?.message ?? null,
      ...(sink.symbols && { symbols: sink.symbols.statistics }),
      ...(this.coding.length > 0 && { coding: this.coding }),
      ...(problem && { problemKind: problem.kind }),
      ...(sink.formats.size > 1 && { otherFormats: [...sink.formats].slice(1) as FormatName[] }),
      ...(unwanted.size > 0 && { otherSatellites: [...unwanted].map(({ name }) => name).sort() }),
    };
  }

  private *read(slice: Uint8Array): Generator<void> {
    const wanted = this.format?.log ? CHECKED_BYTES : DIAGNOSED_BYTES;
    if (this.bytesRead < wanted) this.firstBytes.add(slice.subarray(0, wanted - this.bytesRead));
    this.bytesRead += slice.length;
    if (this.reader) {
      this.reader.push(slice);
      yield;
      return;
    }
    const format = this.detector?.push(slice);
    if (format) yield* this.start(format);
    else if (this.bytesRead >= LONGEST_HEAD) yield* this.decide();
  }

  private *decide(): Generator<void> {
    if (!this.detector) return;
    const format = this.detector.end();
    if (format) return yield* this.start(format);
    const guess = describeUnrecognised(this.detector.head.bytes);
    const { named } = this.detector;
    if (named && guess.kind === "unknown-binary") return yield* this.start(named);
    this.refusal =
      this.bytesRead < LONGEST_HEAD
        ? guess
        : {
            kind: WITH_OWN_REMEDY.includes(guess.kind) ? guess.kind : "head-too-long",
            message: `its first 4 MiB show no format, and ${guess.message}`,
          };
    this.detector = null;
  }

  private *start(format: Format<FormatName>): Generator<void> {
    const head = this.detector?.head.bytes ?? new Uint8Array();
    this.detector = null;
    this.format = format;
    this.reader =
      format.log && !this.options.format
        ? readLog(this.resolver.sink, [format.log, ...LOG_FORMATS.filter((log) => log !== format.log)], this.options)
        : format.open(this.resolver.sink, this.options);
    for (const slice of slices(head, SLICE_BYTES)) {
      this.reader.push(slice);
      yield;
    }
  }

  private miscoded(): Reason | null {
    if (this.hasChangedEndings) return LINE_ENDINGS_CHANGED;
    const mistakes = this.coding.map(({ found, expected }) => `${found}; expected ${expected}`);
    return mistakes.length === 0 ? null : { kind: "coding", message: `it is CNAV, but ${mistakes.join("; and ")}` };
  }

  private whyEmpty(rejected: number): Reason {
    const { sink, unwanted } = this.resolver;
    if (unwanted.size > 0 && this.resolver.otherSignals === 0) {
      const present = [...unwanted]
        .map(({ name }) => name)
        .sort()
        .join(" ");
      return {
        kind: "no-such-satellite",
        message: `it has nothing from ${listOf(this.options.sat).join(" or ")}, only from ${present}`,
      };
    }
    const held = [...sink.skipped].map(([what, count]) => `${what}: ${grouped(count)}`);
    if (rejected > 0) held.unshift(`damaged: ${grouped(rejected)}`);
    if (held.length === 0) return { kind: "empty", message: sink.recognised ? "it has only a header" : "it is empty" };
    const holds = `read as ${this.format?.name}, it holds only ${held.join("; ")}`;
    if (sink.accepted > 0) return { kind: "no-cnav", message: holds };
    const advice = sink.advice ?? this.format?.advice;
    if (advice && (sink.others > 0 || sink.recognised)) return { kind: "no-cnav", message: `${holds}; ${advice}` };
    return {
      kind: sink.others > 0 ? "no-cnav" : this.format?.hasColumns ? "unknown-numbers" : "wrong-format",
      message: holds,
    };
  }
}
