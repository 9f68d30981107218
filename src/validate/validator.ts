import { EopStore } from "../eop/store.js";
import type { LocatedWarning, Rejection } from "../formats/sink.js";
import type { IersTable } from "../iers/table.js";
import { inOrderOfStart } from "../input/first-times.js";
import type { InputItem } from "../input/items.js";
import { checkedReadOptions, type InputOptions, wantedSatellites } from "../input/options.js";
import { readInput } from "../input/read.js";
import { type Input, sourcesOf } from "../input/sources.js";
import { type FileSummary, isCompanionFile, recordsIn } from "../input/summary.js";
import { DataSetWatcher } from "../messages/data-set-watcher.js";
import type { Frame } from "../messages/frame.js";
import { parseSatellite } from "../messages/satellite.js";
import type { ValueRecord } from "../messages/value-records.js";
import { countUpTo, WEEK } from "../time/gps-time.js";
import { choiceOf, listOf } from "../util/arguments.js";
import { broadcastOf } from "./broadcast.js";
import { type Channel, Channels } from "./channel.js";
import { type FindingWithKind, RuleFindings, type Validation } from "./findings.js";
import { fileSubject } from "./majority.js";
import { Reference } from "./reference/reference.js";
import { RULES } from "./rules/all.js";
import type { AnyRuleName, Hooks } from "./rules/rule.js";

/** How to read the input, and what to check it against. */
export interface ValidateOptions extends InputOptions {
  /** Fail on warnings too. */
  strict?: boolean;
  /** Rules to skip. */
  ignore?: readonly AnyRuleName[];
  /** Rules that must each have a finding, as for an injected fault. Their findings do not fail the validation. */
  expect?: readonly AnyRuleName[];
  /** Measured Earth orientation to check against. */
  iers?: IersTable;
  /** The RINEX navigation files that the simulator was fed. */
  against?: Input;
}

/** The result of `validate`, in which every finding has a `kind`. */
export interface ValidationResult extends Validation {
  readonly findings: FindingWithKind[];
}

/** Receives the same messages and records as the rules. */
export interface ValidatorListener {
  /** `raisedFinding` is true if this message caused a new finding, on any satellite. */
  frame(frame: Frame, channel: Channel, raisedFinding: boolean): void;
  record?(record: ValueRecord): void;
}

/** A rejection is queued until the messages before it arrive, since those may still be waiting for a week. */
const MAX_QUEUED_REJECTIONS = 4096;
const NO_MESSAGES = { name: "no-messages", severity: "error", needs: "" } as const;

/** Runs every rule while the input is read once. */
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
  private readonly total = { findings: 0 };
  private queued: Rejection[] = [];
  private lastWeek: number | null = null;
  private lastTow: number | null = null;

  /** With `readsPastMistakes`, `store` may hold messages whose CRC fails, so no result may be taken from it. */
  constructor(
    private readonly options: ValidateOptions,
    private readonly readsPastMistakes = false,
  ) {
    const names = RULES.map(({ name }) => name);
    const ignored = listOf(options.ignore).map((name) => choiceOf("the rule to ignore", name, names));
    this.ignored = ignored;
    const wanted = names.filter((name) => !ignored.includes(name));
    this.expected = [...new Set(listOf(options.expect).map((name) => choiceOf("the rule to expect", name, wanted)))];
    const rules = RULES.filter(({ name }) => !ignored.includes(name));
    this.reports = rules.map((rule) => new RuleFindings(rule, this.total));
    const reference = options.against === undefined || ignored.includes("reference") ? undefined : new Reference();
    this.reference = reference;
    this.hooks = rules.map((rule, index) => rule.open(this.reports[index], { ...options, reference }));
    this.hooksByType = Array.from({ length: 64 }, (_, type) =>
      this.hooks.filter(({ frame, types }) => frame && (types?.includes(type) ?? true)),
    );
    this.store = new EopStore(options);
  }

  async run(input: Input, listener?: ValidatorListener): Promise<ValidationResult> {
    await this.reference?.read(this.options.against ?? [], this.options, {
      rejection: (rejection) => this.reportRejection(rejection),
      warning: (warning) => this.reportWarning(warning),
    });
    const referenceWeeks = this.reference?.files.flatMap(({ first, last }) =>
      [first, last].map((time) => Math.floor(time / WEEK)),
    );
    // Without the finding on its coding, a file that no receiver can decode would pass.
    const readsPastMistakes = this.readsPastMistakes && !this.ignored.includes("coding");
    const options = { ...this.options, referenceWeeks, readsPastMistakes };
    const sources = await inOrderOfStart(sourcesOf(input), options);
    for await (const items of readInput(sources, { ...options, checksCoding: true }))
      for (const item of items) this.add(item, listener);
    return this.buildResult();
  }

  private add(item: InputItem, listener?: ValidatorListener): void {
    if (item.kind === "frame") {
      const before = this.total.findings;
      const channel = this.addFrame(item);
      listener?.frame(item, channel, this.total.findings > before);
    } else if (item.kind === "EOP" || item.kind === "STO") {
      this.store.addRecord(item);
      listener?.record?.(item);
    } else if (item.kind === "rejection") this.addRejection(item.rejection);
    else if (item.kind === "warning") this.reportWarning(item.warning);
    else if (item.kind === "end-of-file") {
      this.channels.nextFile();
      this.reportRejections(this.queued.length);
      this.lastWeek = this.lastTow = null;
      for (const hooks of this.hooks) hooks.file?.(item.summary);
      this.summaries.push(item.summary);
    }
  }

  private addFrame(frame: Frame): Channel {
    if (this.queued.length > 0)
      this.reportRejections(countUpTo(this.queued, 0, ({ unit, at }) => (unit === frame.unit ? at - frame.at : 0)));
    const channel = this.channels.advance(frame);
    for (const hooks of this.hooksByType[frame.type]) hooks.frame?.(frame, channel);
    const set = this.watcher.add(frame);
    if (set) for (const hooks of this.hooks) hooks.dataSet?.(set, frame, channel);
    this.store.addFrame(frame);
    this.lastWeek = frame.week;
    this.lastTow = frame.tow;
    return channel;
  }

  private reportWarning(warning: LocatedWarning): void {
    for (const hooks of this.hooks) hooks.warning?.(warning);
  }

  private addRejection(rejection: Rejection): void {
    if (this.queued.push(rejection) > MAX_QUEUED_REJECTIONS) this.reportRejections(this.queued.length);
  }

  private reportRejections(count: number): void {
    for (const rejection of this.queued.splice(0, count)) this.reportRejection(rejection);
  }

  /** If the container gives no time for the rejection, the time of the last valid message is used. */
  private reportRejection(rejection: Rejection): void {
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

  private buildResult(): ValidationResult {
    const broadcast = broadcastOf(this.store);
    for (const hooks of this.hooks) hooks.end?.(broadcast);
    const { ignored, expected, summaries } = this;
    const { strict = false } = this.options;
    const messages = summaries.reduce((sum, summary) => sum + summary.messages, 0);
    const empty = new RuleFindings(NO_MESSAGES);
    for (const summary of summaries) {
      if (summary.messages > 0 || (messages > 0 && isCompanionFile(summary))) continue;
      const { file, problem, coding } = summary;
      const cause = coding && !ignored.includes("coding") ? "see the finding on its coding" : problem;
      const severity = messages === 0 ? "error" : "warning";
      const found = `no CNAV message (${cause})`;
      empty.fault(`empty ${file}`, fileSubject(file), () => [found, "at least one"], { severity });
    }
    for (const { file, problem } of this.reference?.filesWithoutRecords ?? []) {
      const found = `no record to check against (${problem ?? "it has no GPS or QZSS ephemeris in RINEX"})`;
      empty.warn(`against ${file}`, fileSubject(file), () => [found, "a RINEX navigation file"]);
    }
    const all = [empty, ...this.reports].flatMap((report) => report.findings);
    const errors = all.filter(({ severity }) => severity === "error");
    const missing = expected.filter((name) => !all.some(({ rule }) => rule === name));
    // An injected coding mistake may leave no message, so expecting `coding` also allows `no-messages`.
    const allowed = expected.includes("coding") ? [...expected, NO_MESSAGES.name] : expected;
    const records = summaries.reduce((sum, summary) => sum + recordsIn(summary), 0);
    const failing = (strict ? all : errors).filter(({ rule }) => !allowed.includes(rule));
    const unchecked = this.reports.filter(({ checked }) => !checked);
    return {
      ok: summaries.length > 0 && missing.length === 0 && failing.length === 0,
      strict,
      messages,
      ...(records > 0 && { records }),
      ...(this.reference && { reference: this.reference.figures }),
      findings: [...errors, ...all.filter(({ severity }) => severity === "warning")],
      checked: this.reports.filter(({ checked }) => checked).map(({ rule }) => rule.name),
      unchecked: [
        ...unchecked.map(({ rule }) => ({ rule: rule.name, reason: `needs ${rule.needs}` })),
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
export async function validate(input: Input, options: ValidateOptions = {}): Promise<ValidationResult> {
  return new Validator(checkedReadOptions(options), true).run(input);
}
