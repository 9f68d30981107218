import { concat } from "../../bits/bytes.js";
import type { Reader } from "../sink.js";

const SNIFFED_BYTES = 16;
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
let legacy: TextDecoder | undefined;

function utf16Of(head: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, ASCII shows as a zero in every other byte.
  const start = head.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): boolean => start.every((byte, index) => (byte === 0) === (index % 2 === parity));
  if (start.length < 4) return null;
  return zerosAt(1) ? "utf-16le" : zerosAt(0) ? "utf-16be" : null;
}

/** Decodes a line as UTF-8, or else as Latin-1. Legacy code pages agree on all the characters that matter here. */
export function decodeLine(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  legacy ??= new TextDecoder("latin1");
  return legacy.decode(bytes);
}

/** Decodes a whole text file in UTF-8, UTF-16 or a legacy code page. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : decodeLine(bytes).replace(/^\ufeff/, "");
}

/** Wraps `reader` so that it receives UTF-16 input as UTF-8, and never a byte-order mark. */
export function asText(reader: Reader): Reader {
  let head: Uint8Array | null = new Uint8Array();
  let forward = (chunk: Uint8Array): void => reader.push(chunk);
  const detectEncoding = (start: Uint8Array): void => {
    head = null;
    const utf16 = utf16Of(start);
    if (utf16) {
      const decoder = new TextDecoder(utf16);
      const encoder = new TextEncoder();
      forward = (chunk) => reader.push(encoder.encode(decoder.decode(chunk, { stream: true })));
    }
    forward(start[0] === 0xef && start[1] === 0xbb && start[2] === 0xbf ? start.subarray(3) : start);
  };
  return {
    push(chunk: Uint8Array): void {
      if (!head) forward(chunk);
      else {
        head = concat([head, chunk]);
        if (head.length >= SNIFFED_BYTES) detectEncoding(head);
      }
    },
    flush: () => reader.flush?.(),
    end(): void {
      if (head) detectEncoding(head);
      reader.end();
    },
  };
}
