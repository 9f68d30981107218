import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { fieldReference } from "../scripts/field-reference.js";
import { FAULT_NAMES } from "../src/simulate/faults.js";
import { RULES } from "../src/validate/rules/all.js";
import { COMMAND, cnav, scratchFolder } from "./support/product.js";
import { runOnTerminal } from "./support/running.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const text = (page) => readFileSync(page, "utf8");
const blocks = (page, language) =>
  [...text(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);

/** A folder that looks like a clone to the examples, with the command on the path and the package installed. */
function exampleEnvironment() {
  const folder = scratchFolder(onTestFinished);
  for (const name of ["test-vectors", "scenarios"]) symlinkSync(resolve(name), join(folder, name));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules", "l5-cnav"));
  symlinkSync(resolve("node_modules/satellite.js"), join(folder, "node_modules", "satellite.js"));
  symlinkSync(COMMAND, join(folder, "cnav"));
  return { cwd: folder, env: { ...process.env, PATH: folder + delimiter + process.env.PATH }, encoding: "utf8" };
}

describe.each(PAGES)("%s", (page) => {
  const commands = blocks(page, "sh")
    .flatMap((block) => block.split("\n"))
    .map((line) => line.replace(/^(npm install && )?npx /, ""))
    .filter((line) => line.startsWith("cnav"));
  const [programs, scenarios] = [blocks(page, "js"), blocks(page, "json")];

  test("has examples that run, and no broken links", () => {
    const targets = [...text(page).matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)].map(([, target]) =>
      join(dirname(page), target),
    );
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
    const options = exampleEnvironment();
    for (const command of commands) {
      const { status, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", command], options);
      expect(status, `${command}\n${stderr}`).toBe(
        /exits 1$|^cnav validate \S+faulty-simulator.txt$/.test(command) ? 1 : 0,
      );
      if (page === "README.md" && command === commands[0])
        expect(runOnTerminal(100, command.split(" ").slice(1))).toBe(blocks(page, "text")[0]);
    }
    for (const input of programs) {
      expect(spawnSync(process.execPath, ["--input-type=module"], { ...options, input })).toMatchObject({
        status: 0,
        stderr: "",
      });
    }
    for (const scenario of scenarios)
      expect(cnav(["simulate", "-"], scenario)).toMatchObject({ status: 0, stderr: "" });
  });
});

test("the field reference is up to date", () => {
  expect(text("docs/fields.md")).toBe(fieldReference());
});

test("every rule and every fault is in the manual", () => {
  for (const { name } of RULES) expect(text("docs/validate.md")).toContain(`| \`${name}\` |`);
  for (const name of FAULT_NAMES) expect(text("docs/simulate.md").split("### Faults")[1]).toContain(`\`${name}\``);
});
