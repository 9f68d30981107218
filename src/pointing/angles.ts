import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";

export const DEGREE = Math.PI / 180;

/** A number of degrees, or a string in decimal degrees or sexagesimal notation. */
export type Angle = number | string;

interface AngleKind {
  readonly min: number;
  readonly max: number;
  /** The suffix letters for positive and negative values, such as "NS". */
  readonly hemispheres: string;
  readonly forms: string;
}

const KINDS = {
  latitude: { min: -90, max: 90, hemispheres: "NS", forms: "degrees north, as -31.27, 31.27S or -31:16:12" },
  longitude: { min: -180, max: 360, hemispheres: "EW", forms: "degrees east, as -155.468, 155.468W or -155:28:05" },
  declination: { min: -90, max: 90, hemispheres: "NS", forms: "degrees, as -16.7161, -16:42:58 or -16d42m58s" },
  "right ascension": {
    min: 0,
    max: 360,
    hemispheres: "",
    forms: "degrees, as 101.2872; or hours, as 06:45:08.9 or 6h45m08.9s",
  },
} satisfies Record<string, AngleKind>;

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`;
const PARTS = new RegExp(
  `^([+-]?) ?${NUMBER}(?: ?(deg|[dh°])|:|(?= )|$) ?(?:${NUMBER}(?: ?[m'′’]|:|(?= )|$) ?(?:${NUMBER} ?(?:[s"″”]|''|′′)?)?)?$`,
  "i",
);

/** Returns degrees. Throws a `UsageError` that lists the accepted forms. */
export function parseAngle(name: keyof typeof KINDS, angle: Angle): number {
  const { min, max, hemispheres, forms } = KINDS[name];
  const invalid = (why: string): UsageError =>
    new UsageError(`can't use ${quoted(String(angle))} as a ${name}: ${why}write ${forms}`);
  const degrees = typeof angle === "number" ? angle : readAngle(String(angle), hemispheres);
  if (Number.isNaN(degrees)) throw invalid("");
  if (degrees < min || degrees > max) throw invalid(`it runs from ${min}° to ${max}°; `);
  return degrees;
}

/** Returns degrees, or NaN if the text is not an angle. Empty `hemispheres` means a right ascension. */
function readAngle(written: string, hemispheres: string): number {
  let text = written.trim().replace(/\s+/g, " ").replace(/[−–]/, "-").replace("º", "°").replace(",", ".");
  // After minutes marked with "m", a final "s" means seconds. A final "S" could also mean south, so it is rejected.
  if (/m ?[\d.]+ ?S$/.test(text)) return Number.NaN;
  const hemisphere = /m ?[\d.]+ ?s$/i.test(text) ? -1 : hemispheres.indexOf(text.slice(-1).toUpperCase() || "?");
  if (hemisphere >= 0) text = text.slice(0, -1).trimEnd();
  const [, sign, whole, unit = "", minutes, seconds] = PARTS.exec(text) ?? [];
  const isHours = /h/i.test(unit) || (hemispheres === "" && unit === "" && minutes !== undefined);
  const beforeLast = [whole, minutes, seconds].filter((part) => part !== undefined).slice(0, -1);
  if ((isHours && hemispheres) || (sign && hemisphere >= 0) || text.endsWith(":")) return Number.NaN;
  if (beforeLast.some((part) => part.includes(".")) || Number(minutes) >= 60 || Number(seconds) >= 60)
    return Number.NaN;
  const magnitude = Number(whole) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  return (sign === "-" || hemisphere === 1 ? -magnitude : magnitude) * (isHours ? 15 : 1);
}
