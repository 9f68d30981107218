import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";

export const DEGREE = Math.PI / 180;

/** Degrees; or a text, in decimal degrees or sexagesimal. */
export type Angle = number | string;

interface AngleKind {
  readonly least: number;
  readonly most: number;
  /** The letters for its positive and its negative side. */
  readonly sides: string;
  readonly forms: string;
}

const KINDS = {
  latitude: { least: -90, most: 90, sides: "NS", forms: "degrees north, as -31.27, 31.27S or -31:16:12" },
  longitude: { least: -180, most: 360, sides: "EW", forms: "degrees east, as -155.468, 155.468W or -155:28:05" },
  declination: { least: -90, most: 90, sides: "NS", forms: "degrees, as -16.7161, -16:42:58 or -16d42m58s" },
  "right ascension": {
    least: 0,
    most: 360,
    sides: "",
    forms: "degrees, as 101.2872; or hours, as 06:45:08.9 or 6h45m08.9s",
  },
} satisfies Record<string, AngleKind>;

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`;
const PARTS = new RegExp(
  `^([+-]?) ?${NUMBER}(?: ?(deg|[dh°])|:|(?= )|$) ?(?:${NUMBER}(?: ?[m'′’]|:|(?= )|$) ?(?:${NUMBER} ?(?:[s"″”]|''|′′)?)?)?$`,
  "i",
);

/** Degrees. Throws `UsageError`, naming the forms that work. */
export function parseAngle(name: keyof typeof KINDS, angle: Angle): number {
  const { least, most, sides, forms } = KINDS[name];
  const refusal = (why: string): UsageError =>
    new UsageError(`can't use ${quoted(String(angle))} as a ${name}: ${why}write ${forms}`);
  const degrees = typeof angle === "number" ? angle : readAngle(String(angle), sides);
  if (Number.isNaN(degrees)) throw refusal("");
  if (degrees < least || degrees > most) throw refusal(`it runs from ${least}° to ${most}°; `);
  return degrees;
}

/** NaN for what is no angle. One without `sides` is a right ascension. */
function readAngle(written: string, sides: string): number {
  let text = written.trim().replace(/\s+/g, " ").replace(/[−–]/, "-").replace("º", "°").replace(",", ".");
  // After minutes marked with a letter, an s is seconds; a lone capital one might be south.
  if (/m ?[\d.]+ ?S$/.test(text)) return Number.NaN;
  const side = /m ?[\d.]+ ?s$/i.test(text) ? -1 : sides.indexOf(text.slice(-1).toUpperCase() || "?");
  if (side >= 0) text = text.slice(0, -1).trimEnd();
  const [, sign, whole, unit = "", minutes, seconds] = PARTS.exec(text) ?? [];
  const isHours = /h/i.test(unit) || (sides === "" && unit === "" && minutes !== undefined);
  const beforeLast = [whole, minutes, seconds].filter((part) => part !== undefined).slice(0, -1);
  if ((isHours && sides) || (sign && side >= 0) || text.endsWith(":")) return Number.NaN;
  if (beforeLast.some((part) => part.includes(".")) || Number(minutes) >= 60 || Number(seconds) >= 60)
    return Number.NaN;
  const size = Number(whole) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  return (sign === "-" || side === 1 ? -size : size) * (isHours ? 15 : 1);
}
