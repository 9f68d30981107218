import { isNotReceived, refusalsIn } from "../eop/refusals.js";
import type { EopStore } from "../eop/store.js";
import type { Frame } from "../messages/frame.js";

export interface WaitOptions {
  /** While there is no pair, called with a text on what is missing and what has arrived. Then called once with null. */
  onWaiting?(text: string | null): void;
}

function describeMissing(store: EopStore): string {
  const refusals = refusalsIn(store);
  const refused = refusals.find((refusal) => !isNotReceived(refusal));
  if (refused) return `types 32 and 33 that pair (${refused.message})`;
  const lackingUtc = refusals.filter(({ kind }) => kind === "no-type-33").map(({ sat }) => sat);
  return lackingUtc.length > 0 ? `type 33 from ${lackingUtc.join(" ")}` : "types 32 and 33";
}

/** Reports why there is no pair yet, each time that the reason may have changed. */
export class PairWait {
  private readonly satellites = new Set<string>();
  private readonly types = new Set<number>();
  /** The number of satellites, types and stored messages at the last report. */
  private reportedCount = -1;
  private onWaiting: WaitOptions["onWaiting"];

  constructor(
    private readonly store: EopStore,
    { onWaiting }: WaitOptions,
  ) {
    this.onWaiting = onWaiting;
    this.report();
  }

  add({ satellite, type }: Frame): void {
    if (!this.onWaiting) return;
    this.satellites.add(satellite.name);
    this.types.add(type);
  }

  report(): void {
    const { store, satellites, types, onWaiting } = this;
    if (!onWaiting || this.reportedCount === satellites.size + types.size + store.size) return;
    this.reportedCount = satellites.size + types.size + store.size;
    if (store.hasAnyPair()) {
      this.onWaiting = undefined;
      onWaiting(null);
    } else if (types.size === 0) onWaiting("waiting for types 32 and 33; no CNAV message received yet");
    else {
      const received = `types ${[...types].sort((a, b) => a - b).join(" ")} from ${[...satellites].sort().join(" ")}`;
      onWaiting(`waiting for ${describeMissing(store)}; received ${received}`);
    }
  }
}
