import { asciiJson, csvText } from "../util/text.js";

const NEEDS_NO_ESCAPING = /^\w[\w.:-]{0,200}$/;

/** Lists and objects are JSON. A cell with a comma or a quote is quoted (RFC 4180). */
export function csvCell(value: unknown): string {
  if (typeof value === "number" || typeof value === "boolean") return JSON.stringify(value);
  if (value === null || value === undefined) return "";
  if (typeof value === "string" && NEEDS_NO_ESCAPING.test(value)) return value;
  const text = typeof value === "string" ? csvText(value) : asciiJson(value);
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
