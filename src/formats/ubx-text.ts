import { writeHex } from "../messages/decode.js";
import type { System } from "../messages/satellite.js";
import type { Format } from "./format.js";
import { isComment, isEmptyRow, type LineHandler, plainText } from "./scanning/lines.js";
import { asLog } from "./scanning/log.js";
import { RecordScanner, type ScanContext } from "./scanning/records.js";
import type { Sink } from "./sink.js";
import { offerSubframe, signalOfId, skipSubframe, systemOfId, UBX_ADVICE, UbxFraming } from "./ubx.js";

// UBX as text: the records as pyubx2 prints them, or their bytes as a hex dump.

const PYUBX2_LINE = /<UBX\(([\w-]+)/i;
const HEX_DUMP_LINE = /^[\s"']*(?:[\d:.]+\s+){0,2}(?:[0-9a-f]{4,8}:?\s+)?(?:0x|\\x)?b5[\s,;:-]*(?:0x|\\x)?62/i;
const SYSTEMS: Readonly<Record<string, System>> = { GPS: "gps", QZSS: "qzss" };
const DUMP_WIDTH = 16;

function readPyubx2Line(sink: Sink, name: string, text: string): void {
  const field = (key: string): string =>
    new RegExp(`\\b${key}=([^,;")\\s]*)`, "i").exec(text)?.[1].toUpperCase() ?? "?";
  if (name !== "RXM-SFRBX") {
    if (name === "RXM-RAWX") sink.clock(Number(field("week")), Number(field("rcvTow")));
    sink.other("other UBX records");
    return;
  }
  const [gnssId, sigId] = [field("gnssId"), field("sigId")];
  const system = Object.hasOwn(SYSTEMS, gnssId) ? SYSTEMS[gnssId] : systemOfId(Number(gnssId));
  const signal = /^L5_?[IQ]?$/.test(sigId) ? "L5" : /^L2_?C/.test(sigId) ? "L2C" : signalOfId(system, Number(sigId));
  const words = [...text.matchAll(/\bdwrd_\d+=(\d{1,10})\b/gi)].map(([, word]) => Number(word));
  if (system && words.length === 10 && !/^(0$|L1)/.test(sigId)) {
    writeHex(sink.frame.bytes, words.map((word) => word.toString(16).padStart(8, "0")).join(""));
    offerSubframe(sink, system, Number(field("svId")), signal);
  } else if ((system && signal) || !text.includes(")")) sink.reject("the SFRBX record doesn't hold ten words");
  else skipSubframe(sink);
}

/** Parses a line of xxd, hexdump -C, od or a terminal, ignoring its timestamp, offset and ASCII column. */
function dumpedBytes(text: string): Uint8Array {
  const tokens = text
    .replace(/0x|\\x/gi, " ")
    .replace(/^\s*\d\d:\d\d:\d\d(\.\d+)?\s/, "")
    .trim()
    .split(/[\s,;"']+/)
    .filter(Boolean);
  const hasOffset =
    /^[0-9a-f]{4,8}:$/i.test(tokens[0]) ||
    (/^[0-9a-f]{4,8}$/i.test(tokens[0]) && tokens[1]?.length === 2 && !/^b562$/i.test(tokens[0]));
  const cells = tokens.slice(Number(hasOffset)).map((token) => token.replace(/(?<=\w\w)[:-](?=\w\w)/g, ""));
  const stop = cells.findIndex((cell) => !/^([0-9a-f]{2})+$/i.test(cell));
  const pairs = (stop < 0 ? cells : cells.slice(0, stop)).join("").match(/../g) ?? [];
  // The ASCII column may start with characters that look like hex digits.
  const count =
    hasOffset && pairs.length > DUMP_WIDTH ? pairs.length - (stop < 0 ? 0 : pairs.length % DUMP_WIDTH) : pairs.length;
  return Uint8Array.from(pairs.slice(0, count), (pair) => Number.parseInt(pair, 16));
}

function openLines(sink: Sink): LineHandler {
  let { unit, at } = sink.frame;
  let scanner: RecordScanner | undefined;
  const context: ScanContext = {
    stray: ({ length }) => sink.skipUnread("bytes between records", length, 2 * length),
    record: () => {},
    expects: () => true,
    locate: () => sink.frame.reset(unit, at),
  };
  return {
    line(rawText): void {
      const text = plainText(rawText);
      const name = PYUBX2_LINE.exec(text)?.[1];
      if (name) readPyubx2Line(sink, name.toUpperCase(), text);
      else if (/^<(NMEA|RTCM)\(/i.test(text)) sink.skip("NMEA and RTCM records");
      else if (/dwrd_\d/i.test(text)) sink.reject("the SFRBX record's start is missing");
      else if (!isEmptyRow(text)) {
        ({ unit, at } = sink.frame);
        if (/b5[\s,;:x0\\-]*62/i.test(text)) scanner ??= new RecordScanner(sink, [new UbxFraming(sink)], context);
        const bytes = scanner && !isComment(text) ? dumpedBytes(text) : null;
        if (bytes?.length) scanner?.push(bytes);
        else sink.skipUnread("titles and comments", 1, text.length);
      }
    },
    end: () => scanner?.end(),
  };
}

export const ubxText: Format<"ubx-text"> = {
  advice: UBX_ADVICE,
  mightBeIn: (text) => /<UBX|b5\W*(0?x)?62\W*(0?x)?02\W*(0?x)?1[35]/i.test(text),
  ...asLog({
    name: "ubx-text",
    lines: { matches: (text) => PYUBX2_LINE.test(text.slice(0, 80)) || HEX_DUMP_LINE.test(text), open: openLines },
  }),
};
