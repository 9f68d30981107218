// Bundles the command into one file, which Node starts far sooner than a tree of modules.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const [COMMAND, BUNDLE] = ["dist/cnav.cjs", "dist/cnav.bundle"];
const common = { bundle: true, platform: "node", target: "node20" } as const;

rmSync(`${BUNDLE}.cache`, { force: true });
buildSync({ ...common, entryPoints: ["src/cli/launcher.ts"], outfile: COMMAND });
chmodSync(COMMAND, 0o755);
const { metafile } = buildSync({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: BUNDLE,
  banner: { js: "(function (require) {" },
  footer: { js: "})" },
  minify: true,
  lineLimit: 200,
  metafile: true,
});

// The bytecode is saved after a typical run, so that it has the functions that such a run needs.
const warmUp = `const { script } = require("./${COMMAND}");
process.on("exit", () => require("node:fs").writeFileSync("${BUNDLE}.cache", script.createCachedData()));`;
execFileSync(process.execPath, ["-", "ut1", "test-vectors/leap-second.txt"], { input: warmUp });

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
const notices = [...packages].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
writeFileSync(`${BUNDLE}.LICENSES.txt`, notices.join("\n\n"));
