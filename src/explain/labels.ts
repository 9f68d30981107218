// Removes the text that surrounds pasted data, since its digits would otherwise be read as part of the message.

/** The most columns that are removed from the start of a line. A time stamp such as 12:00:01 counts as three. */
const MAX_LABEL_COLUMNS = 12;
/** The limit on the total length of the versions without labels, which bounds the search time. */
const MAX_TOTAL_LENGTH = 1 << 20;

/** A column ends at white space, or after a colon or an equals sign. */
const COLUMN = /\s*(?:[^\s:=]+(?: ?[:=])?|[:=])/gy;
const NUMBER = /^\s*[-+]?(0x)?[0-9a-f]+,?$/i;
/** The heading that MATLAB and Octave print above each part of a long row. */
const COLUMN_HEADING = /\bColumns? \d+(?: (?:through|and) \d+)?:?/g;
/** A label such as "word 3:" or "data[3] =", anywhere in a line. */
const NUMBERED_LABEL = /\b[a-z_]+ ?[[(]?\d+[\])]? ?[:=]/gi;

/** Removes the marks with which email and Markdown quote a line. */
export function unquoted(text: string): string {
  return text.replace(/^[ \t]*>[> \t]*/gm, "");
}

/** Yields the text without its first column, its first two, and so on, wherever the data could start. */
function* withoutLeadingColumns(text: string): Generator<string> {
  const lines = text.split("\n").map((line) => line.match(COLUMN) ?? []);
  const filled = lines.filter(({ length }) => length > 0);
  // In a single line, a label cannot interrupt the data.
  if (filled.length < 2) return;
  const isLabel = (column: number): boolean =>
    2 * filled.filter((line) => column < line.length && !NUMBER.test(line[column])).length >= filled.length;
  // The data starts after a label, or after an address or index that follows a label or starts the line.
  for (let count = 1; count <= MAX_LABEL_COLUMNS; count++)
    if (count === 1 || isLabel(count - 1) || isLabel(count - 2))
      yield lines.map((line) => line.slice(count).join("")).join("\n");
}

/** The text, followed by each version of it without what may be labels. The CRC later selects the right one. */
export function versionsOf(given: string): Set<string> {
  const text = given.replace(COLUMN_HEADING, "");
  const versions = new Set([text]);
  let length = 0;
  for (const version of withoutLeadingColumns(text)) {
    length += version.length;
    if (length > MAX_TOTAL_LENGTH) break;
    versions.add(version);
  }
  return versions.add(text.replace(NUMBERED_LABEL, " "));
}
