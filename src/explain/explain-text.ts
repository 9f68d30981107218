import { CRC_START, FRAME_BITS, PREAMBLE } from "../bits/crc24q.js";
import { toHex } from "../bits/digits.js";
import { LOG_FORMATS } from "../formats/all.js";
import type { Rejection } from "../formats/sink.js";
import { Decoder } from "../input/api.js";
import type { FileSummary } from "../input/summary.js";
import { decodeFrame, frameOfBytes, HEX_DIGITS, type MessageContext } from "../messages/decode.js";
import { readRaw } from "../messages/layout.js";
import type { Message } from "../messages/records.js";
import { requireSatellite } from "../messages/satellite.js";
import { ephemeris1 } from "../messages/tables.js";
import { endTimeFromWn } from "../messages/week.js";
import { checkedOptions } from "../options.js";
import { fromSeconds } from "../time/gps-time.js";
import { wrongTypeError } from "../util/arguments.js";
import { DataError, UsageError } from "../util/errors.js";
import { counted } from "../util/text.js";
import { type ExplainedField, explainMessage } from "./fields.js";
import { type Check, findMessages, type MessageInText } from "./find-messages.js";
import { unquoted } from "./labels.js";
import { readingsOf, type TextReading } from "./readings.js";

/** A message as it was given, with every field explained. */
export type Explanation = Message & {
  /** How the text was read. */
  form: string;
  /** Whether the CRC passes, fails or is missing. If it is "absent", `hex` ends with a computed CRC. */
  check: Check;
  /** If `check` is "bad": the one or two bits, counted from 1, that would make the message valid if flipped. */
  suspectBits: number[];
  fields: ExplainedField[];
};

export const MAX_TEXT_LENGTH = 1 << 20;

/** A valid CRC is proof of a message, a CRC that one or two flips would fix is strong evidence, a preamble is weak. */
function evidenceOf({ check, suspectBits }: MessageInText): number {
  if (check === "good") return 1e9;
  return suspectBits.length > 0 ? 1e3 : check === "absent" ? 2 : 1;
}

/** Where only preambles were found, a tie goes to the reading with the fewest bits left over, such as addresses. */
function scoreOf(found: readonly MessageInText[], { groups }: TextReading): number {
  const evidence = found.reduce((sum, each) => sum + evidenceOf(each), 0);
  if (evidence === 0 || evidence > found.length) return evidence;
  return evidence + (found.length * FRAME_BITS) / (groups.join("").length + 1);
}

function decodeAsLog(text: string, context: MessageContext): { messages: Message[]; summary: FileSummary } {
  const decoder = new Decoder(context);
  return { messages: [...decoder.push(text), ...decoder.end()], summary: decoder.summary };
}

function explained(message: Message, form: string, check: Check = "good", suspectBits: number[] = []): Explanation {
  return { ...message, form, check, suspectBits, fields: explainMessage(message) };
}

/** Decodes without checking the CRC. `rejection` supplies the satellite and week from the log line, if any. */
function decodeUnchecked(bytes: Uint8Array, context: MessageContext, rejection?: Rejection): Message {
  const frame = frameOfBytes(bytes, context);
  if (rejection?.sat) frame.satellite = requireSatellite(rejection.sat);
  const ownWeek = frame.type === 10 ? fromSeconds(endTimeFromWn(readRaw(bytes, ephemeris1.wn), frame.tow)).week : null;
  frame.week = rejection?.week ?? context.week ?? ownWeek;
  return decodeFrame(frame, context.convention);
}

function whyNoMessage(readings: readonly TextReading[], { problem, problemKind = "" }: FileSummary): string {
  if (["no-cnav", "coding"].includes(problemKind)) return problem ?? "";
  const sizes = readings.map(({ form, groups }) => ({ form, bits: groups.join("") }));
  const withPreamble = sizes.find(({ bits }) => bits.startsWith(PREAMBLE.toString(2)));
  const { form, bits = "" } = withPreamble ?? sizes.find((each) => each.bits.length >= 64) ?? {};
  if (!form) return "it contains no sequence of hex digits, bytes, words, bits or base64";
  const length = `read as ${form} it has ${counted(bits.length, "bit")}`;
  if (withPreamble || bits.length < CRC_START - 1) return `${length}, and a message has 300, or 276 without its CRC`;
  return `${length}, but no message starts among them: one starts with 0x8B, and ends with its CRC`;
}

/**
 * Finds and explains the messages in pasted text: hex, bytes, words, bits, base64, a memory dump or lines of a log.
 * A bad message is explained as it stands, and never corrected. Throws `DataError`, saying why, if there is no message.
 * @example explainText("it gave 0x" + type32.hex)[0].check; // "good"
 */
export function explainText(text: string, given: MessageContext = {}): Explanation[] {
  if (typeof text !== "string") throw wrongTypeError("a string", text);
  const context = checkedOptions(given);
  if (text.length > MAX_TEXT_LENGTH) throw new UsageError("the text is over the limit of 1 MiB; decode it as a log");
  const pasted = unquoted(text);
  const log = decodeAsLog(pasted, context);
  const readings: TextReading[] = [];
  let best = { form: "", found: [] as MessageInText[], score: 0 };
  for (const reading of readingsOf(pasted)) {
    const found = findMessages(reading);
    const score = scoreOf(found, reading);
    if (score > best.score) best = { form: reading.form, found, score };
    if (reading.step <= 4) readings.push(reading);
  }
  const { format, rejections } = log.summary;
  const goodCount = best.found.filter(({ check }) => check === "good").length;
  if (log.messages.length > goodCount || (goodCount > 0 && log.messages.length === best.found.length)) {
    // Plain hex and bits also count as log formats, but the reading describes them more precisely.
    const isPlain = goodCount > 0 && (format === "hex" || !LOG_FORMATS.some(({ name }) => name === format));
    const form = isPlain ? formOf(best.form, best.found[0]) : `a log in the ${format} format`;
    return log.messages.map((message) => explained(message, form));
  }
  if (best.found.length === 0) {
    const message = `the text is not a CNAV message: ${whyNoMessage(readings, log.summary)}`;
    throw new DataError("", { reasons: [{ kind: "no-message", message }] });
  }
  // Prefer the messages decoded from log lines, which also have the satellite, signal and week.
  const logged = new Map(log.messages.map((message) => [message.hex, message]));
  const damagedLines = rejections.filter(({ fault }) => fault === "message");
  return best.found.map((found) => {
    const { bytes, check, suspectBits } = found;
    const message =
      logged.get(toHex(bytes, HEX_DIGITS)) ??
      decodeUnchecked(bytes, context, check === "bad" ? damagedLines.shift() : undefined);
    return explained(message, formOf(best.form, found), check, suspectBits);
  });
}

function formOf(form: string, { isInverted }: MessageInText): string {
  return isInverted ? `${form}, inverted` : form;
}

/** Describes the result of the CRC check. */
export function describeCheck({ check, suspectBits, fields }: Explanation): string {
  if (check === "good") return "The CRC is valid.";
  if (check === "absent") return "It has no CRC, so it could not be checked. The CRC shown is computed from its bits.";
  const bits = suspectBits.map((bit) => `${bit} (in ${fields.findLast(({ start }) => start <= bit)?.name})`);
  const correction = `Changing bit${bits.length > 1 ? "s" : ""} ${bits.join(" and ")} would make it valid.`;
  return `The message is damaged, and any field may be wrong. ${bits.length > 0 ? correction : "More than two bits are wrong."}`;
}
