import { readFileSync } from "node:fs";

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

/** The page's fenced blocks. A `text` block that follows another after only a blank line is that one's `output`. */
export function codeBlocks(page) {
  const text = readFileSync(page, "utf8");
  const matches = [...text.matchAll(FENCED)];
  return matches.map(({ 0: whole, 1: language, 2: code, index }, at) => {
    const next = matches[at + 1];
    const isOutput = next?.[1] === "text" && text.slice(index + whole.length, next.index) === "\n\n";
    const name = `${page}:${text.slice(0, index).split("\n").length}`;
    return { name, language, code, output: isOutput ? next[2] : undefined };
  });
}

const prose = (page) => readFileSync(page, "utf8").replace(FENCED, "");

/** The targets of the page's links, apart from those to other sites. */
export const localLinks = (page) => [...prose(page).matchAll(/\]\(([^):\s]+)\)/g)].map(([, target]) => target);

/** The anchors that GitHub gives the page's headings. */
export const anchors = (page) =>
  [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );

const trimLines = (text) => `${text.replace(/ +$/gm, "").trimEnd()}\n`;

/** Whether `shown` is `printed`, where a line that is just `…` stands for any number of lines. */
export function showsOutput(shown, printed) {
  const lines = trimLines(shown).split("\n").slice(0, -1);
  const patterns = lines.map((line) =>
    line === "…" ? "(?:.*\n)*" : `${line.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}\n`,
  );
  return new RegExp(`^${patterns.join("")}$`).test(trimLines(printed));
}
