import type { MessageOf } from "./records.js";
import { systemOfName } from "./satellite.js";

type Packet = MessageOf<12>["almanacs"][number];

/**
 * The packets of a type 12 or 31 that are satellites. On GPS a PRN of 0 ends the list, and the rest is filler
 * (IS-GPS-200N 30.3.3.4.6.1). On QZSS it marks one empty packet.
 */
export function listedAlmanacs({ sat, almanacs }: Pick<MessageOf<12>, "sat" | "almanacs">): Packet[] {
  const end = systemOfName(sat) === "gps" ? almanacs.findIndex(({ prn }) => prn === 0) : -1;
  return (end < 0 ? almanacs : almanacs.slice(0, end)).filter(({ prn }) => prn !== 0);
}
