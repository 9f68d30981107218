// The interfaces that a file format implements.

import type { Frame } from "../messages/frame.js";
import type { System } from "../messages/satellite.js";
import type { WarningKind } from "../util/warning-kinds.js";
import type { LineHandler } from "./scanning/lines.js";
import type { Framing } from "./scanning/records.js";
import type { Reader, Sink } from "./sink.js";
import type { Noise } from "./symbols/noise.js";

/** Options for the readers. Each reader uses those that apply to it. */
export interface FormatOptions {
  /** The system to assume if the input doesn't identify it. Default "gps". */
  system?: System;
  /** For symbols: the number of paths that the list decoder tries per message, 1 to 1024. Default 1. */
  list?: number;
  /** For symbols: the values are 1 ms correlator outputs. Detected by default. */
  prompts?: boolean;
  /** For numbers in columns: the data column, or the I and Q columns, counted from 1. Detected by default. */
  column?: number | readonly number[];
  /** @internal Set during format detection, when the reader only has to recognise the content. */
  isDetecting?: boolean;
  /** @internal Build decoded records from their fields, whatever `hex` says. */
  fromFields?: boolean;
  /** @internal Also read a RINEX file's ephemerides, ionosphere models and legacy UTC offsets. */
  wantsOrbits?: boolean;
}

/** How messages are written. */
export interface WriteOptions {
  /** For symbols: write 1 ms values. On L5 they are modulated by the NH10 code. */
  prompts?: boolean;
  /** For symbols; other formats ignore it. */
  noise?: Noise;
  /** Called once per kind of warning, when the format can't represent something in the messages. */
  onWarning?(text: string, kind: WarningKind): void;
}

/** Turns messages into one format's bytes. */
export interface Writer {
  write(frame: Frame): Uint8Array;
  end?(): Uint8Array;
}

/** How to read one format's binary records and text lines in a log that may mix several formats. */
export interface LogFormat<Name extends string = string> {
  readonly name: Name;
  framings?(sink: Sink): Framing[];
  readonly lines?: {
    /** Whether the line can only be in this format. If so, this format reads on until another matches a line. */
    matches(text: string, options: FormatOptions): boolean;
    /** Whether this format, while it is the current one, reads the line even if another format matches it. */
    retains?(text: string): boolean;
    open(sink: Sink, options: FormatOptions): LineHandler;
  };
}

export interface Format<Name extends string = string> {
  readonly name: Name;
  /** Whether the format holds symbols, which must still be decoded into bits. */
  readonly isSymbols?: boolean;
  /** Whether the format is text. Detection doesn't try text formats on binary data. */
  readonly isText?: boolean;
  /** For text formats: a quick check that lets detection skip blocks of text that can't hold such data. */
  mightBeIn?(text: string): boolean;
  /** Whether the format has numbers in columns. */
  readonly hasColumns?: boolean;
  /** Another format that can read the same input, and a test of whether its result on `bytes` bytes is better. */
  readonly alternative?: { readonly name: string; fitsBetter(theirs: Sink, ours: Sink, bytes: number): boolean };
  /** File extensions that suggest this format, in addition to its name. */
  readonly extensions?: readonly string[];
  /** Advice for the user when a log in this format holds no CNAV. */
  readonly advice?: string;
  /** Present if the format can be mixed with others in one log. */
  readonly log?: LogFormat;
  open(sink: Sink, options: FormatOptions): Reader;
}

export interface WritableFormat<Name extends string = string> extends Format<Name> {
  /** Whether the satellite and signal are stored with the bits, and if so whether the signal may be unknown. */
  readonly container: "optional-signal" | "required-signal" | "none";
  write(options: WriteOptions): Writer;
}
