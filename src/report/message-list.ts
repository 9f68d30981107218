// The messages that a page lists. Most differ from an earlier one only in TOW, so each content is stored once.

import { writeCrc } from "../bits/crc24q.js";
import { toHex } from "../bits/digits.js";
import { writeField } from "../bits/fields.js";
import { ChangeFilter, topicOf } from "../messages/changes.js";
import type { ConventionChoice } from "../messages/convention.js";
import { decodeFrame, HEX_DIGITS, writeHex } from "../messages/decode.js";
import { Frame, type LocationUnit, REPEAT_MASK } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { requireSatellite, type Signal, type System, systemOfName } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import type { Finding } from "../validate/findings.js";

/** Every message is listed up to `MAX_ROWS_WITH_REPEATS` rows. After that only changes are, up to `MAX_ROWS` rows. */
export const MAX_ROWS_WITH_REPEATS = 30_000;
export const MAX_ROWS = 50_000;

/** `hex` has a TOW count and a CRC of zero. */
type Content = [
  sat: string,
  signal: Signal | null,
  type: number,
  hex: string,
  deltaTLs: number | null,
  listRank: number,
];
/** `earlier` is the row of the previous message on the same topic, or -1. `origin` and `at` are the location. */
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
  /** The numbers of repeats and of changes that are not listed. */
  repeatsLeftOut: number;
  newLeftOut: number;
}

function intern<Item>(items: Item[], indexes: Map<string, number>, item: Item): number {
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

  /** `file` is the index of the frame's file. A pinned message is listed even when the limits have been reached. */
  add(frame: Frame, file: number, isPinned: boolean): void {
    const { list } = this;
    const isNew = this.changes.isNew(frame);
    if (!isPinned && list.rows.length >= (isNew ? MAX_ROWS : MAX_ROWS_WITH_REPEATS)) {
      list[isNew ? "newLeftOut" : "repeatsLeftOut"]++;
      return;
    }
    const { satellite, signal, type, week, tow, listRank } = frame;
    const masked = frame.bytes.map((byte, at) => byte & REPEAT_MASK[at]);
    const hex = toHex(masked, HEX_DIGITS);
    const deltaTLs = type === 32 ? (frame.deltaTLs ?? null) : null;
    const content = intern(list.contents, this.contents, [satellite.name, signal, type, hex, deltaTLs, listRank]);
    const origin = intern(list.origins, this.origins, [file, frame.unit]);
    const topic = topicOf(frame);
    // Once changes are omitted, the previous message listed may not be the previous one sent.
    const earlier = list.newLeftOut > 0 ? -1 : (this.lastOfTopic.get(topic) ?? -1);
    this.lastOfTopic.set(topic, list.rows.push([content, week, tow, earlier, isNew ? 1 : 0, origin, frame.at]) - 1);
  }
}

/** Rebuilds the message of a row, bit for bit as it was received. */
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

/** The row of the finding's satellite at its location or, with `isAfter`, the first one after that; or -1. */
export function rowOfFinding(list: MessageList, file: number, { unit, at, sat }: Finding, isAfter: boolean): number {
  const { contents, origins, rows } = list;
  const origin = origins.findIndex((each) => each[0] === file && each[1] === unit);
  return rows.findIndex(
    (row) =>
      (isAfter ? row[6] > at : row[6] === at) && row[5] === origin && (sat === null || contents[row[0]][0] === sat),
  );
}

/**
 * A finding on a pair or a data set is located at the message that completed it, and its fields may be in an earlier one.
 * Returns the latest row up to `row`, on the same satellite and signal, whose type is wanted; or `row` if there is none.
 */
export function rowWithType(
  list: MessageList,
  row: number,
  isWanted: (type: number, system: System) => boolean,
): number {
  const { contents, rows } = list;
  // Past this limit changes are omitted, so an earlier row may have other values.
  if (row < 0 || row >= MAX_ROWS) return row;
  const [sat, signal] = contents[rows[row][0]];
  for (let at = row; at >= 0; at--) {
    const [otherSat, otherSignal, type] = contents[rows[at][0]];
    if (otherSat === sat && otherSignal === signal && isWanted(type, systemOfName(sat))) return at;
  }
  return row;
}
