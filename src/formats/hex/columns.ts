import { FRAME_BITS, FRAME_BYTES, PREAMBLE } from "../../bits/crc24q.js";
import type { Frame } from "../../messages/frame.js";
import {
  L2C_PERIOD,
  parseSatellite,
  QZSS_PRN_OFFSET,
  type Signal,
  type System,
  satelliteOf,
} from "../../messages/satellite.js";
import { wrapWeek } from "../../time/gps-time.js";
import { setStartTime } from "../scanning/start-time.js";
import { SIGNALS_BY_CODE } from "../signal-codes.js";
import type { Sink } from "../sink.js";
import { NOT_CNAV, parseInteger, parseSecond, parseWeek, type Row } from "./row.js";

type Role = "week" | "second" | "satellite" | "signal";
type Cells = Partial<Record<Role, string>>;

const HEADINGS: readonly [Role, RegExp][] = [
  ["week", /^(gps)?(week|wn)(no|number)?$/],
  ["second", /^(gps)?(tow|sow|secs?|seconds?(ofweek)?|timeofweek)s?$/],
  ["satellite", /^(prn|sat|satellite|sv)(id|no|number)?$/],
  ["signal", /^(sig|signal)(id|type|code)?$/],
];
const SIX_COLUMNS: readonly Role[] = ["week", "second", "satellite", "signal"];
const MAX_CNAV_CODES = 64;
const UNKNOWN = /^(-|\?|n\/?a|null|nan)?$/i;
const SATELLITE_NAME = /^(?:[GJRECIS] ?\d{2,3}|[GJ]\d|PRN[ =:]?\d+)$/i;

function signalNamed(cell: string): Signal | null {
  if (/^L5[-_ ]?I?$/i.test(cell)) return "L5";
  return /^(L2(CM?)?|2S)$/i.test(cell) ? "L2C" : null;
}

/** Reads the time, satellite and signal beside a message: by heading, by position, or by matching its header. */
export class ColumnReader {
  private headings: readonly (Role | undefined)[] | null = null;
  private warned = false;
  /** Skydel logs the time of a message's start, not its end. */
  private logsStartTime = false;
  /** Unknown signal codes that have carried a valid message. */
  private readonly cnavCodes = new Set<string>();

  constructor(
    private readonly sink: Sink,
    private readonly system: System | undefined,
  ) {}

  /** Whether a heading has set a column order other than the standard six columns. */
  get reordered(): boolean {
    return this.headings !== null;
  }

  /** Returns whether the row is a heading. */
  readHeading({ cells }: Row): boolean {
    const names = cells
      .map((cell) => cell.toLowerCase().replace(/[([].*|[^a-z]/g, ""))
      .filter((name, at) => name || at > 0);
    const roles = names.map((name) => HEADINGS.find(([, pattern]) => pattern.test(name))?.[0]);
    const found = roles.filter(Boolean).length;
    if (found < 2 && !(found === 1 && names.some((name) => /^(hex|message|data)$/.test(name)))) return false;
    const usual = roles.length === 6 && roles.every((role, at) => !role || role === SIX_COLUMNS[at]);
    const unnamedFirst = cells[0] === "" ? [undefined] : [];
    this.logsStartTime = names.includes("skydelsvid");
    this.headings = usual ? null : [...unnamedFirst, ...roles];
    return true;
  }

  /** Reads the columns of a row whose message is already in the sink's frame. */
  read(row: Row): void {
    this.sink.frame.readHeader();
    const cells = this.byHeading(row) ?? byPosition(row) ?? this.byMatching(row);
    const { signal = "", satellite = "" } = cells;
    const coded = SIGNALS_BY_CODE[parseInteger(signal)];
    const { frame } = this.sink;
    frame.signal = coded?.signal ?? signalNamed(signal);
    const fault = this.setSatellite(satellite, coded?.system) ?? setTime(frame, cells);
    const isUnknownCode = !frame.signal && /^\w+$/.test(signal) && !UNKNOWN.test(signal);
    if (/^[RECIS] ?\d+$/i.test(satellite) || (isUnknownCode && !this.isCnav(signal))) this.sink.other(NOT_CNAV);
    else if (fault) this.sink.reject(fault);
    else {
      // An unknown code means an unknown receiver, which may log either the start or the end of a message.
      if (isUnknownCode) frame.logTimeUncertainty = L2C_PERIOD;
      if (this.logsStartTime) setStartTime(frame, frame.logWeek ?? 0, frame.logSeconds ?? Number.NaN);
      this.sink.offer();
    }
  }

  /** Once a signal code has carried a valid message, a line with that code and a bad CRC counts as damaged. */
  private isCnav(code: string): boolean {
    const { frame, holdsValidMessage } = this.sink;
    if (holdsValidMessage && this.cnavCodes.size < MAX_CNAV_CODES) this.cnavCodes.add(code);
    if (holdsValidMessage) return true;
    return this.cnavCodes.has(code) && frame.bytes[0] === PREAMBLE && frame.prnField === frame.logSatellite?.number;
  }

  private byHeading({ cells, messageAt }: Row): Cells | null {
    if (!this.headings || cells.length < this.headings.findLastIndex(Boolean) || this.headings[messageAt]) return null;
    const named: Cells = {};
    this.headings.forEach((role, at) => {
      if (role) named[role] ??= cells[at];
    });
    return named;
  }

  /** With no known layout, a number is used only if it matches the message's own TOW or PRN. */
  private byMatching(row: Row): Cells {
    const { tow, prnField } = this.sink.frame;
    const cells = row.cells
      .filter((cell, at) => at !== row.messageAt && cell !== "")
      .flatMap((cell) => (/^\d{4}:\d+$/.test(cell) ? cell.split(":") : cell));
    const timeAt = cells.findIndex(
      (cell, at) => parseWeek(cells[at - 1]) > 1023 && Math.abs(wrapWeek(parseSecond(cell, tow) - tow)) <= L2C_PERIOD,
    );
    const rest = cells.filter((_, at) => timeAt < 0 || (at !== timeAt && at !== timeAt - 1));
    const isPrn = (cell: string): boolean => [prnField, prnField + QZSS_PRN_OFFSET].includes(parseInteger(cell));
    const satellite = rest.find((cell) => SATELLITE_NAME.test(cell)) ?? rest.find(isPrn);
    const hasCode = timeAt > 0 && satellite === cells[timeAt + 1] && SIGNALS_BY_CODE[parseInteger(cells[timeAt + 2])];
    const signal = rest.find(signalNamed) ?? (hasCode ? cells[timeAt + 2] : undefined);
    if (timeAt < 0 && rest.some((cell) => cell !== satellite && cell !== signal && /\d/.test(cell)))
      this.warnOfUnknownColumns();
    // The time may be the message's start or its end, so it is used only to assign the week.
    this.sink.frame.logTimeUncertainty = L2C_PERIOD;
    return timeAt < 0 ? { satellite, signal } : { week: cells[timeAt - 1], second: cells[timeAt], satellite, signal };
  }

  private warnOfUnknownColumns(): void {
    if (this.warned) return;
    this.warned = true;
    const problem = `line ${this.sink.frame.at} has columns that can't be identified and are not used`;
    this.sink.warn("unknown-columns", `${problem}; add a heading row that names them week, tow, prn and signal`);
  }

  private setSatellite(cell: string, coded: System | undefined): string | null {
    if (UNKNOWN.test(cell)) return null;
    const number = parseInteger(cell.replace(/^PRN[ =:]?/i, ""));
    const satellite = parseSatellite(Number.isNaN(number) ? cell : String(number));
    if (!satellite) return "the PRN column names no GPS or QZSS satellite";
    const system =
      Number.isNaN(number) || satellite.system === "qzss" ? satellite.system : (coded ?? this.system ?? "gps");
    this.sink.frame.logSatellite = satelliteOf(system, satellite.number);
    return null;
  }
}

/** The standard six columns: week, second, PRN, signal, length, message. */
function byPosition({ cells, messageAt, message }: Row): Cells | null {
  const before = cells.slice(0, Math.max(0, messageAt));
  const filled = before.filter(Boolean);
  const [week, second, satellite, signal, length] = (filled.length >= 5 ? filled : before).slice(-5);
  const bytes = parseInteger(length);
  const lengths = [FRAME_BYTES, FRAME_BYTES + 2, FRAME_BITS, (message?.hex.length ?? 0) / 2];
  return lengths.includes(bytes) ? { week, second, satellite, signal } : null;
}

function setTime(frame: Frame, { week = "", second = "" }: Cells): string | null {
  const logWeek = UNKNOWN.test(week) ? 0 : parseWeek(week);
  const logSeconds = UNKNOWN.test(second) ? null : parseSecond(second, frame.tow);
  if (Number.isNaN(logWeek)) return "the week column is not a GPS week";
  if (Number.isNaN(logSeconds)) return "the second column is not a second of the week";
  // Receivers write week 0 until they know the week.
  frame.logWeek = logWeek || null;
  frame.logSeconds = logSeconds;
  return null;
}
