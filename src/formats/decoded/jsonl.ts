import type { UncheckedFields } from "../../messages/encode.js";
import type { InputLocation } from "../../messages/frame.js";
import type { Format } from "../format.js";
import { isComment, isEmptyRow, type LineHandler, looksLikeData, MAX_LINE_BYTES } from "../scanning/lines.js";
import { asLog } from "../scanning/log.js";
import type { Sink } from "../sink.js";
import { originalOf, RecordReader } from "./record-reader.js";

/** The objects in a line, which may be part of an array; null if it isn't JSON. */
function parseObjects(text: string): unknown[] | null {
  if (!/^[\s[]*\{/.test(text)) return null;
  try {
    return JSON.parse(`[${text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1) || "{"}]`);
  } catch {
    return null;
  }
}

const OWN_KEY = /"(sat|tow)"\s*:|"hex"\s*:\s*"8b/i;

class JsonLines implements LineHandler {
  /** An object that is spread over lines, as jq prints it. It ends at a brace with the indent of its first. */
  private spread: { text: string; readonly location: InputLocation; readonly closing: string } | null = null;

  private hasMessage = false;

  constructor(
    private readonly sink: Sink,
    private readonly records: RecordReader,
  ) {}

  line(text: string, ended: boolean): void {
    const { spread } = this;
    if (spread && !text.startsWith("{")) {
      spread.text += text;
      if (text.startsWith(spread.closing) || spread.text.length > MAX_LINE_BYTES) this.closeSpread(ended);
      return;
    }
    const { location } = this.sink.frame;
    this.closeSpread(true);
    if (text.trim() === "{") this.spread = { text, location, closing: text.trimEnd().replace("{", "}") };
    else if (!isEmptyRow(text) && !/^\s*[[\]]\s*$/.test(text)) this.readText(text, location, ended);
  }

  end(): void {
    this.closeSpread(false);
  }

  /** A brace in another format's log may be anything, until a message shows that it is ours. */
  private get isAmongOtherTraffic(): boolean {
    return !this.hasMessage && this.sink.formats.size > 1;
  }

  private closeSpread(ended: boolean): void {
    if (this.spread) this.readText(this.spread.text, this.spread.location, ended);
    this.spread = null;
  }

  private readText(text: string, location: InputLocation, ended: boolean): void {
    const { sink } = this;
    const objects = parseObjects(text);
    if (objects) for (const object of objects) this.readObject(Object(object), location);
    else if (isComment(text)) sink.skip("titles and comments");
    else if (this.isAmongOtherTraffic && !OWN_KEY.test(text))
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
    const isNamed = "sat" in record || "tow" in record;
    if (!("hex" in record || "type" in record) || (this.isAmongOtherTraffic && !isNamed && !originalOf(record))) {
      sink.skip("JSON records that are not messages");
      return;
    }
    this.hasMessage = true;
    if (isNamed || (!sink.recognised && originalOf(record))) sink.recognised = true;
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
      claims: (text) => /^[\s[]*\{\s*("|$)/.test(text),
      keeps: (text) => text.startsWith('{"sat":') && text.endsWith("}"),
      open: (sink, { fromFields = false }) => new JsonLines(sink, new RecordReader(sink, fromFields)),
    },
  }),
};
