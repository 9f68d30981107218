import { decodeText } from "../../formats/scanning/encoding.js";
import type { Reason } from "../../util/errors.js";

/** With SoftGNSS's names, which most MATLAB receivers keep. */
const SAVE_PROMPTS = "writematrix([trackResults(1).I_P(:) trackResults(1).Q_P(:)], 'prompts.csv')";

const SIGNATURES: readonly [pattern: RegExp, what: string, kind?: string][] = [
  [
    /^PK\p{Cc}\p{Cc}/u,
    "a spreadsheet, or a zip archive that is damaged or not opened here; save it as text, or unpack it",
  ],
  [
    /^MATLAB \d\.\d MAT-file/,
    `a MATLAB file; give GNSS-SDR's .dat beside it, or save a MATLAB receiver's prompts with: ${SAVE_PROMPTS}`,
    "matlab",
  ],
  [/^(# ?)?Nav,/m, "Android's GnssLogger, whose Nav lines have no documented CNAV payload; log with another receiver"],
  [/EOP.*C04|^MJD;.*UT1-UTC|^DATE,MJD,/im, "a table of Earth orientation", "iers-table"],
  [/^BZh\d|^.7zXZ|^7z..'|^\(.\/./s, "a file compressed with something other than gzip or zip; unpack it first"],
  [/^[^\n\0]{0,250}\.[a-z]\w{1,5}$/i, "a file's name; give its content", "file-name"],
  [/^%PDF/, "a PDF document"],
  [/^.PNG/s, "a PNG image"],
  [/^\s*<(!doctype|html|\?xml)/i, "an HTML or XML page"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the file itself"],
  [/COMPACT RINEX/, "compact RINEX observations"],
  [
    /\$G[A-Z]{4},/,
    "NMEA sentences, which carry no navigation message; have the receiver log raw subframes too, such as UBX-RXM-SFRBX",
  ],
  [/^[ \d]{6} \d{5}\.00 [IP] /, "an IERS finals table", "iers-table"],
  [/^\s*[{[]/, "JSON that is not decoded messages", "other-json"],
  [/^[01\s]+$/, "0s and 1s, but no message is in them, either as bits or as symbols"],
  [
    /(^[ \t"]*[+-]?[\d.][\d.,;e+\- \t"]{0,400}\r?\n){8}/im,
    "numbers, but no column has a message in it",
    "unknown-numbers",
  ],
];

/** Says what a file that no format recognises seems to be, from its first bytes. */
export function describeUnrecognised(head: Uint8Array): Reason {
  const text = decodeText(head.subarray(0, 4096));
  if (text.trim() === "") return { kind: "empty", message: head.length === 0 ? "it is empty" : "it is blank" };
  const like = (what: string, kind = "other-file"): Reason => ({ kind, message: `it looks like ${what}` });
  if (head[0] === 0xd3 && head[1] < 4) return like("RTCM 3, which carries no CNAV bits");
  if (head[0] === 0x1f && head[1] === 0x9d) return like("a .Z file; unpack it with gzip -d, or pipe it through zcat");
  if (head[0] === 0xff && head[1] === 0xfe && /[^\P{Cc}\s]/u.test(text))
    return like(
      "a binary log that PowerShell's > has turned into UTF-16, which can't be undone; log it again with the program's own output option, or from cmd.exe",
      "made-text",
    );
  const known = SIGNATURES.find(([pattern]) => pattern.test(text));
  if (known) return like(known[1], known[2]);
  return /[^\P{Cc}\s]/u.test(text)
    ? like("binary data or noise", "unknown-binary")
    : like("text with no message in it", "unknown-text");
}
