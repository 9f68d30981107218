import type { OutputFormat } from "../formats/all.js";
import type { WriteOptions } from "../formats/format.js";
import { MessageWriter } from "../formats/message-writer.js";
import type { IersTable } from "../iers/table.js";
import { maxUt1MinusUtc } from "../messages/convention.js";
import { LAST_QZSS_NUMBER, periodOf, requireSatellite } from "../messages/satellite.js";
import { Navigation } from "../navigation/navigation.js";
import { DAY } from "../time/gps-time.js";
import { BUILT_IN_LIST, listedCount } from "../time/leap-list.js";
import { leapSecondsAt } from "../time/utc.js";
import { wrongTypeError } from "../util/arguments.js";
import type { Broadcast } from "./broadcast.js";
import { scheduleFaults } from "./fault-schedule.js";
import { NominalSource } from "./nominal-source.js";
import { rinexBroadcast } from "./rinex/rinex-broadcast.js";
import {
  type CheckedNavigationScenario,
  type CheckedScenario,
  checkNavigationScenario,
  checkScenario,
  type Scenario,
  scenarioError,
} from "./scenario.js";
import { Transmitter } from "./transmitter.js";
import { spanOf, TruthModel } from "./truth-model.js";
import { planUploads, type Upload } from "./uploads.js";

/** How to write a simulated broadcast. */
export interface SimulateOptions extends Omit<WriteOptions, "noise"> {
  /** Default "hex". */
  to?: OutputFormat;
  /** The table that the scenario's `eop.finals` names. It also supplies EOP if `navigation` has none. */
  iers?: IersTable;
  /** The records to broadcast, from `readNavigation`. */
  navigation?: Navigation;
}

/** Warns of a GPS-UTC or a QZSS satellite that does not exist. Both are allowed, but `validate` will report them. */
function warnIfUnrealistic({ span: { leap, start }, sources }: Broadcast, options: SimulateOptions): void {
  const count = leapSecondsAt(leap, start);
  const listed = listedCount(BUILT_IN_LIST, Math.floor((start - count) / DAY));
  if (Math.abs(count - listed) > 1)
    options.onWarning?.(`GPS-UTC was ${listed} s at the scenario's start, not ${count} s`, "unreal-scenario");
  const unreal = [...sources.keys()].find(({ system, number }) => system === "qzss" && number > LAST_QZSS_NUMBER);
  if (unreal) options.onWarning?.(`QZSS has J01 to J10; ${unreal.name} does not exist`, "unreal-scenario");
}

/** An upload gives UT1 at its epoch, up to two days ahead, so it can pass the limit although the scenario doesn't. */
function warnIfPastLimit(
  { convention }: CheckedScenario,
  uploads: Upload[],
  start: number,
  options: SimulateOptions,
): void {
  for (const { from, eop, utc } of uploads) {
    const ut1MinusUtc = eop.deltaUt1 + (convention === "ut1-gps" ? utc.deltaTLs : 0);
    const limit = maxUt1MinusUtc(Math.max(from, start));
    if (Math.abs(ut1MinusUtc) <= limit) continue;
    const problem = `an upload has UT1-UTC of ${ut1MinusUtc.toFixed(3)} s; past ${limit} s its convention can't be detected`;
    options.onWarning?.(problem, "unreal-scenario");
    return;
  }
}

function nominalBroadcast(scenario: CheckedScenario, options: SimulateOptions): Broadcast {
  const span = spanOf(scenario);
  const truth = new TruthModel(scenario.eop, span, options.iers);
  const uploads = { gps: planUploads(scenario, truth, "gps"), qzss: planUploads(scenario, truth, "qzss") };
  const satellites = scenario.satellites.map(requireSatellite);
  warnIfPastLimit(
    scenario,
    satellites.flatMap(({ system }) => uploads[system]),
    span.start,
    options,
  );
  const sources = new Map(satellites.map((each) => [each, new NominalSource(each, uploads[each.system], span.start)]));
  return { span, sources };
}

function plan(scenario: Partial<Scenario>, options: SimulateOptions): [CheckedNavigationScenario, Broadcast] {
  const { navigation, iers } = options;
  if (navigation === undefined) {
    if (scenario?.navigation !== undefined)
      throw scenarioError("navigation", "pass its records as the navigation option");
    const checked = checkScenario(scenario);
    return [checked, nominalBroadcast(checked, options)];
  }
  if (!(navigation instanceof Navigation)) throw wrongTypeError("navigation from await readNavigation()", navigation);
  const checked = checkNavigationScenario(scenario);
  return [checked, rinexBroadcast(checked, navigation, iers)];
}

/** Generates the broadcast of RINEX records. Throws `DataError` immediately if they don't cover the scenario. */
export function simulate(
  scenario: Partial<Scenario>,
  options: SimulateOptions & { navigation: Navigation },
): Generator<Uint8Array>;
/**
 * Generates the bytes of a broadcast that conforms to the specification, one message at a time.
 * Throws `UsageError` immediately, naming the key, if the scenario is invalid.
 * @example (await validate(simulate({ start: "2400:0", duration: 600, leapSeconds: 18, eop: { ut1MinusUtc: 0.1 } }))).ok; // true
 */
export function simulate(scenario: Scenario, options?: SimulateOptions): Generator<Uint8Array>;
export function simulate(scenario: Partial<Scenario>, options: SimulateOptions = {}): Generator<Uint8Array> {
  const [checked, broadcast] = plan(scenario, options);
  const { span, sources, missing } = broadcast;
  const faults = scheduleFaults(checked, broadcast);
  const transmitters = [...sources].map(([satellite, source]) => {
    const ownFaults = faults.filter((fault) => fault.satellite === satellite);
    return new Transmitter(satellite, checked, span, source, ownFaults);
  });
  warnIfUnrealistic(broadcast, options);
  if (missing) options.onWarning?.(missing, "missing-records");
  const writer = new MessageWriter(options.to ?? "hex", { ...options, noise: checked.noise });
  const period = periodOf(checked.signal);
  return (function* (): Generator<Uint8Array> {
    for (let elapsed = 0; elapsed + period <= checked.duration; elapsed += period) {
      for (const transmitter of transmitters) {
        const frame = transmitter.send(Math.floor(span.start / period) * period + elapsed);
        if (frame) yield writer.writeFrame(frame);
      }
    }
    yield writer.end();
  })();
}
