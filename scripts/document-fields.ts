// Copies each field's meaning and unit from the message tables into the type declarations, where an editor shows them.
import { readFileSync, writeFileSync } from "node:fs";
import { definitionOf } from "../src/messages/catalogue.js";
import type { Layout } from "../src/messages/layout.js";

const PATH = "dist/messages/catalogue.d.ts";

/** The layouts that enclose the current line, keyed by indentation. */
const layouts = new Map<number, Layout>();
const lines = readFileSync(PATH, "utf8")
  .split("\n")
  .flatMap((line) => {
    const [, indent = "", name = ""] = /^( +)(?:readonly )?(\w+):/.exec(line) ?? [];
    if (/^\d+$/.test(name)) layouts.set(indent.length + 8, definitionOf(Number(name), "qzss").layout);
    const field = layouts.get(indent.length)?.[name];
    if (!field) return line;
    if (field.kind === "packets") layouts.set(indent.length + 4, field.packet);
    const unit = field.kind === "number" && field.unit ? `; in ${field.unit.replace(/\bsc\b/, "semicircles")}` : "";
    return [`${indent}/** ${field.isDeprecated ? "@deprecated " : ""}${field.about}${unit} */`, line];
  });
writeFileSync(PATH, lines.join("\n"));
