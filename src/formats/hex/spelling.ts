import { FRAME_BITS, FRAME_BYTES, frameFault } from "../../bits/crc24q.js";
import { bytesOfHex, HEX_DIGITS } from "../../messages/decode.js";

/** A message as it was found in a line. */
export interface FoundMessage {
  /** At least 75 digits, starting with the message. */
  readonly hex: string;
  readonly binary: boolean;
  /** The number of digits after the message, if they are too many and too varied to be padding. */
  readonly surplus?: number;
  readonly start: number;
  readonly end: number;
}

const BINARY = /(?<![0-9a-z])(?:0b)?([01]{300,})(?![0-9a-z])/i;
const RUN = /(?<![0-9a-z])(?:0x)?([0-9a-f]{75,})(?![0-9a-z])/gi;
const WORDS = /(?<![0-9a-z])(?:0x[0-9a-f]{1,8}(?![0-9a-z])[\s,;|"']{0,8}){10}/i;
const BARE_WORDS = /(?<![0-9a-z])(?=8b)(?:[0-9a-f]{8}(?![0-9a-z])[\s,;|"']{0,8}){10}/i;
const BYTES = /(?<![0-9a-z])(?:(?:0x)?[0-9a-f]{2}(?![0-9a-z])[\s,;:|"'-]{0,8}){38,64}/i;
const TOKEN = /(?:0x)?([0-9a-f]+)/gi;

export function isValidHex(hex: string): boolean {
  return frameFault(bytesOfHex(hex)) === null;
}

/** With more than the `usual` padding, the digits must start with the preamble and be valid or uniformly padded. */
function withPadding(message: FoundMessage, padding: string, usual: number): FoundMessage | null {
  if (padding.length <= usual) return message;
  const isUniform = /^(0*|f*|1*)$/i.test(padding.slice(usual));
  if (!/^8b/i.test(message.hex) || !(isUniform || isValidHex(message.hex))) return null;
  return isUniform || padding.length < HEX_DIGITS ? message : { ...message, surplus: padding.length };
}

function fromBinary(line: string): FoundMessage | null {
  const match = BINARY.exec(line);
  if (!match) return null;
  const hex = match[1].slice(0, FRAME_BITS).replace(/.{4}/g, (nibble) => Number.parseInt(nibble, 2).toString(16));
  const message = { hex, binary: true, start: match.index, end: match.index + match[0].length };
  return withPadding(message, match[1].slice(FRAME_BITS), 20);
}

function fromRun(line: string): FoundMessage | null {
  const found = [...line.matchAll(RUN)].flatMap(({ 0: { length }, 1: digits, index: start }) => {
    const lead = /^(0*|.)8b/i.exec(digits)?.[1] ?? "";
    const fits = digits.length - lead.length >= HEX_DIGITS && (/^0*$/.test(lead) || digits.length === HEX_DIGITS + 1);
    const hex = digits.slice(fits ? lead.length : 0);
    return withPadding({ hex, binary: false, start, end: start + length }, hex.slice(HEX_DIGITS), 5) ?? [];
  });
  return found.find(({ hex }) => /^8b/i.test(hex)) ?? found[0] ?? null;
}

function fromTokens(line: string, pattern: RegExp, digits: number): FoundMessage | null {
  const match = pattern.exec(line);
  if (!match) return null;
  let tokens = [...match[0].matchAll(TOKEN)];
  if (tokens.length > FRAME_BYTES) {
    // Two-digit columns before the bytes look like more bytes.
    const preamble = tokens.findIndex((token) => token[1].toLowerCase() === "8b");
    const extra = tokens.length - FRAME_BYTES;
    tokens = tokens.slice(preamble >= 0 && preamble <= extra ? preamble : extra);
  }
  const last = tokens[tokens.length - 1];
  const hex = tokens.map((token) => token[1].padStart(digits, "0")).join("");
  const start = match.index + tokens[0].index;
  const end = match.index + last.index + last[0].length;
  return { hex: /^08b/i.test(hex) && digits === 2 ? hex.slice(1) : hex, binary: false, start, end };
}

/** Finds a message written as a run of hex digits, 300 binary digits, ten words or 38 separated bytes. */
export function findMessage(line: string): FoundMessage | null {
  return (
    fromRun(line) ??
    fromBinary(line) ??
    fromTokens(line, WORDS, 8) ??
    fromTokens(line, BARE_WORDS, 8) ??
    fromTokens(line, BYTES, 2)
  );
}

/** Whether the message starts with the LNAV preamble, in a 30-bit word that is left-padded to 32 bits. */
export function isLegacy(message: FoundMessage): boolean {
  return /^22c/i.test(message.hex);
}
