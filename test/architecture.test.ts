import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { expect, test } from "vitest";

// Paths have forward slashes here on every system, as imports do.
const { dirname, join } = posix;

test("a folder imports only from folders above it in the table in docs/architecture.md", () => {
  const table = readFileSync("docs/architecture.md", "utf8").split("| folder of")[1].split("\n\n")[0];
  const order = table
    .split("\n")
    .slice(2)
    .flatMap((row) => row.split("|")[1].match(/\w+/g));
  const files = readdirSync("src", { recursive: true })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => /\/.*\.tsx?$/.test(path));
  expect(files.length).toBeGreaterThan(150);
  const rankOf = (path) => (path.includes("/") ? order.indexOf(path.split("/")[0]) : -1);
  const violations = files.flatMap((file) =>
    [...readFileSync(`src/${file}`, "utf8").matchAll(/from "(\..*?)"/g)]
      .map(([, target]) => join(dirname(file), target))
      .filter((target) => rankOf(target) > rankOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect([files.filter((file) => rankOf(file) < 0), violations]).toEqual([[], []]);
});

test("there are no import cycles", () => {
  const importsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/from "(\..*?)\.js"/g)]
      .map(([, target]) => join(dirname(file), target))
      .flatMap((target) => [`${target}.ts`, `${target}.tsx`].filter(existsSync));
  const visited = new Set();
  const visit = (file, importers) => {
    if (visited.has(file) || file.includes("generated")) return;
    expect(importers, file).not.toContain(file);
    for (const target of importsOf(file)) visit(target, [...importers, file]);
    visited.add(file);
  };
  for (const entry of ["src/index.ts", "src/cli/main.ts"]) visit(entry, []);
  expect(visited.size).toBeGreaterThan(150);
});
