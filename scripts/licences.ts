import { readdirSync, readFileSync } from "node:fs";
import type { Metafile } from "esbuild";

/** The name and licence of each package whose code is in a bundle. */
export function licencesIn({ inputs }: Metafile): string {
  const folders = new Set(Object.keys(inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
  });
  return notices.join("\n\n");
}
