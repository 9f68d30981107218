import { frameOf } from "../messages/encode.js";
import type { Frame } from "../messages/frame.js";
import type { MessageFields } from "../messages/records.js";
import { choiceOf } from "../util/arguments.js";
import type { Reason } from "../util/errors.js";
import type { WarningKind } from "../util/warning-kinds.js";
import { OUTPUT_FORMATS, type OutputFormat, writableFormat } from "./all.js";
import type { WritableFormat, WriteOptions, Writer } from "./format.js";

/** Writes messages in any output format. Concatenate the results of `write` and `end`, in order. */
export class MessageWriter {
  private readonly writer: Writer;
  private readonly format: WritableFormat;
  private warned = false;

  constructor(
    format: OutputFormat,
    private readonly options: WriteOptions = {},
  ) {
    this.format = writableFormat(format);
    const symbolFormats = OUTPUT_FORMATS.filter((name) => writableFormat(name).isSymbols);
    if (options.prompts) choiceOf("with prompts, the output format", format, symbolFormats);
    this.writer = this.format.write(options);
  }

  /** Builds the message from its fields, as `encodeMessage` does. */
  write(message: MessageFields): Uint8Array {
    return this.writeFrame(frameOf(message));
  }

  /** @internal */
  writeFrame(frame: Frame): Uint8Array {
    const loss = this.warned ? null : this.lossOf(frame);
    if (loss) {
      this.warned = true;
      this.options.onWarning?.(loss.message, loss.kind);
    }
    return this.writer.write(frame);
  }

  /** Returns any bytes that are still buffered. */
  end(): Uint8Array {
    return this.writer.end?.() ?? new Uint8Array();
  }

  private lossOf({ signal, satellite }: Frame): Reason<WarningKind> | null {
    const { name: format, container } = this.format;
    if (container === "optional-signal") return null;
    if (container === "required-signal")
      return signal ? null : { kind: "signal-assumed", message: `${format} needs a signal, so L5 is written` };
    return satellite.system === "qzss" ? { kind: "system-lost", message: `${format} can't tell QZSS from GPS` } : null;
  }
}
