// Writes decoded messages as lines of JSON or CSV. Most messages repeat an earlier one except for their time and CRC,
// so a repeated message's line is cached as bytes and only the time and the hex are filled in. On a live capture this
// saves about three quarters of the time of `decode --json` or `--csv`.

import { FRAME_BYTES } from "../bits/crc24q.js";
import { putHex, putText } from "../bits/digits.js";
import { equalUnderMask } from "../bits/mask.js";
import type { ConventionChoice } from "../messages/convention.js";
import { decodeFrame, HEX_DIGITS } from "../messages/decode.js";
import type { UncheckedFields } from "../messages/encode.js";
import { channelOf, type Frame, REPEAT_MASK } from "../messages/frame.js";
import { calendarTime } from "../time/calendar.js";
import { WEEK } from "../time/gps-time.js";
import { isUtcContinuous } from "../time/leap-list.js";
import { asciiJson } from "../util/text.js";
import { csvCell } from "./csv-cell.js";

/** The number of cached messages. A new message replaces the one in the slot that its bits hash to. */
const CACHE_SLOTS = 4096;
/** The most bytes that a week, a time or the hex takes as text. */
const MAX_VALUE_BYTES = 80;

const CHANGING_KEYS = ["week", "tow", "hex", "gpsTime"] as const;
type ChangingKey = (typeof CHANGING_KEYS)[number];

/** A line with gaps: each part is fixed text, and then the value of a key that changes between repeats. */
interface Template {
  readonly parts: readonly { readonly text: Uint8Array; readonly key: ChangingKey | null }[];
  readonly maxBytes: number;
}

export interface LineOutput {
  write(text: string): void;
  /** `fill` writes at most `maxBytes` into `buffer` from `start`, and returns where it ended. */
  writeInPlace(maxBytes: number, fill: (buffer: Uint8Array, start: number) => number): void;
}

export interface LineStyle {
  readonly isCsv: boolean;
  /** The keys to write. By default, JSON has every key of the record. */
  readonly keys?: readonly string[];
  readonly convention?: ConventionChoice;
}

/** A field that the message's layout lacks is NaN, and its cell is empty. */
function fieldCell(value: unknown): string {
  return Number.isNaN(value) ? "" : csvCell(value);
}

function slotOf(frame: Frame): number {
  const { bytes } = frame;
  let hash = channelOf(frame);
  for (let index = 0; index < FRAME_BYTES; index++)
    hash = (Math.imul(hash, 31) + (bytes[index] & REPEAT_MASK[index])) | 0;
  return (hash ^ (hash >>> 15)) & (CACHE_SLOTS - 1);
}

function isRepeat(a: Frame, b: Frame): boolean {
  return (
    a.satellite === b.satellite &&
    a.signal === b.signal &&
    a.deltaTLs === b.deltaTLs &&
    isUtcContinuous(a.seconds) === isUtcContinuous(b.seconds) &&
    equalUnderMask(REPEAT_MASK, a.bytes, b.bytes)
  );
}

export class MessageLines {
  private readonly slots = new Array<{ frame: Frame; template?: Template } | undefined>(CACHE_SLOTS).fill(undefined);
  private readonly columnOf: ReadonlyMap<string, number>;
  /** The satellites of one epoch share their calendar time. */
  private calendar = { seconds: null as number | null, text: "" };

  constructor(
    private readonly output: LineOutput,
    private readonly style: LineStyle,
  ) {
    this.columnOf = new Map(style.keys?.map((key, column) => [key, column]));
  }

  write(frame: Frame): void {
    // A message with no week, an impossible time or a list rank has other keys or nulls, so it gets no template.
    const isCacheable = frame.week !== null && frame.tow < WEEK && frame.listRank === 1;
    const index = slotOf(frame);
    const slot = this.slots[index];
    if (isCacheable && slot && isRepeat(slot.frame, frame)) {
      slot.template ??= this.templateOf(this.recordOf(frame));
      this.fill(slot.template, frame);
      return;
    }
    if (isCacheable) this.slots[index] = { frame: frame.copy(slot?.frame), template: undefined };
    this.output.write(`${this.lineOf(this.recordOf(frame))}\n`);
  }

  private recordOf(frame: Frame): UncheckedFields {
    const record = decodeFrame(frame, this.style.convention) as unknown as UncheckedFields;
    if (this.columnOf.has("gpsTime")) record.gpsTime = this.calendarOf(frame) || null;
    return record;
  }

  private calendarOf(frame: Frame): string {
    const { seconds } = frame;
    if (seconds !== this.calendar.seconds) this.calendar = { seconds, text: calendarTime(frame) ?? "" };
    return this.calendar.text;
  }

  private lineOf(record: UncheckedFields): string {
    const { isCsv, keys } = this.style;
    if (!isCsv) return asciiJson(keys ? Object.fromEntries(keys.map((key) => [key, record[key]])) : record);
    const cells = new Array<string>(this.columnOf.size).fill("");
    for (const key in record) {
      const column = this.columnOf.get(key);
      if (column !== undefined) cells[column] = fieldCell(record[key]);
    }
    return cells.join();
  }

  private templateOf(record: UncheckedFields): Template {
    const { isCsv, keys = Object.keys(record) } = this.style;
    const parts: Template["parts"][number][] = [];
    let text = isCsv ? "" : "{";
    for (const [index, key] of keys.filter((each) => isCsv || record[each] !== undefined).entries()) {
      text += `${index > 0 ? "," : ""}${isCsv ? "" : `"${key}":`}`;
      const changing = CHANGING_KEYS.find((each) => each === key);
      if (changing) {
        const quote = !isCsv && typeof record[key] === "string" ? '"' : "";
        parts.push({ text: new TextEncoder().encode(text + quote), key: changing });
        text = quote;
      } else text += isCsv ? fieldCell(record[key]) : asciiJson(record[key]);
    }
    parts.push({ text: new TextEncoder().encode(`${text}${isCsv ? "" : "}"}\n`), key: null });
    return { parts, maxBytes: parts.reduce((sum, part) => sum + part.text.length + MAX_VALUE_BYTES, 0) };
  }

  private fill({ parts, maxBytes }: Template, frame: Frame): void {
    this.output.writeInPlace(maxBytes, (buffer, start) => {
      let at = start;
      for (const { text, key } of parts) {
        buffer.set(text, at);
        at += text.length;
        if (key === "hex") at = putHex(buffer, at, frame.bytes, HEX_DIGITS);
        else if (key) at = putText(buffer, at, key === "gpsTime" ? this.calendarOf(frame) : `${frame[key]}`);
      }
      return at;
    });
  }
}
