// Writes docs/fields.md from the message tables.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { commonTypes, definitionOf, qzssTypes } from "../src/messages/catalogue.js";
import { type Field, formatScale, type Layout } from "../src/messages/layout.js";
import { clock, header, ISM_CRC_2026 } from "../src/messages/tables.js";
import { INTEGRITY_2026 } from "../src/messages/variants.js";

const INTRODUCTION = `# Field reference

Generated from \`src/messages/tables.ts\` by \`npm run docs\`.

Bit 1 is sent first. A value is its raw integer times the scale; \`sc\` is semicircles. Inside a packet, bits are
counted from the start of the packet. Bits that belong to no field are in \`reserved\`.

The layouts of types 13, 14, 34 and the older 40, and the scales of types 32 and 33, were checked against IS-GPS-705E, IS-GPS-200N
and IS-QZSS-PNT-005. The rest agree with public decoders and with live captures. A group delay of raw -4096 is reported
as sent; IS-GPS-705E and IS-GPS-200L use it for "not available". Type 0 has alternating ones and zeros.
`;

function rowsOf(name: string, field: Field): string[] {
  const bits = field.width === 1 ? `${field.start}` : `${field.start}-${field.start + field.width - 1}`;
  const number = field.kind === "number" ? field : null;
  const about = field.kind === "packets" ? `${field.about}: a list of ${field.count}` : field.about;
  const row = `| \`${name}\` | ${bits} | ${number?.signed ? "yes" : ""} | ${number ? formatScale(number.scale) : ""} | ${number?.unit ?? ""} | ${about} |`;
  return field.kind === "packets"
    ? [row, ...Object.entries(field.packet).flatMap(([inner, each]) => rowsOf(`${name}[].${inner}`, each))]
    : [row];
}

function table(layout: Layout): string {
  const rows = Object.entries(layout).flatMap(([name, field]) => rowsOf(name, field));
  return ["| key | bits | signed | scale | unit | meaning |", "|---|---|---|---|---|---|", ...rows].join("\n");
}

const REMARKS: Readonly<Record<number, string>> = {
  12: "On GPS the list ends before the first PRN of 0, and the filler after it is in `reserved`. Type 31 is the same.",
  15: "The byte 0xF8 is the degree sign. Other bytes are read as Latin-1, except that 0xB0 becomes ˚ to keep the two distinct. Type 36 is the same.",
  40: `A message with a valid CRC-32Q has the June 2026 layout below instead. It comes from a public decoder, and has
not been checked against IRN-IS-200N-004, IRN-IS-705J-004 or a live message.

${table({ ...INTEGRITY_2026.layout, ismCrc: ISM_CRC_2026 })}`,
  61: "In this type `wnOp` is deprecated: those bits are reserved.",
};

function fieldsOf(type: number, isQzss: boolean): Layout {
  const { layout, ismCrc } = definitionOf(type === 61 ? 30 : type, isQzss ? "qzss" : "gps");
  return ismCrc ? { ...layout, ismCrc } : layout;
}

function describe(layout: Layout, type: string, described: Map<Layout, string>): string {
  if (described.has(layout)) return `As type ${described.get(layout)}.`;
  described.set(layout, type);
  const specific = Object.fromEntries(
    Object.entries(layout).filter(([name, field]) => Reflect.get(clock, name) !== field),
  );
  if (Object.keys(specific).length === 0) return "No fields.";
  return `${"af0" in layout ? "The clock block, and:\n\n" : ""}${table(specific)}`;
}

export function fieldReference(): string {
  const described = new Map<Layout, string>();
  const sections = [commonTypes, qzssTypes].flatMap((types) =>
    Object.entries(types).map(
      ([type, { name }]) =>
        `## ${types === qzssTypes ? "QZSS type" : "Type"} ${type}: ${name}\n\n${describe(fieldsOf(Number(type), types === qzssTypes), type, described)}\n${type in REMARKS ? `\n${REMARKS[Number(type)]}\n` : ""}`,
    ),
  );
  return [INTRODUCTION, `## Header\n\n${table(header)}\n`, `## Clock block\n\n${table(clock)}\n`, ...sections].join(
    "\n",
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync("docs/fields.md", fieldReference());
