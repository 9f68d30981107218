// Checks the GitHub workflows with actionlint.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { installOrSkip } from "./conda.js";

const FOLDER = ".github/workflows";
const actionlint = join(installOrSkip("the check of the GitHub workflows", "actionlint"), "bin", "actionlint");
const files = readdirSync(FOLDER).map((name) => join(FOLDER, name));
execFileSync(actionlint, files, { stdio: "inherit" });
console.log(`actionlint accepts ${files.join(", ")}`);
