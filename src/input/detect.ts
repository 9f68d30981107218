import { ByteBuffer } from "../bits/bytes.js";
import { FORMATS, type FormatName } from "../formats/all.js";
import type { Format } from "../formats/format.js";
import { decodeLine } from "../formats/scanning/encoding.js";
import { type Reader, Sink } from "../formats/sink.js";
import { extensionOf } from "./file-names.js";
import type { ReadOptions } from "./options.js";

/** A file that shows no format in this many bytes is refused. */
export const MAX_DETECTION_BYTES = 4 << 20;
/** Every reader gets the first `START` bytes in short steps, and then only the long steps that could be in its format. */
const [START, SHORT_STEP, LONG_STEP] = [1 << 15, 1 << 12, 1 << 15];
const OVERLAP = 1024;
/** Damaged messages are evidence of a format only if they come at least once in this many bytes. */
const MAX_BYTES_PER_FAILURE = 500;
/** In more bytes than this, a single valid message among raw bits could be a coincidence. */
const MAX_BYTES_FOR_ONE_MESSAGE = 1 << 16;
/** A run of this many printable characters shows text, since noise has none. */
const TEXT_RUN = 32;

/** A quick classification of a block of bytes. */
interface BlockContent {
  /** Without the zero bytes of UTF-16; null if there is no text in it. */
  readonly text: string | null;
  /** Whether any byte has its top bit set, as binary records and signed values soon do. */
  readonly isBinary: boolean;
}

function classify(bytes: Uint8Array): BlockContent {
  const ascii = new Uint8Array(bytes.length);
  let length = 0;
  let seen = 0;
  let run = 0;
  let hasText = false;
  for (let index = 0; index < bytes.length; index++) {
    const code = bytes[index];
    seen |= code;
    if (code === 0) continue;
    ascii[length++] = code & 127;
    run = code >= 9 && code < 127 ? run + 1 : 0;
    if (run === TEXT_RUN) hasText = true;
  }
  return { text: hasText ? decodeLine(ascii.subarray(0, length)) : null, isBinary: seen > 127 };
}

/** Runs one format's reader on the start of the file, to see what it finds. */
class Trial {
  readonly sink = new Sink("", { frame: () => {} });
  private reader: Reader | null = null;
  private fed = 0;

  constructor(
    readonly format: Format<FormatName>,
    readonly isNamed: boolean,
    private readonly options: ReadOptions,
  ) {}

  /** Skips the bytes up to `end`, unless they could be in this format. */
  skipUnlikely(end: number, { text, isBinary }: BlockContent): void {
    const { format } = this;
    if (!((isBinary && !format.isText) || (text !== null && format.mightBeIn?.(text)))) this.fed = end;
  }

  /** The reader is opened on first use, so a file in a common format never starts the symbol decoders. */
  catchUp(head: Uint8Array): Reader {
    this.reader ??= this.format.open(this.sink, { ...this.options, list: 1, isDetecting: true });
    if (head.length > this.fed) this.reader.push(head.subarray(this.fed));
    this.fed = head.length;
    return this.reader;
  }
}

/** Finds a file's format by letting every reader try it: the first to find valid records wins. */
export class Detector {
  /** All that has been pushed, for the winner to read again. */
  readonly head = new ByteBuffer();
  private readonly trials: Trial[];
  private tried = 0;

  constructor(
    file: string,
    private readonly options: ReadOptions,
  ) {
    const extension = extensionOf(file);
    const wanted = ({ name, isSymbols, hasColumns }: Format<FormatName>): boolean =>
      options.format
        ? name === options.format
        : (!options.prompts || isSymbols === true) && (options.column === undefined || hasColumns === true);
    this.trials = FORMATS.filter(wanted)
      .map((format) => new Trial(format, [format.name, ...(format.extensions ?? [])].includes(extension), options))
      .sort((a, b) => Number(b.isNamed) - Number(a.isNamed));
  }

  /** The format that the file's extension names, if it is binary and so could be mistaken for noise. */
  get named(): Format<FormatName> | null {
    return this.trials.find(({ isNamed, format }) => isNamed && !format.isText)?.format ?? null;
  }

  push(chunk: Uint8Array): Format<FormatName> | null {
    this.head.add(chunk);
    if (this.trials.length === 1) return this.trials[0].format;
    while (this.tried < this.head.length) {
      const from = this.tried;
      const step = this.tried < START ? SHORT_STEP : LONG_STEP;
      this.tried = Math.min(this.head.length, (Math.floor(from / step) + 1) * step);
      if (this.tried - from === LONG_STEP) {
        // Include the end of the previous step, since a line may span both.
        const content = classify(this.head.bytes.subarray(from - OVERLAP, this.tried));
        for (const trial of this.trials) trial.skipUnlikely(this.tried, content);
      }
      const winner = this.first(({ recognised }) => recognised);
      if (winner) return winner;
    }
    return null;
  }

  /** The input has paused, so a single message is enough. */
  flush(): Format<FormatName> | null {
    return this.first(
      (sink) => this.hasMessage(sink),
      (reader) => reader.flush?.(),
    );
  }

  /** Ends detection with the best guess, or null if there is no evidence for any format. */
  end(): Format<FormatName> | null {
    const { format, column } = this.options;
    const isDamagedLog = ({ failed, formats }: Sink): boolean =>
      failed > (formats.size > 0 ? 0 : 1) && failed * MAX_BYTES_PER_FAILURE >= this.tried;
    return (
      this.first(
        (sink) => sink.recognised || this.hasMessage(sink),
        (reader) => reader.end(),
      ) ??
      this.first((sink) => (sink.others > 0 && this.tried <= MAX_BYTES_FOR_ONE_MESSAGE) || isDamagedLog(sink)) ??
      // The options have narrowed the formats down, and the last of those is the most permissive.
      (format || column !== undefined ? this.trials[format ? 0 : this.trials.length - 1].format : null)
    );
  }

  private hasMessage({ accepted, recognised }: Sink): boolean {
    return accepted > (recognised || this.tried <= MAX_BYTES_FOR_ONE_MESSAGE ? 0 : 1);
  }

  /** The first format whose reader satisfies `wins`. `prepare` is applied to each reader before that test. */
  private first(wins: (sink: Sink) => boolean, prepare?: (reader: Reader) => void): Format<FormatName> | null {
    const head = this.head.bytes.subarray(0, this.tried);
    const passes = (trial: Trial, act = prepare): boolean => {
      const reader = trial.catchUp(head);
      act?.(reader);
      return wins(trial.sink);
    };
    const found = this.trials.find((trial) => passes(trial));
    if (!found) return null;
    // Narrow symbols can also decode as wider ones, and sometimes sooner, so the earlier formats are flushed first.
    const flush = (reader: Reader): void => (prepare ? undefined : reader.flush?.());
    const winner = found.format.isSymbols
      ? (this.trials.find((each) => each === found || (each.format.isSymbols && passes(each, flush))) ?? found)
      : found;
    const rule = winner.format.alternative;
    const rival = this.trials.find(({ format }) => format.name === rule?.name);
    if (!rule || !rival || winner.isNamed) return winner.format;
    if (winner.format.isSymbols) for (const each of [winner, rival]) flush(each.catchUp(head));
    const wasTried = this.trials.indexOf(rival) < this.trials.indexOf(found);
    const fits = wasTried ? wins(rival.sink) : passes(rival);
    return (fits && rule.fitsBetter(rival.sink, winner.sink, this.tried) ? rival : winner).format;
  }
}
