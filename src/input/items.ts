import type { LocatedWarning, Rejection } from "../formats/sink.js";
import { Frame } from "../messages/frame.js";
import type { NavigationRecord, ValueRecord } from "../messages/value-records.js";
import type { Reason } from "../util/errors.js";
import type { FileSummary } from "./summary.js";

/** Anything that reading an input produces. Each has a `kind` to branch on. */
export type InputItem =
  | Frame
  | ValueRecord
  | NavigationRecord
  | { readonly kind: "rejection"; readonly rejection: Rejection }
  | { readonly kind: "warning"; readonly warning: LocatedWarning }
  | { readonly kind: "end-of-file"; readonly summary: FileSummary }
  /** A live source has stopped sending for a moment. */
  | { readonly kind: "pause" }
  /** With the option `keepsSearching`: a part of the source was in no known format. */
  | { readonly kind: "unrecognised"; readonly reason: Reason };

export function isNavigationRecord(item: InputItem): item is NavigationRecord {
  return item.kind === "EPH" || item.kind === "ION" || item.kind === "UTC" || item.kind === "LEAP";
}

/** Collects items in input order. Each batch reuses the frames of the one before, so a caller copies what it keeps. */
export class BatchBuilder {
  private items: InputItem[] = [];
  private readonly frames: Frame[] = [];
  private framesUsed = 0;

  add(item: InputItem): void {
    if (item.kind !== "frame") this.items.push(item);
    else {
      this.frames[this.framesUsed] ??= new Frame();
      this.items.push(item.copy(this.frames[this.framesUsed++]));
    }
  }

  take(): InputItem[] {
    const { items } = this;
    this.items = [];
    this.framesUsed = 0;
    return items;
  }
}
