// The messages that a page lists. Most repeat an earlier one but for their time, so each content is held once.

import { writeCrc } from "../bits/crc24q.js";
import { toHex } from "../bits/digits.js";
import { writeField } from "../bits/fields.js";
import { ChangeFilter, topicOf } from "../messages/changes.js";
import type { ConventionChoice } from "../messages/convention.js";
import { decodeFrame, HEX_DIGITS, writeHex } from "../messages/decode.js";
import { Frame, type LocationUnit, REPEAT_MASK } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { requireSatellite, type Signal } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import type { Finding } from "../validate/findings.js";

/** So many messages are listed as they come; after that only those that say something new, up to the second limit. */
export const MAX_IN_FULL = 30_000;
export const MAX_LISTED = 50_000;

/** `hex` has a TOW count and a CRC of zero. */
type Content = [
  sat: string,
  signal: Signal | null,
  type: number,
  hex: string,
  deltaTLs: number | null,
  listRank: number,
];
/** `earlier` is the row of the last message on the same topic, or -1. `origin` and `at` are its place. */
export type Row = [
  content: number,
  week: number | null,
  tow: number,
  earlier: number,
  isNew: 0 | 1,
  origin: number,
  at: number,
];

export interface MessageList {
  readonly contents: Content[];
  readonly origins: [file: number, unit: LocationUnit][];
  readonly rows: Row[];
  /** How many messages are not listed: repeats, and those that say something new. */
  repeatsLeftOut: number;
  newLeftOut: number;
}

function indexIn<Item>(items: Item[], indexes: Map<string, number>, item: Item): number {
  const key = JSON.stringify(item);
  if (!indexes.has(key)) indexes.set(key, items.push(item) - 1);
  return indexes.get(key) as number;
}

export class MessageLister {
  readonly list: MessageList = { contents: [], origins: [], rows: [], repeatsLeftOut: 0, newLeftOut: 0 };
  private readonly changes = new ChangeFilter();
  private readonly contents = new Map<string, number>();
  private readonly origins = new Map<string, number>();
  private readonly lastOfTopic = new Map<number, number>();

  /** `file` counts the files from 0. A message that is pinned is listed past any limit. */
  add(frame: Frame, file: number, isPinned: boolean): void {
    const { list } = this;
    const isNew = this.changes.isNew(frame);
    if (!isPinned && list.rows.length >= (isNew ? MAX_LISTED : MAX_IN_FULL)) {
      list[isNew ? "newLeftOut" : "repeatsLeftOut"]++;
      return;
    }
    const { satellite, signal, type, week, tow, listRank } = frame;
    const hex = toHex(
      frame.bytes.map((byte, at) => byte & REPEAT_MASK[at]),
      HEX_DIGITS,
    );
    const deltaTLs = type === 32 ? (frame.deltaTLs ?? null) : null;
    const content = indexIn(list.contents, this.contents, [satellite.name, signal, type, hex, deltaTLs, listRank]);
    const origin = indexIn(list.origins, this.origins, [file, frame.unit]);
    const topic = topicOf(frame);
    // Once new messages are left out, the last one listed may not be the last one sent.
    const earlier = list.newLeftOut > 0 ? -1 : (this.lastOfTopic.get(topic) ?? -1);
    this.lastOfTopic.set(topic, list.rows.push([content, week, tow, earlier, isNew ? 1 : 0, origin, frame.at]) - 1);
  }
}

/** The message of a row, bit for bit as it came. */
export function messageIn({ contents, rows }: MessageList, row: number, convention?: ConventionChoice): Message {
  const [content, week, tow] = rows[row];
  const [sat, signal, , hex, deltaTLs, listRank] = contents[content];
  const frame = new Frame();
  writeHex(frame.bytes, hex);
  writeField(frame.bytes, header.tow.start, header.tow.width, tow / header.tow.scale);
  writeCrc(frame.bytes);
  frame.readHeader();
  Object.assign(frame, { satellite: requireSatellite(sat), signal, week, listRank, deltaTLs: deltaTLs ?? undefined });
  return decodeFrame(frame, convention);
}

/** The row of the message that a finding is about, or -1. */
export function rowOfFinding(
  { contents, origins, rows }: MessageList,
  file: number,
  { unit, at, sat }: Finding,
): number {
  const origin = origins.findIndex((each) => each[0] === file && each[1] === unit);
  return rows.findIndex((row) => row[6] === at && row[5] === origin && (sat === null || contents[row[0]][0] === sat));
}
