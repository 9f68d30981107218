// Reads hard symbols packed eight per byte, MSB first, as simulators write them.

import { concat } from "../../bits/bytes.js";
import { MESSAGE_SYMBOLS } from "../../fec/code.js";
import { CARRIED_SYMBOLS } from "../../fec/coding-mistakes.js";
import type { Format, FormatOptions } from "../format.js";
import type { Reader, Sink } from "../sink.js";
import { SPIRENT_HEADER_BYTES, spirentContent } from "../spirent.js";
import { readSymbols } from "./symbols.js";

/** Simulator output has no lead-in, so detection reads only this much. Each byte costs eight times as much as `i8`. */
const MAX_DETECTION_BYTES = 1 << 14;
export const SPIRENT_BLOCK_BYTES = MESSAGE_SYMBOLS / 8;

/** A 0 bit becomes +1, and a 1 bit becomes -1. */
function unpackedSymbols(bytes: Uint8Array): Int8Array {
  const symbols = new Int8Array(8 * bytes.length);
  for (let at = 0; at < symbols.length; at++) symbols[at] = 1 - 2 * ((bytes[at >> 3] >> (7 - (at & 7))) & 1);
  return symbols;
}

/**
 * Spirent interleaves its channels one message at a time, and encodes each channel separately. Only a message's first
 * symbols depend on the previous message, so erasing them lets any number of channels decode as one stream.
 */
function unpackedBlocks(bytes: Uint8Array): Int8Array {
  const symbols = unpackedSymbols(bytes);
  for (let at = 0; at < symbols.length; at += MESSAGE_SYMBOLS) symbols.fill(0, at, at + CARRIED_SYMBOLS);
  return symbols;
}

function openPacked(sink: Sink, options: FormatOptions): Reader {
  let head: Uint8Array = new Uint8Array();
  let reader: Reader | null = null;
  let bytesLeft = options.isDetecting ? MAX_DETECTION_BYTES : Number.POSITIVE_INFINITY;
  const start = (): Reader => {
    const isSpirent = spirentContent(head) === "symbols";
    sink.recognised ||= isSpirent;
    const storage = isSpirent
      ? { bytes: SPIRENT_BLOCK_BYTES, read: unpackedBlocks }
      : { bytes: 1, read: unpackedSymbols };
    const started = readSymbols(sink, { ...storage, lanes: 1 }, options);
    started.push(head.subarray(isSpirent ? SPIRENT_HEADER_BYTES : 0));
    return started;
  };
  return {
    push(fullChunk): void {
      const chunk = fullChunk.subarray(0, bytesLeft);
      bytesLeft -= chunk.length;
      if (reader) reader.push(chunk);
      else {
        head = concat([head, chunk]);
        if (head.length >= SPIRENT_HEADER_BYTES) reader = start();
      }
    },
    flush: () => reader?.flush?.(),
    end: () => (reader ?? start()).end(),
  };
}

export const packedSymbols: Format<"packed"> = {
  name: "packed",
  isSymbols: true,
  extensions: ["fec_cnv"],
  open: openPacked,
};
