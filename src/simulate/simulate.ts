import type { IersTable } from "../eop/iers.js";
import { periodOf, requireSatellite, type Satellite } from "../messages/satellite.js";
import { MessageWriter } from "../writers/message-writer.js";
import type { OutputFormat, WriteOptions } from "../writers/writer.js";
import { planFaults } from "./plant.js";
import { checkScenario, type Scenario } from "./scenario.js";
import { Transmitter } from "./transmitter.js";
import { planUploads, type Upload } from "./uploads.js";
import { World } from "./world.js";

export interface SimulateOptions extends Omit<WriteOptions, "noise"> {
  /** Default "hex". */
  to?: OutputFormat;
  /** The table that the scenario's `eop.finals` names. */
  iers?: IersTable;
}

/**
 * The bytes of a conforming broadcast, a message at a time.
 * Throws `UsageError` at once, naming the key, for a bad scenario.
 */
export function simulate(scenario: Scenario, options: SimulateOptions = {}): Generator<Uint8Array> {
  const checked = checkScenario(scenario);
  const world = new World(checked, options.iers);
  const uploads = { gps: planUploads(checked, world, "gps"), qzss: planUploads(checked, world, "qzss") };
  const uploadsOf = ({ system }: Satellite): Upload[] => uploads[system];
  const planted = planFaults(checked, world, uploadsOf);
  const transmitters = [...new Set(checked.satellites.map(requireSatellite))].map(
    (satellite) =>
      new Transmitter(
        satellite,
        checked,
        world,
        uploadsOf(satellite),
        planted.filter((each) => each.satellite === satellite),
      ),
  );
  const writer = new MessageWriter(options.to ?? "hex", { ...options, noise: checked.noise });
  const period = periodOf(checked.signal);
  return (function* (): Generator<Uint8Array> {
    for (let elapsed = 0; elapsed + period <= checked.duration; elapsed += period) {
      for (const transmitter of transmitters) {
        const frame = transmitter.send(Math.floor(world.start / period) * period + elapsed);
        if (frame) yield writer.writeFrame(frame);
      }
    }
    yield writer.end();
  })();
}
