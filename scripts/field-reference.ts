// Writes docs/fields.md from the message tables.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { commonTypes, definitionOf, isRelayed, qzssTypes } from "../src/messages/catalogue.js";
import { formatScale, type Layout } from "../src/messages/layout.js";
import { clock, header, ISM_CRC_2026 } from "../src/messages/tables.js";
import { INTEGRITY_2026 } from "../src/messages/variants.js";

const RELAYED = Object.keys(qzssTypes).map(Number).filter(isRelayed);

const INTRODUCTION = `# Field reference

Generated from \`src/messages/tables.ts\` by \`npm run docs\`.

Bit 1 is sent first. A value is its raw integer times the scale; \`sc\` is semicircles. Inside a packet, bits are
counted from the start of the packet. Bits that belong to no field are in \`reserved\`. Every message starts with the
[header](#header), and types 30 to 37 and 61 continue with the [clock block](#clock-block).

Every layout but type 40's of 2026 has been checked against IS-GPS-705E, IS-GPS-200N and IS-QZSS-PNT-005.
`;

/** The types that share a table, because they carry the same data in different bits. */
const GROUPS = [
  [12, 31],
  [13, 14, 34],
  [15, 36],
];

/** The text that follows a table, by its first type. */
const REMARKS: Readonly<Record<number, string>> = {
  0: "It has no fields: its body is alternating ones and zeros.",
  12: "On GPS the list ends before the first PRN of 0, and the filler after it is in `reserved`.",
  15: "The byte 0xF8 is the degree sign. Other bytes are read as Latin-1, except that 0xB0 becomes ˚ to keep the two distinct.",
  30: 'A group delay of raw -4096 is reported as sent; IS-GPS-705E and IS-GPS-200L use it for "not available".',
  40: `A message with a valid CRC-32Q has the layout of June 2026. That layout comes from a public decoder, and has not been
checked against IRN-IS-200N-004, IRN-IS-705J-004 or a live message.`,
};

const QZSS = `## QZSS types

Types ${RELAYED.join(", ")} relay the GPS types ${RELAYED.map((type) => type - 16).join(", ")}, and have their layouts. Type 61 is type 30 with
the ionosphere of Japan; its \`wnOp\` is deprecated, since those bits are reserved. Type 60 is for authentication:`;

interface Row {
  readonly key: string;
  readonly bits: string;
  /** Signed, scale, unit and meaning. */
  readonly details: string[];
}

function rowsOf(layout: Layout, prefix = ""): Row[] {
  return Object.entries(layout).flatMap(([name, field]) => {
    const key = `\`${prefix}${name}\``;
    const bits = field.width === 1 ? `${field.start}` : `${field.start}-${field.start + field.width - 1}`;
    if (field.kind === "packets") {
      const list = {
        key,
        bits: `${bits}, ${field.count} × ${field.width / field.count} bits`,
        details: ["", "", "", "a list of packets"],
      };
      return [list, ...rowsOf(field.packet, `${name}[].`)];
    }
    const number =
      field.kind === "number" ? [field.signed ? "yes" : "", formatScale(field.scale), field.unit] : ["", "", ""];
    return [{ key, bits, details: [...number, field.about] }];
  });
}

/** A table with a column of bits for each layout, under the given heading. A field that they share gets one row. */
function table(layouts: Record<string, Layout>): string {
  const columns = Object.keys(layouts);
  const rows = new Map<string, string[]>();
  for (const [column, layout] of Object.values(layouts).entries()) {
    for (const { key, bits, details } of rowsOf(layout)) {
      const identity = [key, ...details].join("|");
      const cells = rows.get(identity) ?? [key, ...columns.map(() => ""), ...details];
      cells[1 + column] = bits;
      rows.set(identity, cells);
    }
  }
  const headings = ["key", ...columns, "signed", "scale", "unit", "meaning"];
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return [line(headings), `${"|---".repeat(headings.length)}|`, ...[...rows.values()].map(line)].join("\n");
}

/** The fields of a type after its header and clock block. */
function bodyOf(type: number): Layout {
  const { layout, ismCrc } = definitionOf(type, "qzss");
  const own = Object.entries(layout).filter(([name, field]) => Reflect.get(clock, name) !== field);
  return { ...Object.fromEntries(own), ...(ismCrc && { ismCrc }) };
}

function tableOf(types: number[]): string {
  if (types[0] === 0) return "";
  if (types[0] === 40)
    return table({
      "bits before 2026": bodyOf(40),
      "bits in 2026": { ...INTEGRITY_2026.layout, ismCrc: ISM_CRC_2026 },
    });
  return table(Object.fromEntries(types.map((type) => [types.length > 1 ? `bits in ${type}` : "bits", bodyOf(type)])));
}

export function fieldReference(): string {
  const sections = Object.keys(commonTypes)
    .map(Number)
    .flatMap((type) => {
      const types = GROUPS.find((group) => group.includes(type)) ?? [type];
      if (type !== types[0]) return [];
      const titles = types.map((each) => `${each}: ${definitionOf(each, "gps").name}`);
      return [`## Type ${titles.join("; type ")}`, tableOf(types), REMARKS[type]].filter(Boolean);
    });
  const shared = ["## Header", table({ bits: header }), "## Clock block", table({ bits: clock })];
  return `${INTRODUCTION}\n${[...shared, ...sections, QZSS, tableOf([60])].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync("docs/fields.md", fieldReference());
