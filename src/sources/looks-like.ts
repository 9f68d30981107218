import { decodeText } from "./text/encoding.js";

const RAW_ADVICE =
  "if it holds raw symbols, name their type with --format (i8, u8, i16, f32 or cf32), and add --prompts for 1 ms values";

const SIGNATURES: readonly [RegExp, string][] = [
  [/^PK\p{Cc}\p{Cc}/u, "a zip archive or a spreadsheet; unpack it, or save it as text"],
  [/^BZh\d|^.7zXZ|^7z..'|^\(.\/./s, "compressed with something other than gzip; unpack it first"],
  [/^%PDF/, "a PDF document"],
  [/^.PNG/s, "a PNG image"],
  [/^\s*<(!doctype|html|\?xml)/i, "an HTML or XML page"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the file itself"],
  [/COMPACT RINEX/, "compact RINEX observations"],
  [/\$G[A-Z]{4},/, "NMEA sentences, which carry no navigation message; have the receiver log raw subframes"],
  [/^[ \d]{6} \d{5}\.00 [IP] /, "an IERS finals table; give it to --iers"],
  [/^\s*[{[]/, "JSON that is not cnav decode's lines; a scenario goes to cnav simulate"],
  [/^[01\s]+$/, "0s and 1s, but no message is in them, either as bits or as symbols"],
];

/** Says what a file that no format recognises seems to be, from its first bytes. */
export function looksLike(head: Uint8Array): string {
  if (head.length === 0) return "it is empty";
  const text = decodeText(head.subarray(0, 4096));
  if (text.trim() === "") return "it is blank";
  if (head[0] === 0xd3 && head[1] < 4) return "it looks like RTCM 3, which carries no CNAV bits";
  const known = SIGNATURES.find(([pattern]) => pattern.test(text));
  if (known) return `it looks like ${known[1]}`;
  const binary = /[^\P{Cc}\s]/u.test(text);
  return binary
    ? `it looks like binary data or noise; ${RAW_ADVICE}`
    : "it looks like text with no message in it; --format names a format";
}
