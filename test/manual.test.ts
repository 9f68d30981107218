import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { fieldReference } from "../scripts/field-reference.js";
import { FAULT_NAMES } from "../src/simulate/faults.js";
import { RULES } from "../src/validate/rules/all.js";
import { anchors, codeBlocks, localLinks, showsOutput } from "./support/markdown.js";
import { COMMAND, cnav, scratchFolder } from "./support/product.js";
import { shellOnTerminal } from "./support/running.js";
import { typeErrors } from "./support/type-check.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const text = (page) => readFileSync(page, "utf8");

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

/** The lines of a shell block that run `cnav`, as they are typed once it is on the path. */
const commandsIn = (code) =>
  code
    .split(/(?<!\\)\n/)
    .map((line) => line.replace(/^(npm install && )?npx /, ""))
    .filter((line) => /^(echo .*\| )?cnav /.test(line));

const expectedStatus = (command) => (/exits 1$|^cnav validate \S+faulty-simulator.txt$/.test(command) ? 1 : 0);
const isProgram = ({ language }) => language === "js" || language === "ts";

function expectShown({ name, output }, printed) {
  // The second comparison is made only to show the difference.
  if (output !== undefined && !showsOutput(output, printed)) expect.soft(printed, name).toBe(output);
}

function checkCommands(block, options) {
  const results = commandsIn(block.code).map((command) => {
    const { status, printed } = shellOnTerminal(100, command, options);
    expect.soft(status, `${block.name}: ${command}\n${printed.slice(-2000)}`).toBe(expectedStatus(command));
    return printed;
  });
  expectShown(block, results.at(-1) ?? "");
}

function checkProgram(block, options) {
  const input = transformSync(block.code, { loader: block.language }).code;
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], { ...options, input });
  expect.soft({ status, stderr }, block.name).toEqual({ status: 0, stderr: "" });
  expectShown(block, stdout);
}

function checkScenario({ name, code }) {
  expect.soft(cnav(["simulate", "-"], code), name).toMatchObject({ status: 0, stderr: "" });
}

const CHECKS = { sh: checkCommands, js: checkProgram, ts: checkProgram, json: checkScenario };

// A page's examples run in order in one folder, so that one may read a file that an earlier one wrote.
test.each(PAGES)("%s has examples that run, and print what it shows", (page) => {
  const options = exampleEnvironment();
  for (const block of codeBlocks(page)) CHECKS[block.language]?.(block, options);
});

test.each([...PAGES, "CONTRIBUTING.md", "test-vectors/README.md"])("%s has no broken link", (page) => {
  const broken = localLinks(page).filter((link) => {
    const [path, anchor] = link.split("#");
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchors(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test("the library examples type-check under strict", () => {
  const wrong = { name: "wrong", code: 'import { decodeMessage } from "l5-cnav"; decodeMessage("").pmX;' };
  const errors = typeErrors([...PAGES.flatMap(codeBlocks).filter(isProgram), wrong], ["node"]);
  expect(errors).toEqual([expect.stringMatching(/^wrong: Property 'pmX' does not exist/)]);
});

test.each([
  ["a\nb (1)\nc\n", true],
  ["a\n…\nb (1)\n…\n", true],
  ["…\nc\n", true],
  ["a\nb (1)\n", false],
  ["b (1)\n…\n", false],
  ["a\nb ...\nc\n", false],
])("shown output %j matches: %s", (shown, matches) => {
  expect(showsOutput(shown, "a\nb (1)\nc\n")).toBe(matches);
});

test("the field reference is up to date", () => {
  expect(text("docs/fields.md")).toBe(fieldReference());
});

test("every rule and every fault is in the manual", () => {
  for (const { name } of RULES) expect(text("docs/validate.md")).toContain(`| \`${name}\` |`);
  for (const name of FAULT_NAMES) expect(text("docs/simulate.md").split("### Faults")[1]).toContain(`\`${name}\``);
});
