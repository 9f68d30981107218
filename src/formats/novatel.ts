// NovAtel's OEM7 commands and logs manual. A port may carry binary and ASCII logs together.

import crc32 from "crc/calculators/crc32";
import { FRAME_BYTES } from "../bits/crc24q.js";
import { MESSAGE_HEX, writeHex } from "../messages/decode.js";
import { QZSS_PRN_OFFSET, type Signal, type System } from "../messages/satellite.js";
import type { Format } from "./format.js";
import { decodeLine } from "./scanning/encoding.js";
import { isEmptyRow, type LineHandler, plainText } from "./scanning/lines.js";
import { asLog } from "./scanning/log.js";
import { type Framing, NEEDS_MORE, NO_RECORD, setSatellite, u16, u32 } from "./scanning/records.js";
import { setStartTime } from "./scanning/start-time.js";
import type { Sink } from "./sink.js";

interface Log {
  readonly id: number;
  readonly name: string;
  readonly system: System;
  readonly hasSignal: boolean;
}

const LOGS: readonly Log[] = [
  { id: 1066, name: "RAWCNAVFRAME", system: "gps", hasSignal: false },
  { id: 1530, name: "QZSSRAWCNAVMESSAGE", system: "qzss", hasSignal: false },
  { id: 2262, name: "GPSCNAVRAWMESSAGE", system: "gps", hasSignal: true },
  { id: 2261, name: "QZSSCNAVRAWMESSAGE", system: "qzss", hasSignal: true },
];
const SIGNALS: Readonly<Record<number, Signal | undefined>> = { 69: "L2C", 103: "L5", 14787: "L2C", 14820: "L5" };
const OTHER_LOGS = "other NovAtel logs";
const BINARY_SYNC = [0xaa, 0x44, 0x12];
const MIN_HEADER_BYTES = 20;
const CRC_DIGITS = 8;
const MAX_NAME_LENGTH = 40;
/** Far longer than any CNAV log. Longer ASCII logs are counted as bytes between records. */
const MAX_ASCII_BYTES = 1024;
const HASH = 35;
const STAR = 42;
const COMMA = 44;

/** NovAtel's CRC-32 starts from 0 and has no final inversion, so this undoes the package's inversion. */
function novatelCrc(bytes: Uint8Array): number {
  return ~crc32(bytes, 0) >>> 0;
}

/** Sets the satellite, signal and time of the message in the sink's frame, and offers it to the sink. */
function offer(sink: Sink, log: Log, prn: number, signal: Signal | undefined, week: number, seconds: number): void {
  setSatellite(sink.frame, prn > QZSS_PRN_OFFSET ? "qzss" : log.system, prn % QZSS_PRN_OFFSET);
  sink.frame.signal = signal ?? null;
  setStartTime(sink.frame, week, seconds);
  sink.offer();
}

function binaryFraming(sink: Sink): Framing {
  const logAt = (bytes: Uint8Array, start: number): Log | undefined =>
    LOGS.find(({ id }) => id === u16(bytes, start + 4));
  return {
    name: "NovAtel",
    sync: BINARY_SYNC[0],
    measure(bytes, start, available) {
      if (BINARY_SYNC.some((byte, index) => index < available && bytes[start + index] !== byte)) return NO_RECORD;
      if (available < MIN_HEADER_BYTES) return NEEDS_MORE;
      return bytes[start + 3] < MIN_HEADER_BYTES ? NO_RECORD : bytes[start + 3] + u16(bytes, start + 8) + 4;
    },
    intact: (bytes, start, length) => novatelCrc(bytes.subarray(start, start + length)) === 0,
    isLabelledCnav: (bytes, start, available) => available >= 6 && logAt(bytes, start) !== undefined,
    read(bytes, start) {
      const log = logAt(bytes, start);
      if (!log) return sink.other(OTHER_LOGS);
      const body = start + bytes[start + 3];
      const message = body + (log.hasSignal ? 16 : 12);
      if (message + FRAME_BYTES > body + u16(bytes, start + 8))
        return sink.reject("the NovAtel log is too short for a message");
      sink.frame.bytes.set(bytes.subarray(message, message + FRAME_BYTES));
      sink.frame.bytes[FRAME_BYTES - 1] &= 0xf0;
      const signal = log.hasSignal ? SIGNALS[u32(bytes, body + 8)] : undefined;
      offer(sink, log, u32(bytes, body + 4), signal, u16(bytes, start + 14), u32(bytes, start + 16) / 1000);
    },
  };
}

/** Restores the text between # and * to what the receiver wrote, undoing an editor's changes of case and padding. */
function normalisedText(bytes: Uint8Array): string {
  return decodeLine(bytes)
    .toUpperCase()
    .replace(/["\s]/g, "")
    .replace(/(,[0-9A-F]+){3};|[0-9A-F]{75,}$/g, (digits) => digits.toLowerCase());
}

function readFields(sink: Sink, log: Log, header: readonly string[], body: readonly string[]): void {
  const digits = body.at(-1) ?? "";
  if (!MESSAGE_HEX.test(digits) || body.length !== (log.hasSignal ? 5 : 4))
    sink.reject("the NovAtel log holds no whole message");
  else {
    writeHex(sink.frame.bytes, digits);
    const signal = log.hasSignal ? (SIGNALS[Number(body[2])] ?? (/L5|L2C/.exec(body[2])?.[0] as Signal)) : undefined;
    offer(sink, log, Number(body[1]), signal, Number(header[5]), Number(header[6]));
  }
}

/** An abbreviated log's header line, which may follow a prompt such as [USB1], and its body line. */
const ABBREVIATED_HEADER = /^[\s"]*(?:\[\w+\]\s*)*<(\w+\s+\w+\s+\d+\s+[\d.,]+\s+[a-z_]+\s+\d.*)/i;
const ABBREVIATED_BODY = /^[\s"]*<\s+(\S.*)/;

/** Abbreviated ASCII, which has no CRC-32 of its own. */
function abbreviatedLines(sink: Sink): LineHandler {
  /** The fields of the header whose body comes next, or empty if there is none. */
  let header: string[] = [];
  let location = sink.frame.location;
  const logOf = (): Log | undefined => LOGS.find(({ name }) => name === header[0]);
  const close = (): void => {
    if (logOf()) sink.rejectAt(location, "the NovAtel log holds no whole message");
    header = [];
  };
  return {
    line(rawText): void {
      const text = plainText(rawText).toUpperCase();
      const [newHeader, body] = [ABBREVIATED_HEADER, ABBREVIATED_BODY].map((pattern) =>
        pattern.exec(text)?.[1].replaceAll(",", ".").replaceAll('"', "").trim().split(/\s+/),
      );
      const log = logOf();
      if (newHeader) {
        const here = sink.frame.location;
        close();
        [header, location] = [newHeader, here];
        if (!logOf()) sink.other(OTHER_LOGS);
      } else if (body && log) {
        readFields(sink, log, header, body);
        header = [];
      } else if (body && header.length === 0) sink.reject("the NovAtel log's header is missing");
      else if (!body && !isEmptyRow(text)) sink.skipUnread("bytes between records", text.length, text.length);
    },
    end: close,
  };
}

function asciiFraming(sink: Sink): Framing {
  const logOf = (text: string): Log | undefined => LOGS.find(({ name }) => text.startsWith(`${name}A`));
  const inside = (bytes: Uint8Array, start: number, length: number): Uint8Array =>
    bytes.subarray(start + 1, start + length - CRC_DIGITS - 1);
  return {
    name: "NovAtel",
    sync: HASH,
    measure(bytes, start, available) {
      let named = false;
      for (let length = 1; length < Math.min(available, MAX_ASCII_BYTES); length++) {
        const code = bytes[start + length];
        if (!named) {
          named = code === COMMA && length > 4;
          if (!named && (length > MAX_NAME_LENGTH || !/[\w"]/.test(String.fromCharCode(code)))) return NO_RECORD;
        } else if (code === STAR) return length + 1 + CRC_DIGITS;
        else if (code < 32 || code === HASH) return length;
      }
      return available < MAX_ASCII_BYTES ? NEEDS_MORE : NO_RECORD;
    },
    intact(bytes, start, length) {
      if (length <= CRC_DIGITS + 1) return false;
      const stated = Number(`0x${decodeLine(bytes.subarray(start + length - CRC_DIGITS, start + length))}`);
      const text = inside(bytes, start, length);
      return novatelCrc(text) === stated || novatelCrc(new TextEncoder().encode(normalisedText(text))) === stated;
    },
    isLabelledCnav: (bytes, start, available) =>
      logOf(normalisedText(bytes.subarray(start + 1, start + Math.min(available, MAX_NAME_LENGTH)))) !== undefined,
    read(bytes, start, length) {
      const text = normalisedText(inside(bytes, start, length));
      const log = logOf(text);
      if (!log) return sink.other(OTHER_LOGS);
      const [header, body = []] = text.split(";").map((part) => part.split(","));
      readFields(sink, log, header, body);
    },
  };
}

export const novatel: Format<"novatel"> = {
  mightBeIn: (text) => /[#<]/.test(text),
  advice: "turn on DATADECODESIGNAL for GPSL2C or GPSL5, and log GPSCNAVRAWMESSAGE",
  ...asLog({
    name: "novatel",
    framings: (sink) => [binaryFraming(sink), asciiFraming(sink)],
    lines: { matches: (text) => ABBREVIATED_HEADER.test(text), open: abbreviatedLines },
  }),
};
