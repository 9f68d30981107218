import type { OutputFormat } from "../formats/all.js";
import type { WriteOptions } from "../formats/format.js";
import { MessageWriter } from "../formats/message-writer.js";
import type { IersTable } from "../iers/table.js";
import { maxUt1MinusUtc } from "../messages/convention.js";
import { LAST_QZSS_NUMBER, periodOf, requireSatellite, type Satellite } from "../messages/satellite.js";
import { DAY } from "../time/gps-time.js";
import { BUILT_IN_LIST, listedCount } from "../time/leap-list.js";
import { leapSecondsAt } from "../time/utc.js";
import { scheduleFaults } from "./fault-schedule.js";
import { type CheckedScenario, checkScenario, type Scenario } from "./scenario.js";
import { Transmitter } from "./transmitter.js";
import { TruthModel } from "./truth-model.js";
import { planUploads, type Upload } from "./uploads.js";

/** How to write a simulated broadcast. */
export interface SimulateOptions extends Omit<WriteOptions, "noise"> {
  /** Default "hex". */
  to?: OutputFormat;
  /** The table that the scenario's `eop.finals` names. */
  iers?: IersTable;
}

/** Warns of a GPS-UTC or a QZSS satellite that does not exist. Both are allowed, but `validate` will report them. */
function warnIfUnrealistic(scenario: CheckedScenario, { leap, start }: TruthModel, options: SimulateOptions): void {
  const count = leapSecondsAt(leap, start);
  const listed = listedCount(BUILT_IN_LIST, Math.floor((start - count) / DAY));
  if (Math.abs(count - listed) > 1)
    options.onWarning?.(`GPS-UTC was ${listed} s at the scenario's start, not ${count} s`, "unreal-scenario");
  const unreal = scenario.satellites
    .map(requireSatellite)
    .find(({ system, number }) => system === "qzss" && number > LAST_QZSS_NUMBER);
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

/**
 * Generates the bytes of a broadcast that conforms to the specification, one message at a time.
 * Throws `UsageError` immediately, naming the key, if the scenario is invalid.
 * @example (await validate(simulate({ start: "2400:0", duration: 600, leapSeconds: 18, eop: { ut1MinusUtc: 0.1 } }))).ok; // true
 */
export function simulate(scenario: Scenario, options: SimulateOptions = {}): Generator<Uint8Array> {
  const checked = checkScenario(scenario);
  const truth = new TruthModel(checked, options.iers);
  const uploads = { gps: planUploads(checked, truth, "gps"), qzss: planUploads(checked, truth, "qzss") };
  const uploadsOf = ({ system }: Satellite): Upload[] => uploads[system];
  const faults = scheduleFaults(checked, truth, uploadsOf);
  const transmitters = [...new Set(checked.satellites.map(requireSatellite))].map((satellite) => {
    const ownFaults = faults.filter((fault) => fault.satellite === satellite);
    return new Transmitter(satellite, checked, truth, uploadsOf(satellite), ownFaults);
  });
  warnIfUnrealistic(checked, truth, options);
  warnIfPastLimit(checked, checked.satellites.map(requireSatellite).flatMap(uploadsOf), truth.start, options);
  const writer = new MessageWriter(options.to ?? "hex", { ...options, noise: checked.noise });
  const period = periodOf(checked.signal);
  return (function* (): Generator<Uint8Array> {
    for (let elapsed = 0; elapsed + period <= checked.duration; elapsed += period) {
      for (const transmitter of transmitters) {
        const frame = transmitter.send(Math.floor(truth.start / period) * period + elapsed);
        if (frame) yield writer.writeFrame(frame);
      }
    }
    yield writer.end();
  })();
}
