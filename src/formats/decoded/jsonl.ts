import type { UncheckedFields } from "../../messages/encode.js";
import type { InputLocation } from "../../messages/frame.js";
import type { Format } from "../format.js";
import { isComment, isEmptyRow, type LineHandler, looksLikeData, MAX_LINE_BYTES } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { decodeHexOf, RecordReader } from "./record-reader.js";

/** Parses the objects in a line, which may be part of an array. Returns null if the line isn't JSON. */
function parseObjects(text: string): unknown[] | null {
  if (!/^[\s[]*\{/.test(text)) return null;
  try {
    return JSON.parse(`[${text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1) || "{"}]`);
  } catch {
    return null;
  }
}

const MESSAGE_KEY = /"(sat|tow)"\s*:|"hex"\s*:\s*"8b/i;

class JsonLines implements LineHandler {
  /** A multi-line object, as jq prints it. It ends at a closing brace with the same indent as its opening brace. */
  private multiline: { text: string; readonly location: InputLocation; readonly closing: string } | null = null;
  private hasMessage = false;

  constructor(
    private readonly sink: Sink,
    private readonly records: RecordReader,
  ) {}

  line(text: string, ended: boolean): void {
    const { multiline } = this;
    if (multiline && !text.startsWith("{")) {
      multiline.text += text;
      if (text.startsWith(multiline.closing) || multiline.text.length > MAX_LINE_BYTES) this.finishMultiline(ended);
      return;
    }
    const { location } = this.sink.frame;
    this.finishMultiline(true);
    if (text.trim() === "{") this.multiline = { text, location, closing: text.trimEnd().replace("{", "}") };
    else if (!isEmptyRow(text) && !/^\s*[[\]]\s*$/.test(text)) this.readText(text, location, ended);
  }

  end(): void {
    this.finishMultiline(false);
  }

  /** Inside another format's log, JSON may be unrelated traffic until a decoded message has been seen. */
  private get isAmongOtherTraffic(): boolean {
    return !this.hasMessage && this.sink.formats.size > 1;
  }

  private finishMultiline(ended: boolean): void {
    if (this.multiline) this.readText(this.multiline.text, this.multiline.location, ended);
    this.multiline = null;
  }

  private readText(text: string, location: InputLocation, ended: boolean): void {
    const { sink } = this;
    const objects = parseObjects(text);
    if (objects) for (const object of objects) this.readObject(Object(object), location);
    else if (isComment(text)) sink.skip("titles and comments");
    else if (this.isAmongOtherTraffic && !MESSAGE_KEY.test(text))
      sink.skipUnread("bytes between records", text.length, text.length);
    else if (!sink.recognised && !/[{}]|":/.test(text) && !looksLikeData(text, []))
      sink.skipUnread("titles and comments", 1, text.length);
    else {
      if (!ended) sink.warn("cut-short", `it is cut short in ${location.unit} ${location.at}`);
      sink.rejectAt(location, "the line is not a JSON object");
    }
  }

  private readObject(record: UncheckedFields, location: InputLocation): void {
    const { sink } = this;
    const hasMessageKey = "sat" in record || "tow" in record;
    if (
      !("hex" in record || "type" in record) ||
      (this.isAmongOtherTraffic && !hasMessageKey && !decodeHexOf(record))
    ) {
      sink.skip("JSON records that are not messages");
      return;
    }
    this.hasMessage = true;
    if (hasMessageKey || (!sink.recognised && decodeHexOf(record))) sink.recognised = true;
    sink.frame.reset(location.unit, location.at);
    this.records.read(() => record);
  }
}

/** What `cnav decode --json` writes. */
export const jsonl: Format<"jsonl"> = {
  mightBeIn: (text) => text.includes("{"),
  ...asLog({
    name: "jsonl",
    lines: {
      matches: (text) => /^[\s[]*\{\s*("|$)/.test(text),
      retains: (text) => text.startsWith('{"sat":') && text.endsWith("}"),
      open: (sink, { fromFields = false }) => new JsonLines(sink, new RecordReader(sink, fromFields)),
    },
  }),
};
