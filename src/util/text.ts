// Control and format characters could move a terminal's cursor, reorder a line or make XML ill-formed.
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029\ufffe\uffff]/gu;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Escapes control characters, so that text from an input is safe to print on one line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscape);
}

/** Escapes text from an input for an XML or HTML element or attribute. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON in pure ASCII, which neither a terminal nor a change of code page can alter. */
export function asciiJson(value: unknown): string {
  const json = JSON.stringify(value);
  return /[\u007f-\uffff]/.test(json) ? json.replace(/[\u007f-\uffff]/g, unicodeEscape) : json;
}

/** A short quotation of input for an error message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 40 ? `${text.slice(0, 40)}...` : text)}"`;
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 message", "1,200 messages". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Escapes text from an input for a CSV cell, so that a spreadsheet does not run it as a formula. */
export function csvText(text: string): string {
  return printable(text).replace(/^(?=\s*[=+\-@])/, "'");
}

/** "10 minutes", "6 hours", "11 days". */
export function formatDuration(seconds: number): string {
  if (seconds >= 2 * 86400) return counted(Math.floor(seconds / 86400), "day");
  if (seconds >= 2 * 3600) return counted(Math.floor(seconds / 3600), "hour");
  return counted(Math.floor(seconds / 60), "minute");
}
