import { concat, slices } from "../bits/bytes.js";
import { type FormatName, LOG_FORMATS } from "../formats/all.js";
import type { Format } from "../formats/format.js";
import { readLog } from "../formats/scanning/log.js";
import { ZeroRuns } from "../formats/scanning/zero-runs.js";
import type { Reader } from "../formats/sink.js";
import type { Reason } from "../util/errors.js";
import { formatCount } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";
import type { Unpacked } from "./archives/unpack.js";
import { Detector, MAX_DETECTION_BYTES } from "./detect.js";
import { FileDiagnosis, whyUnrecognised } from "./diagnosis/file.js";
import { isNamedAsReadme } from "./file-names.js";
import { Gunzip, GZIP_MAGIC, isGzip, unsupportedCompression } from "./gunzip.js";
import type { InputItem } from "./items.js";
import type { InputOptions } from "./options.js";
import { FrameResolver } from "./resolver.js";
import type { FileSummary } from "./summary.js";

const SLICE_BYTES = 65536;

/**
 * Turns one file's bytes into frames: it decompresses them, detects the format, and runs that format's reader.
 * The generator methods yield one batch for each slice of input, which keeps memory flat however large a chunk is.
 */
export class FileDecoder {
  /** Set when the file is in no known format. The rest of it is then ignored. */
  refusal: Reason | null = null;
  /** After a refusal: the end of the last chunk, in which a known format may have just begun. */
  lastBytes: Uint8Array = new Uint8Array();
  /** The first bytes, until there are enough to detect gzip. */
  private prefix: Uint8Array | null = new Uint8Array();
  private gunzip: Gunzip | null = null;
  private detector: Detector | null;
  private format: Format<FormatName> | null = null;
  private reader: Reader | null = null;
  private zeroRuns: ZeroRuns | null = null;
  private readonly resolver: FrameResolver;
  private readonly diagnosis: FileDiagnosis;
  private bytesRead = 0;

  constructor(
    private readonly file: string,
    private readonly options: InputOptions,
    private readonly origin?: Pick<Unpacked, "archive" | "countExpanded">,
  ) {
    this.detector = new Detector(file, options);
    this.resolver = new FrameResolver(file, options);
    this.diagnosis = new FileDiagnosis(this.resolver, options);
  }

  *push(chunk: Uint8Array): Generator<InputItem[]> {
    let bytes = chunk;
    if (this.prefix) {
      if (this.prefix.length > 0) bytes = concat([this.prefix, bytes]);
      this.prefix = bytes.length < GZIP_MAGIC.length ? bytes.slice() : null;
      if (this.prefix) return;
      if (isGzip(bytes)) this.gunzip = new Gunzip();
    }
    for (const slice of this.gunzip?.push(bytes) ?? slices(bytes, SLICE_BYTES)) {
      if (this.refusal) return;
      if (this.gunzip) this.origin?.countExpanded(slice.length);
      yield* this.read(slice);
      if (this.refusal && !this.gunzip) this.lastBytes = bytes.subarray(slice.byteOffset - bytes.byteOffset);
    }
  }

  /** For a source that has paused: yields every complete message, even if its week is still unknown. */
  *flush(): Generator<InputItem[]> {
    const format = this.detector?.flush();
    if (format) yield* this.startReader(format);
    this.reader?.flush?.();
    this.resolver.weeks.flush();
    yield this.resolver.batch.take();
  }

  /** Returns the queued frames whose own satellite has sent the week, even if no other satellite has confirmed it. */
  takeFramesWithKnownWeek(): InputItem[] {
    this.resolver.weeks.releaseKnown();
    return this.resolver.batch.take();
  }

  *end(): Generator<InputItem[]> {
    if (this.prefix) yield* this.read(this.prefix);
    yield* this.endDetection();
    this.reader?.end();
    this.zeroRuns?.end();
    this.resolver.weeks.end();
    this.diagnosis.end(this.format, this.bytesRead);
    if (this.options.readsPastMistakes && this.refusal?.kind !== "file-name")
      this.diagnosis.readPastMistakes(this.format, this.bytesRead);
    this.gunzip?.end();
    const wasAbandoned = this.refusal && this.bytesRead >= MAX_DETECTION_BYTES;
    if (this.gunzip?.fault && !wasAbandoned) {
      const read = `the ${formatCount(this.bytesRead)} bytes before that were read`;
      this.warnAt(this.bytesRead, "gzip", `its gzip stream ${this.gunzip.fault}; ${read}`);
    }
    yield this.resolver.batch.take();
  }

  get summary(): FileSummary {
    const { sink, warnings, unwanted, summary } = this.resolver;
    const { coding, wasReadPastMistakes } = this.diagnosis;
    const problem = summary.messages > 0 ? null : this.diagnosis.whyNoMessage(this.format, this.refusal);
    return {
      file: this.file,
      format: this.format?.name ?? null,
      gzip: this.gunzip !== null,
      ...summary.counts,
      skipped: Object.fromEntries(sink.skipped),
      warnings: [...warnings],
      problem: problem?.message ?? null,
      ...(sink.symbols && { symbols: sink.symbols.statistics }),
      ...(coding.length > 0 && { coding }),
      ...(wasReadPastMistakes && { wasReadPastMistakes }),
      ...(problem && { problemKind: problem.kind }),
      ...(sink.formats.size > 1 && { otherFormats: [...sink.formats].slice(1) as FormatName[] }),
      ...(unwanted.size > 0 && { otherSatellites: [...unwanted].map(({ name }) => name).sort() }),
      ...(this.origin?.archive && { archive: this.origin.archive }),
    };
  }

  private warnAt(at: number, kind: WarningKind, message: string): void {
    this.resolver.sink.warn(kind, message, { file: this.file, unit: "byte", at });
  }

  /** Gives a slice of decompressed bytes to the reader, or to the detector until the format is known. */
  private *read(slice: Uint8Array): Generator<InputItem[]> {
    this.diagnosis.addBytes(slice, this.format);
    this.bytesRead += slice.length;
    if (this.reader) {
      this.zeroRuns?.push(slice, this.bytesRead - slice.length);
      this.reader.push(slice);
      yield this.resolver.batch.take();
      return;
    }
    const format = this.detector?.push(slice);
    if (format) yield* this.startReader(format);
    else if (this.bytesRead >= MAX_DETECTION_BYTES) yield* this.endDetection();
  }

  /** Takes the detector's best guess, or refuses the file. */
  private *endDetection(): Generator<InputItem[]> {
    const { detector } = this;
    if (!detector) return;
    const format = detector.end();
    if (format) return yield* this.startReader(format);
    const { reason, looksLikeNoise } = whyUnrecognised(detector.head.bytes);
    if (detector.named && looksLikeNoise) return yield* this.startReader(detector.named);
    const compression = this.origin?.archive && unsupportedCompression(detector.head.bytes);
    if (compression) this.warnAt(0, "unread", `it is compressed with ${compression}, and is not read; unpack it`);
    this.refusal = reason;
    this.detector = null;
  }

  /** Opens the format's reader, and gives it all the bytes that detection has used. */
  private *startReader(format: Format<FormatName>): Generator<InputItem[]> {
    const { options, resolver } = this;
    const head = this.detector?.head.bytes ?? new Uint8Array();
    this.detector = null;
    // A README beside the logs may quote a message, which is no part of the recording.
    if (this.origin?.archive && isNamedAsReadme(this.file) && !options.keepsSearching) {
      this.refusal = { kind: "file-name", message: "it is named as a README, and is not read" };
      return;
    }
    this.format = format;
    // One file may hold logs of several formats, so all are read unless the user has named one.
    this.reader =
      format.log && !options.format
        ? readLog(resolver.sink, [format.log, ...LOG_FORMATS.filter((log) => log !== format.log)], options)
        : format.open(resolver.sink, options);
    // Where binary records may occur, their scanner looks for zeros between them, since a record may hold zeros too.
    if (format.isText && (!format.log || options.format)) this.zeroRuns = new ZeroRuns(resolver.sink);
    this.zeroRuns?.push(head, 0);
    for (const slice of slices(head, SLICE_BYTES)) {
      this.reader.push(slice);
      yield resolver.batch.take();
    }
  }
}
