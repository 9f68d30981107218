// What a format is to the rest of the program.

import type { Frame } from "../messages/frame.js";
import type { System } from "../messages/satellite.js";
import type { WarningKind } from "../util/warning-kinds.js";
import type { LineHandler } from "./scanning/lines.js";
import type { Framing } from "./scanning/records.js";
import type { Reader, Sink } from "./sink.js";
import type { Noise } from "./symbols/noise.js";

/** The options that a reader may heed. */
export interface FormatOptions {
  /** For input that doesn't say. Default "gps". */
  system?: System;
  /** For symbols: how many paths to try for a message, 1 to 1024. Default 1. */
  list?: number;
  /** For symbols: the values are 1 ms correlator outputs. By default that is found by trying. */
  prompts?: boolean;
  /** For numbers in columns: the data's, or those of I and Q, counted from 1. By default they are found by trying. */
  column?: number | readonly number[];
  /** @internal The reader only has to show whether the content is in its format. */
  onTrial?: boolean;
  /** @internal Build decoded records from their fields, whatever `hex` says. */
  fromFields?: boolean;
  /** @internal Also read a RINEX file's ephemerides, ionosphere models and legacy UTC offsets. */
  wantsOrbits?: boolean;
}

/** How messages are written. */
export interface WriteOptions {
  /** For symbols: write 1 ms values, which on L5 are under NH10. */
  prompts?: boolean;
  /** For symbols; other formats ignore it. */
  noise?: Noise;
  /** Called, once for each kind, when the format can't carry something that the messages have. */
  onWarning?(text: string, kind: WarningKind): void;
}

/** Turns messages into one format's bytes. */
export interface Writer {
  write(frame: Frame): Uint8Array;
  end?(): Uint8Array;
}

/** A format's share in a log. */
export interface LogFormat<Name extends string = string> {
  readonly name: Name;
  framings?(sink: Sink): Framing[];
  readonly lines?: {
    /** Whether the line can only be of this format. Its handler then gets all lines, until another claims one. */
    claims(text: string, options: FormatOptions): boolean;
    /** Whether this format, while it is reading the log, keeps the line even if another format claims it. */
    keeps?(text: string): boolean;
    open(sink: Sink, options: FormatOptions): LineHandler;
  };
}

export interface Format<Name extends string = string> {
  readonly name: Name;
  /** Whether it holds symbols, which are still to be decoded into bits. */
  readonly isSymbols?: boolean;
  /** Whether it is text, which binary data need not be tried as. */
  readonly isText?: boolean;
  /** For text: whether a stretch of a file could have data in this format. It spares the reader long ones that don't. */
  mightBeIn?(text: string): boolean;
  /** Whether it has numbers in columns. */
  readonly hasColumns?: boolean;
  /** Another format that can read the same bytes, and whether what its reader found, in so many bytes, fits better. */
  readonly rival?: { readonly name: string; fitsBetter(theirs: Sink, ours: Sink, bytes: number): boolean };
  /** File extensions that suggest this format, besides its name. */
  readonly extensions?: readonly string[];
  /** What to do if a log in this format holds no CNAV. */
  readonly advice?: string;
  /** Its records and lines, for reading them among those of other formats. */
  readonly log?: LogFormat;
  open(sink: Sink, options: FormatOptions): Reader;
}

export interface WritableFormat<Name extends string = string> extends Format<Name> {
  /** What it has beside the bits: the satellite, with a signal that may be unknown or must be known; or nothing. */
  readonly container: "optional-signal" | "required-signal" | "none";
  write(options: WriteOptions): Writer;
}
