// Plans a broadcast from RINEX records and a scenario. Times are in seconds since the GPS epoch.

import type { IersTable } from "../../iers/table.js";
import type { Satellite, System } from "../../messages/satellite.js";
import type { Navigation } from "../../navigation/navigation.js";
import { DAY, WEEK } from "../../time/gps-time.js";
import { roughSeconds } from "../../time/parse-time.js";
import { isNearLeap, type LeapSecond, leapEnd, leapSecondsAt } from "../../time/utc.js";
import { DataError } from "../../util/errors.js";
import type { Broadcast, Span } from "../broadcast.js";
import { type CheckedNavigationScenario, scenarioError } from "../scenario.js";
import { checkLeapDirection, leapOf, parseStart, startSeconds, TruthModel } from "../truth-model.js";
import { planUploads } from "../uploads.js";
import { Coverage, formatTime } from "./coverage.js";
import { coveredUntil } from "./cutovers.js";
import { type EopUpload, eopOfFiles, leapOfFiles } from "./eop-uploads.js";
import { RinexSource } from "./rinex-source.js";
import { SystemData } from "./system-data.js";

const SYSTEM_NAMES = { gps: "GPS", qzss: "QZSS" };

/** The scenario's leap second and count replace the file's. `shift` is the change in GPS-UTC. */
function chooseLeap(scenario: CheckedNavigationScenario, ofFiles: LeapSecond, time: number) {
  const { leap, leapSeconds } = scenario;
  if (!leap && leapSeconds === undefined) return { leap: ofFiles, shift: 0 };
  const { day } = leapOf({ leap, leapSeconds: 0 }, time);
  const count = leapSecondsAt(ofFiles, leap ? Math.min(time, (day - 1) * DAY) : time);
  return { leap: leapOf({ leap, leapSeconds: leapSeconds ?? count }, time), shift: (leapSeconds ?? count) - count };
}

/** The scenario's Earth orientation, or else the file's, or else the table's. */
function chooseEop(
  scenario: CheckedNavigationScenario,
  ofFiles: EopUpload[],
  iers: IersTable | undefined,
  span: Span,
  system: System,
): EopUpload[] {
  const eop = scenario.eop ?? (iers && ofFiles.length === 0 ? { finals: "" } : undefined);
  if (eop) {
    const last = span.end + DAY;
    if (
      !scenario.eop &&
      [span.start, last].some((time) => !iers?.atDay({ day: Math.floor(time / DAY), second: time % DAY }))
    )
      throw new DataError(`the IERS table doesn't cover ${formatTime(span.start)} to ${formatTime(last)}`);
    const truth = new TruthModel(eop, span, iers);
    return planUploads({ ...scenario, convention: "ut1-utc" }, truth, system).map(({ from, eop: values, utc }) => ({
      sent: from,
      epoch: utc.wnOt * WEEK + utc.tOt,
      values,
      deltaTLs: utc.deltaTLs,
    }));
  }
  if (scenario.uploads.length > 0) throw scenarioError("uploads", "they need eop, since the file has its own uploads");
  const { leap, start, end } = span;
  if (!scenario.leap || ![start, end].some((time) => isNearLeap(leap, time))) return ofFiles;
  if (ofFiles.length === 0 && system === "qzss") throw scenarioError("leap", "it needs eop, since the file has none");
  for (const { values, epoch, deltaTLs } of ofFiles) {
    const atLeap = values.deltaUt1 + (values.deltaUt1Dot * (leapEnd(leap) - epoch)) / DAY;
    checkLeapDirection(leap, atLeap + leap.before - deltaTLs, "the file");
  }
  return ofFiles;
}

function describeMissing(system: System, data: SystemData, hasUtc: boolean): string[] {
  const name = SYSTEM_NAMES[system];
  const withoutAlmanac = [...data.withoutAlmanac].join(" ");
  return [
    data.eop.items.length === 0 && `${name} EOP (type 32 is ${system === "gps" ? "left out" : "zero"})`,
    data.utc.items.length === 0 && !hasUtc && `${name} UTC parameters (A0, A1 and A2 are zero)`,
    data.ionospheres.wide.items.length === 0 && `the ${name} ionosphere (zero)`,
    system === "qzss" && data.ionospheres.japan.items.length === 0 && "the Japan area's ionosphere (no type 61)",
    withoutAlmanac !== "" && `an ephemeris of ${withoutAlmanac} that fits a midi almanac (left out)`,
  ].filter((text) => text !== false);
}

export function rinexBroadcast(
  scenario: CheckedNavigationScenario,
  navigation: Navigation,
  iers: IersTable | undefined,
): Broadcast {
  const coverage = new Coverage(navigation, scenario.satellites);
  const given = scenario.start === undefined ? undefined : parseStart(scenario.start);
  const roughStart = given ? roughSeconds(given) : coverage.defaultStart(scenario.duration);
  const { leap, shift } = chooseLeap(scenario, leapOfFiles(navigation, roughStart), roughStart);
  const start = given ? startSeconds(given, leap) : roughStart;
  const span = { start, end: start + scenario.duration, leap };
  const satellites = coverage.satellitesFor(start, span.end);
  const sources = new Map<Satellite, RinexSource>();
  const missing: string[] = [];
  const [withLegacy, endingEarly]: string[][] = [[], []];
  const shared = new Map<System, SystemData>();
  for (const satellite of satellites) {
    const { system, name } = satellite;
    let data = shared.get(system);
    if (!data) {
      const eop = chooseEop(scenario, eopOfFiles(navigation, system, span, shift), iers, span, system);
      const { convention, utc } = scenario;
      data = new SystemData(system, { navigation, coverage, span, convention, utc, eop });
      shared.set(system, data);
      missing.push(...describeMissing(system, data, utc !== undefined));
    }
    const end = Math.min(coveredUntil(coverage.planOf(satellite), start), span.end);
    const plan = coverage.planOf(satellite).filter(({ from, until }) => until > start && from < end);
    if (plan.some(({ set }) => set.isLegacy)) withLegacy.push(name);
    if (end < span.end) endingEarly.push(`${name} from ${formatTime(end)}`);
    sources.set(satellite, new RinexSource(satellite, plan, data, leap, coverage.name));
  }
  if (withLegacy.length > 0) {
    const which = withLegacy.length === satellites.length ? "" : ` of ${withLegacy.join(" ")}`;
    missing.push(`CNAV ephemerides${which} (legacy ones fill in, with ISCs of zero and nominal accuracy)`);
  }
  if (endingEarly.length > 0) missing.push(`data sets of ${endingEarly.join(", ")} (nothing is sent from then on)`);
  return { span, sources, missing: missing.length > 0 ? `${coverage.name} lacks ${missing.join("; ")}` : undefined };
}
