import { checkChoice, listOf } from "../arguments.js";
import { EopStore } from "../eop/store.js";
import type { Rejection, SinkListener } from "../formats/sink.js";
import type { IersTable } from "../iers/table.js";
import { inOrderOfStart } from "../input/first-times.js";
import { wantedSatellites } from "../input/options.js";
import { type InputOptions, readToEnd } from "../input/read-files.js";
import { type Input, sourcesOf } from "../input/sources.js";
import type { FileSummary } from "../input/summary.js";
import type { Frame } from "../messages/frame.js";
import { parseSatellite } from "../messages/satellite.js";
import { broadcastOf } from "./broadcast.js";
import { Channels } from "./channel.js";
import { type Finding, RuleFindings } from "./findings.js";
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
}

/** The verdict on a broadcast, and its grounds. */
export interface Validation {
  readonly ok: boolean;
  readonly strict: boolean;
  readonly messages: number;
  /** Errors first. */
  readonly findings: Finding[];
  /** The rules that the data gave something to check. */
  readonly checked: string[];
  readonly unchecked: { readonly rule: string; readonly reason: string }[];
  /** With `expect`: those rules, and the ones among them that have no finding. */
  readonly expected?: string[];
  readonly missing?: string[];
}

const NO_MESSAGES = { name: "no-messages", severity: "error", needs: "" } as const;

/** Runs every rule over what one pass through the input gives. */
export class Validator {
  readonly store: EopStore;
  private readonly reports: RuleFindings[];
  private readonly hooks: Hooks[];
  private readonly hooksByType: Hooks[][];
  private readonly channels = new Channels();

  private lastWeek: number | null = null;
  private lastTow: number | null = null;

  constructor(private readonly options: ValidateOptions) {
    const names = RULES.map(({ name }) => name);
    const ignored = listOf(options.ignore);
    for (const name of ignored) checkChoice("the rule to ignore", name, names);
    const wanted = names.filter((name) => !ignored.includes(name));
    for (const name of listOf(options.expect)) checkChoice("the rule to expect", name, wanted);
    const rules = RULES.filter(({ name }) => !ignored.includes(name));
    this.reports = rules.map((rule) => new RuleFindings(rule));
    this.hooks = rules.map((rule, index) => rule.open(this.reports[index], options));
    this.hooksByType = Array.from({ length: 64 }, (_, type) =>
      this.hooks.filter(({ frame, types }) => frame && (types?.includes(type) ?? true)),
    );
    this.store = new EopStore(options);
  }

  /** Reads the input, which `listener` also sees. */
  async run(input: Input, listener?: SinkListener): Promise<Validation> {
    const onFile = (summary: FileSummary): void => {
      this.channels.nextFile();

      this.lastWeek = this.lastTow = null;
      this.options.onFile?.(summary);
    };
    const onWarning = (text: string, file: string, kind: string): void => {
      this.options.onWarning?.(text, file, kind);
      if (kind === "unread")
        this.addRejection({
          file,
          unit: "byte",
          at: 0,
          cause: text,
          count: 1,
          fault: "container",
          sat: null,
          week: null,
          tow: null,
        });
    };
    const summaries = await readToEnd(
      await inOrderOfStart(sourcesOf(input), this.options),
      { ...this.options, onFile, onWarning },
      {
        frame: (frame) => {
          this.addFrame(frame);
          listener?.frame(frame);
        },
        record: (record) => {
          this.store.addRecord(record);
          listener?.record?.(record);
        },
        rejection: (rejection) => this.addRejection(rejection),
      },
    );
    return this.conclude(summaries);
  }

  private addFrame(frame: Frame): void {
    const channel = this.channels.advance(frame);
    for (const hooks of this.hooksByType[frame.type]) hooks.frame?.(frame, channel);
    this.store.addFrame(frame);
    this.lastWeek = frame.week;
    this.lastTow = frame.tow;
  }

  /** Without a container's time, that of the last good message is the nearest there is. */
  private addRejection(rejection: Rejection): void {
    const { file, unit, at, sat } = rejection;
    const satellite = sat === null ? null : parseSatellite(sat);
    if (satellite && wantedSatellites(this.options)?.has(satellite) === false) return;
    const subject = {
      satellite,
      week: rejection.week ?? this.lastWeek,
      tow: rejection.tow ?? this.lastTow,
      place: { file, unit, at },
    };
    for (const hooks of this.hooks) hooks.rejection?.(rejection, subject);
  }

  private conclude(summaries: readonly FileSummary[]): Validation {
    const broadcast = broadcastOf(this.store);
    for (const hooks of this.hooks) hooks.end?.(broadcast);
    const [strict, ignore] = [this.options.strict ?? false, listOf(this.options.ignore)];
    const messages = summaries.reduce((sum, summary) => sum + summary.messages, 0);
    const empty = new RuleFindings(NO_MESSAGES);
    for (const { file, problem } of summaries.filter((summary) => summary.messages === 0)) {
      const subject = { satellite: null, week: null, tow: null, place: { file, unit: "byte", at: 0 } } as const;
      empty.fault(`empty ${file}`, subject, () => [`no CNAV message (${problem})`, "some"], {
        severity: messages === 0 ? "error" : "warning",
      });
    }
    const all = [empty, ...this.reports].flatMap((report) => report.findings);
    const errors = all.filter(({ severity }) => severity === "error");
    const expected = [...new Set(listOf(this.options.expect))];
    const missing = expected.filter((name) => !all.some(({ rule }) => rule === name));
    return {
      ok: messages > 0 && missing.length === 0 && (strict ? all : errors).every(({ rule }) => expected.includes(rule)),
      strict,
      messages,
      findings: [...errors, ...all.filter(({ severity }) => severity === "warning")],
      checked: this.reports.filter(({ checked }) => checked).map(({ rule }) => rule.name),
      unchecked: [
        ...this.reports
          .filter(({ checked }) => !checked)
          .map(({ rule }) => ({ rule: rule.name, reason: `needs ${rule.needs}` })),
        ...[...new Set(ignore)].map((rule) => ({ rule, reason: "ignored" })),
      ],
      ...(expected.length > 0 && { expected, missing }),
    };
  }
}

/** Checks a broadcast against every rule, in one pass. */
export async function validate(input: Input, options: ValidateOptions = {}): Promise<Validation> {
  return new Validator(options).run(input);
}
