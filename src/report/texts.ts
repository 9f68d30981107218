import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import type { MessageOf } from "../messages/records.js";
import { formatGps } from "../time/gps-time.js";
import { groupBy } from "../util/collections.js";
import { printable } from "../util/text.js";

/** A broadcast text, put together from its pages. */
export interface BroadcastText {
  readonly satellites: string[];
  /** When its first page was heard. */
  readonly first: string;
  readonly pages: number[];
  readonly text: string;
}

export const MAX_TEXTS = 100;

interface Draft {
  readonly sat: string;
  readonly first: string;
  readonly pages: Map<number, string>;
}

/** A satellite's text goes on until one of its pages says something else. */
export class TextLog {
  /** Whether there were more texts than are kept. */
  isCutShort = false;
  private readonly drafts: Draft[] = [];
  private readonly current = new Map<string, Draft>();

  add(frame: Frame): void {
    if ((frame.type !== 15 && frame.type !== 36) || this.isCutShort) return;
    const message = decodeFrame(frame) as MessageOf<15 | 36>;
    const { sat, type, page, text } = message;
    const draft = this.current.get(`${sat} ${type}`);
    if (draft && (draft.pages.get(page) ?? text) === text) draft.pages.set(page, text);
    else if (this.drafts.length >= MAX_TEXTS) this.isCutShort = true;
    else {
      const next = { sat, first: formatGps(message), pages: new Map([[page, text]]) };
      this.current.set(`${sat} ${type}`, next);
      this.drafts.push(next);
    }
  }

  /** Each text once, with the satellites that sent it. An ellipsis stands for pages that were not heard. */
  get texts(): BroadcastText[] {
    const whole = this.drafts.map(({ sat, first, pages }) => {
      const numbers = [...pages.keys()].sort((a, b) => a - b);
      const parts = numbers.map((page, at) => `${at > 0 && page > numbers[at - 1] + 1 ? " … " : ""}${pages.get(page)}`);
      return { sat, first, pages: numbers, text: printable(parts.join("").trimEnd()) };
    });
    return groupBy(whole, ({ text }) => text).map((same) => {
      const { first, pages, text } = same[0];
      return { satellites: [...new Set(same.map(({ sat }) => sat))].sort(), first, pages, text };
    });
  }
}
