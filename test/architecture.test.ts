import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

test("imports point up the table in docs/architecture.md", () => {
  const table = readFileSync("docs/architecture.md", "utf8").split("| folder of")[1].split("\n\n")[0];
  const order = table
    .split("\n")
    .slice(2)
    .flatMap((row) => row.split("|")[1].match(/\w+/g));
  const files = readdirSync("src", { recursive: true }).filter((path) => /\/.*\.tsx?$/.test(path));
  const rankOf = (path) => (path.includes("/") ? order.indexOf(path.split("/")[0]) : -1);
  const against = files.flatMap((file) =>
    [...readFileSync(`src/${file}`, "utf8").matchAll(/from "(\..*?)"/g)]
      .map(([, target]) => join(dirname(file), target))
      .filter((target) => rankOf(target) > rankOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect([files.filter((file) => rankOf(file) < 0), against]).toEqual([[], []]);
});

test("no module imports itself by way of others", () => {
  const importsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/from "(\..*?)\.js"/g)]
      .map(([, target]) => join(dirname(file), target))
      .flatMap((target) => [`${target}.ts`, `${target}.tsx`].filter(existsSync));
  const cleared = new Set();
  const visit = (file, trail) => {
    if (cleared.has(file) || file.includes("generated")) return;
    expect(trail, file).not.toContain(file);
    for (const target of importsOf(file)) visit(target, [...trail, file]);
    cleared.add(file);
  };
  for (const entry of ["src/index.ts", "src/cli/main.ts"]) visit(entry, []);
  expect(cleared.size).toBeGreaterThan(150);
});
