import { EopStore } from "../eop/store.js";
import type { Rejection } from "../formats/sink.js";
import type { IersTable } from "../iers/table.js";
import { inOrderOfStart } from "../input/first-times.js";
import type { InputItem } from "../input/items.js";
import type { InputOptions } from "../input/options.js";
import { checkedReadOptions, wantedSatellites } from "../input/options.js";
import { readInput } from "../input/read.js";
import { type Input, sourcesOf } from "../input/sources.js";
import { type FileSummary, isAside, recordsIn } from "../input/summary.js";
import { DataSetWatcher } from "../messages/data-set-watcher.js";
import type { Frame } from "../messages/frame.js";
import { parseSatellite } from "../messages/satellite.js";
import type { ValueRecord } from "../messages/value-records.js";
import { countUpTo } from "../time/gps-time.js";
import { choiceOf, listOf } from "../util/arguments.js";
import { broadcastOf } from "./broadcast.js";
import { type Channel, Channels } from "./channel.js";
import { type KindedFinding, RuleFindings, type Validation } from "./findings.js";
import { Reference } from "./reference/reference.js";
import { RULES } from "./rules/all.js";
import type { Hooks } from "./rules/rule.js";

/** How to read the input, and what to hold it to. */
export interface ValidateOptions extends InputOptions {
  /** Fail on warnings too. */
  strict?: boolean;
  /** Rules to leave out. */
  ignore?: readonly string[];
  /** Rules that must each have a finding, as when a fault has been planted. Their findings then fail nothing. */
  expect?: readonly string[];
  /** Measured values to check against. */
  iers?: IersTable;
  /** The RINEX navigation files that the simulator was fed. */
  against?: Input;
}

type Conclusion = Omit<Validation, "findings"> & { readonly findings: KindedFinding[] };

/** Sees the input as the rules do. */
export interface ValidatorListener {
  /** `raisedFinding` says that a fault first showed, on some satellite, when this message came. */
  frame(frame: Frame, channel: Channel, raisedFinding: boolean): void;
  record?(record: ValueRecord): void;
}

/** No more rejections than this wait for the message before them, which may be waiting for its week. */
const MAX_WAITING = 4096;
const NO_MESSAGES = { name: "no-messages", severity: "error", needs: "" } as const;

/** Runs every rule over what one pass through the input gives. */
export class Validator {
  readonly store: EopStore;
  /** The summary of each file that has been read to its end. */
  readonly summaries: FileSummary[] = [];
  private readonly reports: RuleFindings[];
  private readonly hooks: Hooks[];
  private readonly hooksByType: Hooks[][];
  private readonly ignored: string[];
  private readonly expected: string[];
  private readonly channels = new Channels();
  private readonly watcher = new DataSetWatcher();
  private readonly reference: Reference | undefined;
  private readonly tally = { findings: 0 };
  private waiting: Rejection[] = [];
  private lastWeek: number | null = null;
  private lastTow: number | null = null;

  /** `onFull` is the store's. */
  constructor(
    private readonly options: ValidateOptions,
    onFull?: () => void,
  ) {
    const names = RULES.map(({ name }) => name);
    const ignored = listOf(options.ignore).map((name) => choiceOf("the rule to ignore", name, names));
    this.ignored = ignored;
    const wanted = names.filter((name) => !ignored.includes(name));
    this.expected = [...new Set(listOf(options.expect).map((name) => choiceOf("the rule to expect", name, wanted)))];
    const rules = RULES.filter(({ name }) => !ignored.includes(name));
    this.reports = rules.map((rule) => new RuleFindings(rule, this.tally));
    const reference = options.against === undefined || ignored.includes("reference") ? undefined : new Reference();
    this.reference = reference;
    this.hooks = rules.map((rule, index) => rule.open(this.reports[index], { ...options, reference }));
    this.hooksByType = Array.from({ length: 64 }, (_, type) =>
      this.hooks.filter(({ frame, types }) => frame && (types?.includes(type) ?? true)),
    );
    this.store = new EopStore(options, onFull);
  }

  /** Reads the input, which `listener` also sees. */
  async run(input: Input, listener?: ValidatorListener): Promise<Conclusion> {
    if (this.reference)
      await this.reference.read(this.options.against ?? [], this.options, (each) => this.report(each));
    const sources = await inOrderOfStart(sourcesOf(input), this.options);
    for await (const items of readInput(sources, { ...this.options, checksCoding: true }))
      for (const item of items) this.add(item, listener);
    return this.conclude(this.summaries);
  }

  private add(item: InputItem, listener?: ValidatorListener): void {
    if (item.kind === "frame") {
      const before = this.tally.findings;
      const channel = this.addFrame(item);
      listener?.frame(item, channel, this.tally.findings > before);
    } else if (item.kind === "EOP" || item.kind === "STO") {
      this.store.addRecord(item);
      listener?.record?.(item);
    } else if (item.kind === "rejection") this.addRejection(item.rejection);
    else if (item.kind === "warning") {
      const { kind, message: cause, location } = item.warning;
      if (kind === "unread" && location)
        this.addRejection({ ...location, cause, count: 1, fault: "container", sat: null, week: null, tow: null });
    } else if (item.kind === "end-of-file") {
      this.channels.nextFile();
      this.reportRejections(this.waiting.length);
      this.lastWeek = this.lastTow = null;
      for (const hooks of this.hooks) hooks.file?.(item.summary);
      this.summaries.push(item.summary);
    }
  }

  private addFrame(frame: Frame): Channel {
    if (this.waiting.length > 0)
      this.reportRejections(countUpTo(this.waiting, 0, ({ unit, at }) => (unit === frame.unit ? at - frame.at : 0)));
    const channel = this.channels.advance(frame);
    for (const hooks of this.hooksByType[frame.type]) hooks.frame?.(frame, channel);
    const set = this.watcher.add(frame);
    if (set) for (const hooks of this.hooks) hooks.dataSet?.(set, frame, channel);
    this.store.addFrame(frame);
    this.lastWeek = frame.week;
    this.lastTow = frame.tow;
    return channel;
  }

  private addRejection(rejection: Rejection): void {
    if (this.waiting.push(rejection) > MAX_WAITING) this.reportRejections(this.waiting.length);
  }

  private reportRejections(count: number): void {
    for (const rejection of this.waiting.splice(0, count)) this.report(rejection);
  }

  /** Without a container's time, that of the last good message is the nearest there is. */
  private report(rejection: Rejection): void {
    const { file, unit, at, sat } = rejection;
    const satellite = sat === null ? null : parseSatellite(sat);
    if (satellite && wantedSatellites(this.options)?.has(satellite) === false) return;
    const subject = {
      satellite,
      week: rejection.week ?? this.lastWeek,
      tow: rejection.tow ?? this.lastTow,
      location: { file, unit, at },
    };
    for (const hooks of this.hooks) hooks.rejection?.(rejection, subject);
  }

  private conclude(summaries: readonly FileSummary[]): Conclusion {
    const broadcast = broadcastOf(this.store);
    for (const hooks of this.hooks) hooks.end?.(broadcast);
    const {
      ignored,
      expected,
      options: { strict = false },
    } = this;
    const messages = summaries.reduce((sum, summary) => sum + summary.messages, 0);
    const empty = new RuleFindings(NO_MESSAGES);
    for (const { file, problem, coding } of summaries.filter(
      (summary) => summary.messages === 0 && (messages === 0 || !isAside(summary)),
    )) {
      const subject = { satellite: null, week: null, tow: null, location: { file, unit: "byte", at: 0 } } as const;
      empty.fault(
        `empty ${file}`,
        subject,
        () => [
          `no CNAV message (${coding && !ignored.includes("coding") ? "see the finding on its coding" : problem})`,
          "some",
        ],
        {
          severity: messages === 0 ? "error" : "warning",
        },
      );
    }
    const all = [empty, ...this.reports].flatMap((report) => report.findings);
    const errors = all.filter(({ severity }) => severity === "error");
    const missing = expected.filter((name) => !all.some(({ rule }) => rule === name));
    // A mistake in coding that was planted leaves no message, as expected.
    const allowed = expected.includes("coding") ? [...expected, NO_MESSAGES.name] : expected;
    const records = summaries.reduce((sum, summary) => sum + recordsIn(summary), 0);
    return {
      ok:
        summaries.length > 0 &&
        missing.length === 0 &&
        (strict ? all : errors).every(({ rule }) => allowed.includes(rule)),
      strict,
      messages,
      ...(records > 0 && { records }),
      ...(this.reference && { reference: this.reference.figures }),
      findings: [...errors, ...all.filter(({ severity }) => severity === "warning")],
      checked: this.reports.filter(({ checked }) => checked).map(({ rule }) => rule.name),
      unchecked: [
        ...this.reports
          .filter(({ checked }) => !checked)
          .map(({ rule }) => ({ rule: rule.name, reason: `needs ${rule.needs}` })),
        ...[...new Set(ignored)].map((rule) => ({ rule, reason: "ignored" })),
      ],
      ...(expected.length > 0 && { expected, missing }),
    };
  }
}

/**
 * Checks a broadcast against every rule, in one pass.
 * @example (await validate(log, { strict: true })).ok; // true
 */
export async function validate(input: Input, options: ValidateOptions = {}): Promise<Conclusion> {
  return new Validator(checkedReadOptions(options)).run(input);
}
