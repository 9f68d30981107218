import type { IersTable } from "../eop/iers.js";
import { frameOf, type Loose } from "../messages/encode.js";
import type { Frame } from "../messages/frame.js";
import type { MessageFields } from "../messages/records.js";
import { periodOf, requireSatellite, type Satellite } from "../messages/satellite.js";
import { delaysAndIonosphere } from "../messages/tables.js";
import { fromSeconds, WEEK } from "../time/gps-time.js";
import { isNearLeap, leapEnd } from "../time/utc.js";
import { MessageWriter } from "../writers/message-writer.js";
import type { OutputFormat, WriteOptions } from "../writers/writer.js";
import { FAULTS, type Fault, FROM_THE_START } from "./faults.js";
import { nominalOrbit } from "./orbit.js";
import { type CheckedScenario, checkScenario, type Scenario, scenarioError } from "./scenario.js";
import { planUploads, type Upload } from "./uploads.js";
import { World } from "./world.js";

export interface SimulateOptions extends Omit<WriteOptions, "noise"> {
  /** Default "hex". */
  to?: OutputFormat;
  /** The table that the scenario's `eop.finals` names. */
  iers?: IersTable;
}

/** As on air. Data changes only where a type 10 starts. */
const SCHEDULE = [10, 11, 30, 33, 10, 11, 30, 32];
const CYCLE = 4;
const DATA_SET_SECONDS = 7200;
const NO_DELAYS = Object.fromEntries(Object.keys(delaysAndIonosphere).map((name) => [name, 0]));
/** A fault needs this many good messages before it, and this many in all from it on, to be seen for what it is. */
const [LEAD_IN, RUN_OUT] = [10, 20];

interface Planted {
  readonly fault: Fault;
  readonly satellite: Satellite;
  readonly from: number;
  spent: boolean;
}

function planFaults(scenario: CheckedScenario, world: World, uploads: (satellite: Satellite) => Upload[]): Planted[] {
  const period = periodOf(scenario.signal);
  return scenario.faults.map(({ rule, at, sat = scenario.satellites[0] }, index) => {
    const fault: Fault = FAULTS[rule];
    const refuse = (key: string, problem: string): Error => scenarioError(`faults[${index}].${key}`, problem);
    const satellite = requireSatellite(sat);
    if (!scenario.satellites.map(requireSatellite).includes(satellite))
      throw refuse("sat", "it is not among the satellites");
    const [earliest, latest] = FROM_THE_START.includes(rule)
      ? [0, 0]
      : [LEAD_IN * period, scenario.duration - RUN_OUT * period];
    if (latest < earliest)
      throw scenarioError("duration", `a ${rule} fault needs at least ${(LEAD_IN + RUN_OUT) * period} s to show`);
    if (at !== undefined && (at < earliest || at > latest))
      throw refuse("at", `expected ${earliest} to ${latest}, for the fault to show`);
    const from = world.start + (at ?? earliest);
    const { leap } = world;
    const met = {
      near: isNearLeap(leap, from) && isNearLeap(leap, from + RUN_OUT * period),
      ahead: from + RUN_OUT * period < leapEnd(leap),
      behind: uploads(satellite).some(
        ({ predicted, from }) => predicted > leapEnd(leap) && from < world.end - LEAD_IN * period,
      ),
    };
    if (fault.needs && (leap.before === leap.after || !met[fault.needs])) {
      const which = { near: "within 7 days", ahead: "still ahead", behind: "and an upload after it" }[fault.needs];
      throw refuse("rule", `${rule} needs a leap second ${which}`);
    }
    return { fault, satellite, from: earliest === 0 ? 0 : from, spent: false };
  });
}

/** Everything that a satellite has to say in the cycle that begins at `cycleStart`; each type takes its own fields. */
function dataOf(satellite: Satellite, upload: Upload, cycleStart: number): Loose {
  const orbit = nominalOrbit(satellite, cycleStart - (cycleStart % DATA_SET_SECONDS) + 0.75 * DATA_SET_SECONDS);
  const tOp = upload.predicted % WEEK;
  const wnOp = Math.floor(upload.predicted / WEEK) % 256;
  return {
    ...NO_DELAYS,
    ...orbit,
    ...upload.eop,
    ...upload.utc,
    tOp,
    wnOp,
    tOc: orbit.tOe,
    sat: satellite.name,
    prn: satellite.number,
  };
}

function* broadcast(
  scenario: CheckedScenario,
  world: World,
  uploadsOf: (satellite: Satellite) => Upload[],
  planted: Planted[],
): Generator<Frame> {
  const { signal, convention } = scenario;
  const period = periodOf(signal);
  const satellites = [...new Set(scenario.satellites.map(requireSatellite))];
  const data = new Map<Satellite, Loose>();
  const first = Math.floor(world.start / period);
  for (let slot = first; slot < first + Math.floor(scenario.duration / period); slot++) {
    const end = fromSeconds((slot + 1) * period);
    for (const satellite of satellites) {
      if (slot % CYCLE === 0 || slot === first) {
        const cycleStart = (slot - (slot % CYCLE)) * period;
        const upload = uploadsOf(satellite).findLast(({ from }) => from <= Math.max(cycleStart, world.start)) as Upload;
        data.set(satellite, {
          ...dataOf(satellite, upload, cycleStart),
          signal,
          convention,
          wn: Math.floor(cycleStart / WEEK),
        });
      }
      const fields = Object.assign(Object.create(data.get(satellite) as Loose), end, {
        type: SCHEDULE[slot % SCHEDULE.length],
      });
      const effects = planted.map((each) => {
        const { fault, from } = each;
        if (
          each.spent ||
          each.satellite !== satellite ||
          slot * period < from ||
          (fault.type ?? fields.type) !== fields.type
        )
          return null;
        each.spent = fault.once === true;
        const effect = fault.plant(fields, { period, leap: world.leap });
        return typeof effect === "string" ? effect : Object.assign(fields, effect);
      });
      if (effects.includes("drop")) continue;
      const frame = frameOf(fields as MessageFields);
      frame.logSeconds = end.tow;
      if (effects.includes("corrupt")) frame.bytes[20] ^= 0x10;
      yield frame;
    }
  }
}

/** The bytes of a conforming broadcast, a message at a time. Throws `UsageError` at once, naming the key, for a bad scenario. */
export function simulate(scenario: Scenario, options: SimulateOptions = {}): Iterable<Uint8Array> {
  const checked = checkScenario(scenario);
  const world = new World(checked, options.iers);
  const uploads = { gps: planUploads(checked, world, "gps"), qzss: planUploads(checked, world, "qzss") };
  const uploadsOf = ({ system }: Satellite): Upload[] => uploads[system];
  const planted = planFaults(checked, world, uploadsOf);
  const writer = new MessageWriter(options.to ?? "hex", { ...options, noise: checked.noise });
  return (function* (): Generator<Uint8Array> {
    for (const frame of broadcast(checked, world, uploadsOf, planted)) yield writer.writeFrame(frame);
    yield writer.end();
  })();
}
