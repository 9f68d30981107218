import { modulo } from "../time/gps-time.js";
import { minBy } from "../util/collections.js";
import { versionsOf } from "./labels.js";

// Converts pasted text to bits in every notation that it could be in. The preamble and CRC later select the right one.

/** The bits that a text gives when read in one notation, which `form` names. */
export interface TextReading {
  readonly form: string;
  /** Strings of 0s and 1s, grouped as in the text. A damaged message is searched for only at the start of a group. */
  readonly groups: readonly string[];
  /** A message can start only at a bit offset that is a multiple of this. */
  readonly step: number;
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", a: "\x07", b: "\b", f: "\f", v: "\v" };

/** The most leading zeros that are restored to a literal, so that a huge stated size costs no memory. */
const MAX_OMITTED_ZEROS = 64;

function matches(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), (match) => match[1] ?? match[0]);
}

function bitsOfNumber(value: number, width: number): string {
  return modulo(value, 2 ** width)
    .toString(2)
    .padStart(width, "0");
}

function bitsOfHex(digits: string): string {
  return digits.replace(/./g, (digit) => bitsOfNumber(Number.parseInt(digit, 16), 4));
}

function bitsOfCharacters(characters: string): string {
  return characters.replace(/./gs, (character) => bitsOfNumber(character.charCodeAt(0), 8));
}

/** Reads string literals with escapes, such as `b'\x8b\x06B'` in Python, or a string in C or gdb. */
function escapedBytes(text: string): string[] {
  const strings = matches(text, /(?<!\\)(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")/g).filter((each) =>
    /\\[x0-7]/.test(each),
  );
  const unescaped = (_: string, hex?: string, octal?: string, other = ""): string =>
    hex || octal ? String.fromCharCode(Number.parseInt(hex ?? octal ?? "", hex ? 16 : 8)) : (ESCAPES[other] ?? other);
  return strings.map((each) =>
    bitsOfCharacters(each.slice(1, -1).replace(/\\(?:x([0-9a-f]{2})|([0-7]{1,3})|(.))/gi, unescaped)),
  );
}

/** The data of a dump by xxd, hexdump, od or gdb, without its addresses and its column of characters. */
function dumpedData(text: string): string {
  const lines = text.split("\n").map((line) => /^\s*(?:0x)?[0-9a-f]{4,16}(?: <[^>]*>)?(:?)\s+(\S.*)/i.exec(line));
  const data = lines.map((line) => (line ? line[2].split(line[1] ? / {2}(?! |0x)/ : /[|>]/)[0] : ""));
  return data.join("\n");
}

/** Reads 0x numbers. An array may omit leading zeros, so each number is padded to the width of the widest. */
function prefixedHex(text: string): string[] {
  const numbers = matches(text, /\b0x([0-9a-f]+)[ul]*\b/gi);
  const widest = numbers.reduce((max, { length }) => Math.max(max, length), 0);
  const width = [2, 4, 8, 16].find((digits) => digits >= widest) ?? 0;
  return numbers.map((digits) => bitsOfHex(digits.padStart(width, "0")));
}

function plainHex(text: string, minDigits = 1): string[] {
  return matches(text, /(?<![0-9a-z])(?:0x)?([0-9a-f]+)(?![0-9a-z])/gi)
    .filter(({ length }) => length >= minDigits)
    .map(bitsOfHex);
}

/** Reads the longest sequence of decimal integers, if all of them fit in `width` bits, signed or unsigned. */
function decimals(text: string, width: number): string[] {
  const runs = text.split(/[^\d\s,;-]+/).map((run) => matches(run, /-?\d+/g).map(Number));
  const longest = minBy(runs, (a, b) => b.length - a.length) ?? [];
  const fits = longest.every((value) => value < 2 ** width && value >= -(2 ** (width - 1)));
  const needsWidth = width === 8 || longest.some((value) => Math.abs(value) > 255);
  return fits && needsWidth ? longest.map((value) => bitsOfNumber(value, width)) : [];
}

/** Reads octal numbers of `width` bits, which od pads with zeros to a fixed number of digits. */
function octals(text: string, width: number): string[] {
  const numbers = matches(text, new RegExp(`\\b[0-7]{${Math.ceil(width / 3)}}\\b`, "g"));
  const values = numbers.map((digits) => Number.parseInt(digits, 8));
  return values.every((value) => value < 2 ** width) ? values.map((value) => bitsOfNumber(value, width)) : [];
}

/** Reads Verilog literals such as `8'h8B`, `300'b1000_1011` and `32'd7`. */
function verilogLiterals(text: string): string[] {
  const literals = text.matchAll(/(?<!\d)(\d*) ?'s?(?:(h) ?([\da-f_]+)|(b) ?([01_]+)|d ?([\d_]{1,100}))\b/gi);
  return Array.from(literals, ([, size, isHex, hex, isBinary, binary, decimal]) => {
    const digits = (hex ?? binary ?? decimal).replaceAll("_", "");
    const bits = isHex ? bitsOfHex(digits) : isBinary ? digits : BigInt(digits).toString(2);
    const width = Math.min(Number(size) || bits.length, bits.length + MAX_OMITTED_ZEROS);
    return bits.padStart(width, "0").slice(-width);
  });
}

/** Reads the longest sequence of +1 and -1, as integers or decimals. By convention, +1 is a 0 bit. */
function signs(text: string): string[] {
  const numbers = matches(text.replaceAll("−", "-"), /(?<![\w.])[-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?/gi).map(Number);
  const runs = numbers.map((value) => (value === 1 ? "0" : value === -1 ? "1" : " ")).join("");
  const longest = minBy(runs.split(" "), (a, b) => b.length - a.length) ?? "";
  return longest.includes("1") ? [...longest] : [];
}

function binaryDigits(text: string): string[] {
  return matches(text, /(?<![0-9a-z])(?:0b)?([01]+)(?![0-9a-z])/gi);
}

function base64(text: string): string[] {
  const runs = matches(text.replace(/\r?\n/g, ""), /[A-Za-z0-9+/_-]{46,}/g);
  return runs.map((run) => {
    const whole = run.length % 4 === 1 ? run.slice(0, -1) : run;
    return bitsOfCharacters(atob(whole.replaceAll("-", "+").replaceAll("_", "/")));
  });
}

function withBytesReversed(groups: readonly string[], wordBits: number): string[] {
  const words = matches(groups.join(""), new RegExp(`.{${wordBits}}`, "g"));
  return words.map((word) => matches(word, /.{8}/g).reverse().join(""));
}

function* readingsInEachNotation(text: string): Generator<TextReading> {
  const dump = dumpedData(text);
  const byteNotations = Object.entries({
    "bytes with escapes": () => [escapedBytes(text)],
    hex: () => [plainHex(text), plainHex(text, 6), prefixedHex(text)],
    "a memory dump": () => [prefixedHex(dump), plainHex(dump), binaryDigits(dump)],
    "decimal bytes": () => [decimals(text, 8)],
    "decimal words": () => [decimals(text, 32), decimals(text, 16)],
    "octal bytes": () => [octals(text, 8)],
    "octal words": () => [octals(text, 16), octals(text, 32)],
    "Verilog literals": () => [verilogLiterals(text)],
    base64: () => [base64(text), ...text.split("\n", 8).slice(1).map(base64)],
  });
  yield { form: "bits", groups: binaryDigits(text), step: 1 };
  yield { form: "bits as ±1", groups: signs(text), step: 1 };
  for (const [form, read] of byteNotations) {
    for (const groups of read().filter(({ length }) => length > 0)) {
      yield { form, groups, step: 4 };
      for (const step of [32, 16])
        yield { form: `${form}, in little-endian ${step}-bit words`, groups: withBytesReversed(groups, step), step };
    }
  }
}

/** Yields every reading of the text: first as it is and then without labels, the most common notations first. */
export function* readingsOf(text: string): Generator<TextReading> {
  for (const version of versionsOf(text)) yield* readingsInEachNotation(version);
}
