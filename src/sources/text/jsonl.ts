import { toHex } from "../../bits/digits.js";
import { DataError } from "../../errors.js";
import { HEX_DIGITS, writeHex } from "../../messages/decode.js";
import { encodeRecord, fieldError, type Loose, setContext } from "../../messages/encode.js";
import type { Format } from "../format.js";
import type { Sink } from "../sink.js";
import { isComment, isEmptyRow, readLines } from "./lines.js";

function parseRecord(text: string): Loose | null {
  if (!/^[\s[]*\{/.test(text)) return null;
  try {
    // The brackets and commas are those of a JSON array with a record a line.
    return JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
  } catch {
    return null;
  }
}

/** Whether the record has all its fields, and they make another message than its `hex`. */
function isEdited(record: Loose, hex: string): boolean {
  try {
    return (
      record.reserved !== undefined && !toHex(encodeRecord(record)).startsWith(hex.slice(0, HEX_DIGITS).toLowerCase())
    );
  } catch {
    return false;
  }
}

/** What `cnav decode --json` writes. */
export const jsonl: Format = {
  name: "jsonl",
  open(sink: Sink, { fromFields }) {
    let warned = false;
    const readRecord = (record: Loose): void => {
      const { hex } = record;
      setContext(sink.frame, record);
      if (fromFields || hex === undefined) sink.frame.bytes.set(encodeRecord(record));
      else if (typeof hex !== "string" || !/^[0-9a-f]{75,80}$/i.test(hex))
        throw fieldError("hex", hex, "75 hex digits");
      else {
        writeHex(sink.frame.bytes, hex);
        if (!warned && isEdited(record, hex)) {
          warned = true;
          sink.warn(
            `the fields in line ${sink.frame.at} disagree with its hex, which is used; cnav encode applies edits`,
          );
        }
      }
      sink.offer();
    };
    return readLines(sink, {
      line(text: string, number: number, ended: boolean): void {
        if (isEmptyRow(text) || /^\s*[[\]]\s*$/.test(text)) return;
        const record = parseRecord(text);
        sink.frame.reset("line", number);
        if (record && ("hex" in record || "type" in record)) {
          if ("sat" in record || "tow" in record) sink.recognised = true;
          try {
            readRecord(record);
          } catch (error) {
            if (!(error instanceof DataError)) throw error;
            sink.reject(error.message);
          }
        } else if (record) sink.other("JSON records that are not messages");
        else if (isComment(text) || (!sink.recognised && !text.includes("{"))) sink.skip("titles and comments");
        else {
          if (!ended) sink.warn(`it is cut short in line ${number}`);
          sink.reject("the line is not a JSON object");
        }
      },
    });
  },
};
