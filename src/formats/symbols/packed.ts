// Hard symbols, eight to a byte and the first highest, as simulators dump them.

import { concat } from "../../bits/bytes.js";
import { MESSAGE_SYMBOLS } from "../../fec/code.js";
import { CARRIED_SYMBOLS } from "../../fec/coding-mistakes.js";
import type { Format, FormatOptions } from "../format.js";
import type { Reader, Sink } from "../sink.js";
import { SPIRENT_HEADER_BYTES, spirentContent } from "../spirent.js";
import { type RowStorage, readSymbols } from "./symbols.js";

/** A simulator's symbols start at once, so only this much of a file is tried. All of it would cost eight times as much as `i8`. */
const TRIED_BYTES = 1 << 14;
export const BLOCK_BYTES = MESSAGE_SYMBOLS / 8;

/** Bit 0 is positive. */
function unpackedSymbols(bytes: Uint8Array): Int8Array {
  const symbols = new Int8Array(8 * bytes.length);
  for (let at = 0; at < symbols.length; at++) symbols[at] = 1 - 2 * ((bytes[at >> 3] >> (7 - (at & 7))) & 1);
  return symbols;
}

/**
 * Spirent's channels take turns, a message each, and each has its own run of the code. Only a message's first symbols
 * depend on the one before, so with those erased the blocks are one run, however many channels there are.
 */
function unpackedBlocks(bytes: Uint8Array): Int8Array {
  const symbols = unpackedSymbols(bytes);
  for (let at = 0; at < symbols.length; at += MESSAGE_SYMBOLS) symbols.fill(0, at, at + CARRIED_SYMBOLS);
  return symbols;
}

function openPacked(sink: Sink, options: FormatOptions): Reader {
  const open = (storage: RowStorage): Reader => readSymbols(sink, storage, options);
  let head: Uint8Array = new Uint8Array();
  let reader: Reader | null = null;
  let room = options.onTrial ? TRIED_BYTES : Number.POSITIVE_INFINITY;
  const start = (): Reader => {
    const isSpirent = spirentContent(head) === "symbols";
    sink.recognised ||= isSpirent;
    const started = open(
      isSpirent
        ? { bytes: BLOCK_BYTES, lanes: 1, read: unpackedBlocks }
        : { bytes: 1, lanes: 1, read: unpackedSymbols },
    );
    started.push(head.subarray(isSpirent ? SPIRENT_HEADER_BYTES : 0));
    return started;
  };
  return {
    push(whole): void {
      const chunk = whole.subarray(0, room);
      room -= chunk.length;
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
