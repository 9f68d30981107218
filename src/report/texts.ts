import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import type { MessageOf } from "../messages/records.js";
import { formatGps } from "../time/gps-time.js";
import { groupBy } from "../util/collections.js";
import { printable } from "../util/text.js";

/** A broadcast text, put together from its pages. */
export interface BroadcastText {
  readonly satellites: string[];
  /** When its first page was received. */
  readonly first: string;
  readonly pages: number[];
  readonly text: string;
}

export const MAX_TEXTS = 100;

interface PartialText {
  readonly sat: string;
  readonly first: string;
  readonly pages: Map<number, string>;
}

/** Collects the texts of types 15 and 36. A new text starts when a page differs from its earlier copy. */
export class TextLog {
  /** Whether there were more than `MAX_TEXTS` texts. */
  isTruncated = false;
  private readonly partials: PartialText[] = [];
  private readonly current = new Map<string, PartialText>();

  add(frame: Frame): void {
    if ((frame.type !== 15 && frame.type !== 36) || this.isTruncated) return;
    const message = decodeFrame(frame) as MessageOf<15 | 36>;
    const { sat, type, page, text } = message;
    const partial = this.current.get(`${sat} ${type}`);
    if (partial && (partial.pages.get(page) ?? text) === text) partial.pages.set(page, text);
    else if (this.partials.length >= MAX_TEXTS) this.isTruncated = true;
    else {
      const next = { sat, first: formatGps(message), pages: new Map([[page, text]]) };
      this.current.set(`${sat} ${type}`, next);
      this.partials.push(next);
    }
  }

  /** Each distinct text, with the satellites that sent it. An ellipsis marks pages that were not received. */
  get texts(): BroadcastText[] {
    const assembled = this.partials.map(({ sat, first, pages }) => {
      const numbers = [...pages.keys()].sort((a, b) => a - b);
      const parts = numbers.map((page, at) => `${at > 0 && page > numbers[at - 1] + 1 ? " … " : ""}${pages.get(page)}`);
      return { sat, first, pages: numbers, text: printable(parts.join("").trimEnd()) };
    });
    return groupBy(assembled, ({ text }) => text).map((same) => {
      const { first, pages, text } = same[0];
      return { satellites: [...new Set(same.map(({ sat }) => sat))].sort(), first, pages, text };
    });
  }
}
