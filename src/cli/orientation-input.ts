import { voteAt } from "../eop/answers.js";
import { isFresh, type Pair } from "../eop/pair.js";
import { requirePairs } from "../eop/refusals.js";
import { type GateOptions, violationOf } from "../eop/result-gate.js";
import { dropFutureMessages, lastReceivedPair, messagesToKeep } from "../eop/state.js";
import { EopStore } from "../eop/store.js";
import { EopTracker } from "../eop/tracker.js";
import type { Vote } from "../eop/vote.js";
import { feedOf, follow, resultOnArrival } from "../follow/follow.js";
import { fillStore } from "../input/api.js";
import type { InputOptions } from "../input/options.js";
import type { Source } from "../input/sources.js";
import { type FileSummary, requireMessages } from "../input/summary.js";
import type { WaitOptions } from "../input/waiting.js";
import { DAY, type GpsTime } from "../time/gps-time.js";
import { DataError, UsageError } from "../util/errors.js";
import { clockProblem, clockSeconds } from "./clock.js";
import type { TableFormat } from "./export-format.js";
import { interrupted, listenForInterrupt } from "./io/interrupt.js";
import { warn } from "./io/log.js";
import { isPortOrNetwork, originOf } from "./io/origin.js";
import { openSources } from "./io/sources.js";
import { StateFile } from "./io/state-file.js";
import { status } from "./io/terminal.js";
import { type Flags, inputOptions } from "./reading.js";
import { TableFile, withoutFolders } from "./tables.js";
import { logWaiting, showWaiting } from "./waiting.js";

// Reads a command's Earth orientation data from logs, a state file or a port, either once or with --follow.

export interface OrientationFlags extends Flags {
  state?: string;
  at?: string[];
  from?: string;
  to?: string;
  iers?: string;
}

/** A table to export. With no path it goes to standard output. */
export interface TableRequest {
  readonly format: TableFormat;
  readonly path: string | undefined;
}

/** Fills a tracker from the inputs and the state file, and writes the state and the exported tables from it. */
export class OrientationInput {
  readonly tracker: EopTracker;
  readonly options: InputOptions & GateOptions & WaitOptions;
  readonly summaries: FileSummary[] = [];
  private readonly state: StateFile | null;
  private readonly tables: TableFile[];
  private readonly ownFiles: string[];
  private hasWarnedOfClock = false;
  private lastDropped = { sats: "", clock: 0 };

  /** `needsPair` is false when only the leap-second list is exported. */
  constructor(
    private readonly paths: readonly string[],
    private readonly flags: OrientationFlags,
    tables: readonly TableRequest[] = [],
    private readonly needsPair = true,
  ) {
    const { pairing, convention, leapSeconds, state, iers } = flags;
    this.tracker = new EopTracker({ pairing, convention, leapSeconds });
    this.options = inputOptions(flags, paths.length);
    const written = tables.map(({ path }) => path);
    this.ownFiles = [state, ...written].filter((path) => path !== undefined);
    this.state = state === undefined ? null : new StateFile(state, [...withoutFolders(paths), ...written, iers]);
    // A single run with no state writes its tables afresh.
    const isFiltered = Boolean((flags.follow || state) && (flags.sat || flags.signal || flags.system));
    // Write the leap-second list first: a program would misread a new finals table with an old list.
    this.tables = tables
      .map(({ format, path }, at) => new TableFile(format, path, [...paths, ...written.slice(0, at), iers], isFiltered))
      .sort((a, b) => Number(a.format === "finals") - Number(b.format === "finals"));
    if (flags.follow && !this.tables.every(({ isFile }) => isFile))
      throw new UsageError("--follow keeps a file current; name it with -o FILE");
  }

  get store(): EopStore {
    return this.tracker.store;
  }

  /** Reads to the end or to Ctrl-C. With --at, a port or a network source is read only up to its first pair. */
  async read(): Promise<void> {
    const { store, flags, paths, ownFiles } = this;
    const endless = paths.filter((path) => isPortOrNetwork(originOf(path)));
    const portPaths = flags.at ? endless : [];
    const otherPaths = paths.filter((path) => !portPaths.includes(path));
    const [ports, sources] = [portPaths, otherPaths].map((each) =>
      openSources(each, { interruptible: true, ownFiles }),
    );
    const showIfLive = sources.some(({ live }) => live) ? showWaiting : undefined;
    const onWaiting = endless.length > 0 ? (showWaiting ?? logWaiting()) : showIfLive;
    const options = { ...inputOptions(flags, paths.length, (summary) => this.summaries.push(summary)), onWaiting };
    await this.state?.load(store, options);
    const loaded = store.added;
    await fillStore(store, sources, ports.length > 0 ? { ...options, onWaiting: undefined } : options);
    const isLive = ports.length > 0 && !this.isCurrent() && (await this.awaitPair(ports, options));
    status.hold(null);
    this.dropFutureData(loaded);
    if (!store.hasAnyPair() && this.summaries.length > 0) requireMessages(this.summaries);
    if (this.needsPair) requirePairs(store);
    this.checkClock(isLive);
    this.state?.save(this.tracker);
    for (const table of this.tables) table.writeOnce(store, options);
  }

  /** Yields new pairs, after saving the state and the tables, until the sources end or Ctrl-C is pressed. */
  async *follow(): AsyncGenerator<readonly Pair[]> {
    const { store, state, tables } = this;
    const options = {
      ...this.options,
      onWaiting: showWaiting ?? logWaiting(),
      abort: interrupted,
      beforeChange: () => this.dropFutureData(),
    };
    const feeds = openSources(this.paths, { ownFiles: this.ownFiles, progress: false, followUntil: interrupted });
    listenForInterrupt();
    if (state && !(await state.load(store, options)))
      warn("the state can't be locked without the flock program, so make sure that no other command writes it");
    try {
      for await (const { pairs } of follow(feeds, store, options)) {
        state?.save(this.tracker);
        for (const table of tables) table.renew(store, options);
        if (pairs.length === 0) continue;
        this.checkClock(false);
        yield pairs;
      }
    } catch (error) {
      if (this.needsPair || !(error instanceof DataError) || store.statements().length === 0) throw error;
    }
    status.hold(null);
    if (tables.some(({ lastWriteFailed }) => lastWriteFailed)) process.exitCode = 2;
  }

  private checkClock(isLive: boolean): void {
    const { at = [], from, to } = this.flags;
    const pair = [...at, from, to].some((time) => time?.trim().toLowerCase() === "now") && lastReceivedPair(this.store);
    const problem = pair && clockProblem(pair.complete, isLive);
    if (problem && !this.hasWarnedOfClock) this.options.onWarning?.(problem, "", "clock");
    this.hasWarnedOfClock = Boolean(problem);
  }

  private dropFutureData(addedBefore?: number): void {
    const clock = clockSeconds();
    const satellites = dropFutureMessages(this.store, clock, addedBefore);
    const isRepeat = this.lastDropped.sats === satellites.join() && clock < this.lastDropped.clock + DAY;
    if (satellites.length === 0 || isRepeat) return;
    this.lastDropped = { sats: satellites.join(), clock };
    const cause = "is dated over a day ahead of this computer's clock, so it came from a simulator or a false signal";
    warn(`data from ${satellites.join(" ")} ${cause}, and is dropped`);
  }

  /** Whether the state has a fresh pair for every requested time, so that there is no need to wait for a port. */
  private isCurrent(): boolean {
    const { tracker, store, flags, state } = this;
    const hasFreshResult = (time: GpsTime): boolean =>
      isFresh((voteAt(store, time) as Vote).answer.pair, time) && !violationOf(tracker.at(time), flags);
    return (
      state !== null && store.hasAnyPair() && (flags.at ?? []).every((time) => hasFreshResult(tracker.toGps(time)))
    );
  }

  /**
   * Waits for a pair from the ports, whatever the store already has; with --confirmed, for a confirmed pair. Returns
   * whether any pair arrived.
   */
  private async awaitPair(ports: readonly Source[], options: InputOptions & WaitOptions): Promise<boolean> {
    const received = new EopStore(options);
    try {
      for await (const { pairs } of follow(ports.map(feedOf), received, options))
        if (pairs.some((pair) => !violationOf(resultOnArrival(received, pair), { confirmed: this.flags.confirmed })))
          break;
    } catch (error) {
      if (!(error instanceof DataError && this.store.hasAnyPair())) throw error;
    }
    for (const message of messagesToKeep(received)) this.store.addMessage(message);
    return received.hasAnyPair();
  }
}
