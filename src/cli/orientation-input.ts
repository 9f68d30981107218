import { voteAt } from "../eop/answers.js";
import { isFresh, type Pair } from "../eop/pair.js";
import { requirePairs } from "../eop/refusals.js";
import { breachOf, type GateOptions } from "../eop/result-gate.js";
import { dropFalseDates, messagesToKeep } from "../eop/state.js";
import { EopStore } from "../eop/store.js";
import { EopTracker } from "../eop/tracker.js";
import type { Vote } from "../eop/vote.js";
import { DataError } from "../errors.js";
import { fillInSteps } from "../input/api.js";
import { follow, resultOnArrival } from "../input/follow.js";
import { collecting, type InputOptions, lastOf, requireMessages } from "../input/read-files.js";
import type { Source } from "../input/sources.js";
import type { FileSummary } from "../input/summary.js";
import type { WaitOptions } from "../input/waiting.js";
import { DAY, type GpsTime } from "../time/gps-time.js";
import { parseTime, roughSeconds } from "../time/parse-time.js";
import { openFeeds } from "./io/feeds.js";
import { isPort, openSources } from "./io/files.js";
import { interrupted, listenForInterrupt } from "./io/interrupt.js";
import { warn } from "./io/output.js";
import { StateFile } from "./io/state-file.js";
import { status } from "./io/terminal.js";
import { type Flags, inputOptions, showWaiting } from "./reading.js";

// How the commands that need Earth orientation get it: from logs, a state, a port's first pair, or by following.

export interface OrientationFlags extends Flags {
  state?: string;
  at?: string[];
  output?: string;
  iers?: string;
}

/** A tracker, with what --state holds. */
export class OrientationInput {
  readonly tracker: EopTracker;
  readonly options: InputOptions & GateOptions & WaitOptions;
  readonly summaries: FileSummary[] = [];
  private readonly sources: Source[];
  private readonly state: StateFile | null;
  private lastDropped = { sats: "", clock: 0 };

  constructor(
    private readonly paths: readonly string[],
    private readonly flags: OrientationFlags,
  ) {
    this.sources = openSources(paths, { interruptible: true });
    this.tracker = new EopTracker({
      pairing: flags.pairing,
      convention: flags.convention,
      leapSeconds: flags.leapSeconds,
    });
    const waits = flags.follow || this.sources.some(({ live }) => live);
    this.options = { ...inputOptions(flags, paths.length), onWaiting: waits ? showWaiting : undefined };
    this.state = flags.state === undefined ? null : new StateFile(flags.state, [...paths, flags.output, flags.iers]);
  }

  get store(): EopStore {
    return this.tracker.store;
  }

  /** Reads to the end, or to Ctrl-C. For --at, a port is read only as far as its first pair. */
  async read(): Promise<void> {
    const { store, flags, paths, sources } = this;
    const options = collecting(this.options, this.summaries);
    await this.state?.load(store, options);
    const loaded = store.added;
    const ports = flags.at ? sources.filter((_, index) => isPort(paths[index])) : [];
    await lastOf(
      fillInSteps(
        sources.filter((source) => !ports.includes(source)),
        store,
        options,
      ),
    );
    if (ports.length > 0 && !this.isCurrent()) await this.awaitPair(ports, options);
    status.hold(null);
    this.dropFalseDates(loaded);
    if (!store.hasPair && this.summaries.length > 0) requireMessages(this.summaries);
    requirePairs(store);
    this.state?.save(this.tracker);
  }

  /** Each time that there are new pairs, once the state has them, until the sources end or Ctrl-C. */
  async *follow(): AsyncGenerator<readonly Pair[]> {
    const { store, options } = this;
    listenForInterrupt();
    await this.state?.load(store, options);
    for await (const { pairs } of follow(openFeeds(this.paths), store, {
      ...options,
      abort: interrupted,
      beforeNews: () => this.dropFalseDates(),
    })) {
      this.state?.save(this.tracker);
      if (pairs.length > 0) yield pairs;
    }
    status.hold(null);
  }

  private dropFalseDates(among?: number): void {
    const clock = roughSeconds(parseTime("now"));
    const satellites = dropFalseDates(this.store, clock, among);
    if (
      satellites.length === 0 ||
      (this.lastDropped.sats === satellites.join() && clock < this.lastDropped.clock + DAY)
    )
      return;
    this.lastDropped = { sats: satellites.join(), clock };
    const cause = "is dated over a day ahead of this computer's clock, so it came from a simulator or a false signal";
    warn(`data from ${satellites.join(" ")} ${cause}, and is dropped`);
  }

  /** Whether the state answers for the times asked, so that a port need not be waited for. */
  private isCurrent(): boolean {
    const { tracker, store, flags, state } = this;
    const isAnswered = (time: GpsTime): boolean =>
      isFresh((voteAt(store, time) as Vote).answer.pair, time) && !breachOf(tracker.at(time), flags);
    return state !== null && store.hasPair && (flags.at ?? []).every((time) => isAnswered(tracker.toGps(time)));
  }

  /** The ports' own pair is waited for, whatever is known already; with --confirmed, until another bears it out. */
  private async awaitPair(ports: readonly Source[], options: InputOptions & WaitOptions): Promise<void> {
    const heard = new EopStore(options);
    try {
      for await (const { pairs } of follow(
        ports.map((port) => [port]),
        heard,
        options,
      ))
        if (pairs.some((pair) => !breachOf(resultOnArrival(heard, pair), { confirmed: this.flags.confirmed }))) break;
    } catch (error) {
      if (!(error instanceof DataError && this.store.hasPair)) throw error;
    }
    for (const message of messagesToKeep(heard)) this.store.addMessage(message);
  }
}
