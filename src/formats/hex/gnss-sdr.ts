import { parseSatellite, type Signal } from "../../messages/satellite.js";
import { NOT_CNAV, type OpenDialect, parseInteger } from "./row.js";

export const GNSS_SDR_ITEM =
  /^[\s"']*(new data received|system|signal|prn|tow of last symbol \[ms\]|nav message)\s*:[\s,;"']*([^\s;"']*)/i;
const SIGNALS = new Map<string | undefined, Signal>([
  ["L5", "L5"],
  ["J5", "L5"],
  ["2S", "L2C"],
]);
/** The codes of L1 C/A, whose subframes also have 300 bits. */
const LEGACY = ["1C", "J1"];
/** The logged time is that of the last symbol received, up to this many seconds after the message's end. */
const MAX_DECODER_DELAY = 6;

/** Reads the groups of lines that GNSS-SDR's navigation message listener prints. */
export const gnssSdr: OpenDialect = (sink) => {
  const group = new Map<string, string>();
  return (row) => {
    const item = GNSS_SDR_ITEM.exec(row.text);
    if (!item) return false;
    const name = item[1].toLowerCase();
    if (name !== "nav message") {
      if (group.has(name)) group.clear();
      group.set(name, item[2].toUpperCase().replace(/,+$/, ""));
      return true;
    }
    const system = group.get("system");
    const signal = SIGNALS.get(group.get("signal"));
    if ((system && system !== "G" && system !== "J") || LEGACY.includes(group.get("signal") ?? ""))
      sink.other(NOT_CNAV);
    else {
      const { frame } = sink;
      const prn = group.get("prn") ?? "";
      frame.signal = signal ?? null;
      frame.logSatellite = parseSatellite(`${system ?? ""}${prn}`) ?? parseSatellite(prn);
      frame.logSeconds = parseInteger(group.get("tow of last symbol [ms]")) / 1000 || null;
      frame.logTimeUncertainty = MAX_DECODER_DELAY;
      if (group.has("signal") && !signal && !(row.message && sink.holdsValidMessage)) sink.other(NOT_CNAV);
      else if (row.message) sink.offer();
      else sink.reject("a GNSS-SDR group without 300 binary digits");
    }
    group.clear();
    return true;
  };
};
