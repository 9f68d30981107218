import { isSilence, refusalsIn } from "../eop/refusals.js";
import type { EopStore } from "../eop/store.js";
import type { Frame } from "../messages/frame.js";

export interface WaitOptions {
  /** While there is no pair, called with what is awaited and what has been heard; and then once with null. */
  onWaiting?(text: string | null): void;
}

function awaited(store: EopStore): string {
  const refusals = refusalsIn(store);
  const refused = refusals.find((refusal) => !isSilence(refusal));
  if (refused) return `types 32 and 33 that pair (${refused.message})`;
  const nearly = refusals.filter(({ kind }) => kind === "no-type-33").map(({ sat }) => sat);
  return nearly.length > 0 ? `type 33 from ${nearly.join(" ")}` : "types 32 and 33";
}

/** Tells, whenever that changes, why there is no pair yet. */
export class PairWait {
  private readonly satellites = new Set<string>();
  private readonly types = new Set<number>();
  private told = -1;
  private tell: WaitOptions["onWaiting"];

  constructor(
    private readonly store: EopStore,
    { onWaiting }: WaitOptions,
  ) {
    this.tell = onWaiting;
    this.report();
  }

  add({ satellite, type }: Frame): void {
    if (!this.tell) return;
    this.satellites.add(satellite.name);
    this.types.add(type);
  }

  report(): void {
    const { store, satellites, types, tell } = this;
    if (!tell || this.told === satellites.size + types.size + store.size) return;
    this.told = satellites.size + types.size + store.size;
    if (store.hasPair) {
      this.tell = undefined;
      tell(null);
    } else if (types.size === 0) tell("waiting for types 32 and 33; no CNAV message heard yet");
    else {
      const heard = `types ${[...types].sort((a, b) => a - b).join(" ")} from ${[...satellites].sort().join(" ")}`;
      tell(`waiting for ${awaited(store)}; heard ${heard}`);
    }
  }
}
