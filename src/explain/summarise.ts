import { definitionOf } from "../messages/catalogue.js";
import type { Message } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import { NO_DELAY } from "../messages/tables.js";
import { isoDate } from "../time/calendar.js";
import { formatGps } from "../time/gps-time.js";
import { announcedLeap } from "../time/utc.js";
import { changedFields, shownValue } from "./fields.js";
import { isEmptyCorrection, otherSystem } from "./meanings.js";

type Packets = readonly { prn: number }[];

/** Lists the packets' PRNs as "PRN 1 2 3". */
function listPrns(packets: Packets): string {
  return packets.length > 0 ? `PRN ${packets.map(({ prn }) => prn).join(" ")}` : "none";
}

/** Lists the PRNs of the correction packets that hold data. `earlier` are the packets sent before them. */
function listCorrected(packets: Packets, earlier: Packets = []): string {
  const prns = [...earlier, ...packets].map(({ prn }) => prn);
  return listPrns(packets.filter((_, at) => !isEmptyCorrection(prns, earlier.length + at)));
}

function detailOf(message: Message): string {
  switch (message.type) {
    case 10: {
      const bad = [message.l1Health && "L1", message.l2Health && "L2", message.l5Health && "L5"].filter(Boolean);
      return `ephemeris 1  WN ${message.wn}, t_oe ${message.tOe} s, ${bad.length > 0 ? `${bad.join(" ")} unhealthy` : "healthy"}`;
    }
    case 11:
      return `ephemeris 2  t_oe ${message.tOe} s, inclination ${(180 * message.i0).toFixed(4)}°`;
    case 12:
    case 31:
      return `almanacs     t_oa ${message.wnA}:${message.tOa}, for ${listPrns(message.almanacs.filter(({ prn }) => prn !== 0))}`;
    case 13:
      return `corrections  t_OD ${message.tOd} s, clock of ${listCorrected(message.clockCorrections)}`;
    case 14:
      return `corrections  t_OD ${message.tOd} s, orbit of ${listCorrected(message.ephemerisCorrections)}`;
    case 34:
      return `corrections  t_OD ${message.tOd} s, clock of ${listCorrected(message.clockCorrections)}, orbit of ${listCorrected(message.ephemerisCorrections, message.clockCorrections)}`;
    case 35: {
      const offset = `${otherSystem(message.gnssId, message) ?? `reserved system ${message.gnssId}`} ${(1e9 * message.a0).toFixed(2)} ns, t_GGTO ${message.wnGgto}:${message.tGgto}`;
      return `time offset  ${message.gnssId === 0 ? "none" : `from ${offset}`}`;
    }
    case 37:
      return `almanac      ${message.prnA === 0 ? "empty" : `t_oa ${message.wnA}:${message.tOa}, for PRN ${message.prnA}, a ${(message.sqrtA ** 2 / 1000).toFixed(0)} km`}`;
    case 30:
      return `clock        t_oc ${message.tOc} s, af0 ${(1e6 * message.af0).toFixed(3)} µs, T_GD ${message.tGd === NO_DELAY ? "not available" : `${(1e9 * message.tGd).toFixed(2)} ns`}`;
    case 32: {
      const { tEop, convention, deltaUt1, pmX, pmY } = message;
      return `EOP  t_EOP ${tEop} s, ${convention?.toUpperCase() ?? "UT1-?"} ${deltaUt1.toFixed(6)} s, x ${pmX.toFixed(5)}″, y ${pmY.toFixed(5)}″`;
    }
    case 33: {
      const leap = announcedLeap(message);
      const pending = leap ? `${leap.after} s after ${isoDate(leap.day - 1)}` : "no leap second pending";
      return `UTC  t_ot ${message.tOt} s, Δt_LS ${message.deltaTLs} s, ${pending}`;
    }
    case 15:
    case 36:
      return `text         page ${message.page}: "${message.text}"`;
    default:
      return definitionOf(message.type, systemOfName(message.sat)).name;
  }
}

/** A one-line summary of the message's main fields. */
export function summarise(message: Message): string {
  const marks = [
    message.alert && "ALERT",
    message.prn !== undefined && `PRN ${message.prn}`,
    message.listRank && `list ${message.listRank}`,
  ];
  return [detailOf(message), ...marks.filter(Boolean).map((mark) => `[${mark}]`)].join(" ");
}

const MAX_CHANGES_SHOWN = 3;

/** Lists the changes since an earlier message of the same type: "new: tOc 7200 s, af0 0.0001 s, and 2 more". */
export function summariseChanges(message: Message, earlier: Message): string {
  const changed = changedFields(message, earlier).filter(({ name }) => name !== "reserved");
  const shown = changed.slice(0, MAX_CHANGES_SHOWN).map((field) => `${field.name} ${shownValue(field)}`.trimEnd());
  const more = changed.length > MAX_CHANGES_SHOWN ? `, and ${changed.length - MAX_CHANGES_SHOWN} more` : "";
  return shown.length > 0 ? `new: ${shown.join(", ")}${more}` : "";
}

/** "G24  L5  2380:370800  type 32: clock, Earth orientation". */
export function titleOf(message: Message): string {
  const { sat, signal, type } = message;
  const title = [sat, signal, formatGps(message), `type ${type}: ${definitionOf(type, systemOfName(sat)).name}`];
  return title.filter(Boolean).join("  ");
}
