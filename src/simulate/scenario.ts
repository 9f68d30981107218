import * as v from "valibot";
import { parseSatellite } from "../messages/satellite.js";
import { DAY } from "../time/gps-time.js";
import { UsageError } from "../util/errors.js";
import { printable } from "../util/text.js";
import { FAULT_NAMES } from "./faults.js";

function between(min: number, max: number, unit = "") {
  const message = `expected a number from ${min} to ${max}${unit && ` ${unit}`}`;
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

const satellite = v.pipe(
  v.string(),
  v.check((text) => (parseSatellite(text)?.number ?? 0) > 0, "expected a satellite such as G24 or J03"),
);
const offset = between(-3 * DAY, 366 * DAY, "seconds after the start");

const schema = v.strictObject({
  version: v.optional(v.literal(1), 1),
  description: v.optional(v.string()),
  navigation: v.optional(v.string()),
  start: v.string(),
  duration: between(96, 366 * DAY, "seconds"),
  satellites: v.optional(v.pipe(v.array(satellite), v.minLength(1), v.maxLength(126)), ["G01"]),
  signal: v.optional(v.picklist(["L5", "L2C"]), "L5"),
  convention: v.optional(v.picklist(["ut1-utc", "ut1-gps"]), "ut1-utc"),
  leapSeconds: v.pipe(between(10, 39, "seconds"), v.integer()),
  leap: v.optional(
    v.strictObject({
      date: v.pipe(v.string(), v.isoDate("expected a date written as 2016-12-31")),
      step: v.optional(v.picklist([1, -1]), 1),
    }),
  ),
  eop: v.strictObject({
    finals: v.optional(v.string()),
    ut1MinusUtc: v.optional(between(-5, 5, "seconds")),
    ut1Rate: v.optional(between(-0.007, 0.007, "seconds a day")),
    xp: v.optional(between(-0.9, 0.9, "arcseconds")),
    xpRate: v.optional(between(-0.007, 0.007, "arcseconds a day")),
    yp: v.optional(between(-0.9, 0.9, "arcseconds")),
    ypRate: v.optional(between(-0.007, 0.007, "arcseconds a day")),
  }),
  utc: v.optional(
    v.strictObject({ a0: v.optional(between(-5e-7, 5e-7, "seconds"), 0), a1: v.optional(between(-1e-12, 1e-12), 0) }),
    {},
  ),
  uploads: v.optional(
    v.pipe(
      v.array(
        v.strictObject({
          at: offset,
          ut1Error: v.optional(between(-0.004, 0.004, "seconds"), 0),
          xpError: v.optional(between(-0.015, 0.015, "arcseconds"), 0),
          ypError: v.optional(between(-0.015, 0.015, "arcseconds"), 0),
        }),
      ),
      v.maxLength(10_000),
    ),
    [],
  ),
  faults: v.optional(
    v.pipe(
      v.array(v.strictObject({ rule: v.picklist(FAULT_NAMES), at: v.optional(offset), sat: v.optional(satellite) })),
      v.maxLength(1000),
    ),
    [],
  ),
  noise: v.optional(
    v.strictObject({ ebN0: between(-20, 60, "dB"), seed: v.optional(v.pipe(between(0, 2 ** 32 - 1), v.integer()), 1) }),
  ),
});

/** With RINEX records, the keys that they supply are optional. */
const navigationSchema = v.strictObject({
  ...schema.entries,
  start: v.optional(schema.entries.start),
  duration: v.optional(between(12, 366 * DAY, "seconds"), 600),
  satellites: v.optional(schema.entries.satellites.wrapped),
  leapSeconds: v.optional(schema.entries.leapSeconds),
  eop: v.optional(schema.entries.eop),
  utc: v.optional(schema.entries.utc.wrapped),
});

/** A broadcast to simulate; docs/simulate.md describes each key. */
export type Scenario = v.InferInput<typeof schema>;
export type CheckedScenario = v.InferOutput<typeof schema>;

export type CheckedNavigationScenario = v.InferOutput<typeof navigationSchema>;

export function scenarioError(key: string, problem: string): UsageError {
  return new UsageError(printable(`scenario key ${key}: ${problem}`.slice(0, 400)));
}

/** Checks the shape and fills in the defaults. Throws `UsageError`, naming the key. */
export function checkScenario(value: unknown): CheckedScenario {
  return check(schema, value);
}

/** Like `checkScenario`, for a scenario that goes with RINEX records. */
export function checkNavigationScenario(value: unknown): CheckedNavigationScenario {
  return check(navigationSchema, value);
}

function check<Output>(shape: v.GenericSchema<unknown, Output>, value: unknown): Output {
  const result = v.safeParse(shape, value);
  if (result.success) return result.output;
  // A misspelt key is reported as both unknown and missing. Report the unknown one, which is what the user wrote.
  const issue = result.issues.find(({ expected }) => expected === "never") ?? result.issues[0];
  const key = (issue.path ?? [])
    .map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${key}`))
    .join("")
    .slice(1);
  if (key === "") throw new UsageError("a scenario is a JSON object");
  if (issue.expected === "never") throw scenarioError(key, "there is no such key");
  if (issue.input === undefined) throw scenarioError(key, "it is missing");
  const received = issue.message.startsWith("expected") ? `, not ${issue.received}` : "";
  throw scenarioError(key, issue.message + received);
}
