// Writes src/generated: the assets that the library embeds as text, so that it reads no files and runs in a browser.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync, type Metafile } from "esbuild";
import { licencesIn } from "./licences.js";

const require = createRequire(import.meta.url);
const source = (path: string): string => fileURLToPath(new URL(`../src/${path}`, import.meta.url));
const packageFile = (path: string): string => readFileSync(require.resolve(path), "utf8");

function writeSource(name: string, code: string): void {
  mkdirSync(source("generated"), { recursive: true });
  writeFileSync(source(`generated/${name}.ts`), `// Written by scripts/generate.ts.\n${code}`);
}

function writeModule(name: string, constants: Record<string, string>): void {
  const lines = Object.entries(constants).map(
    ([key, value]) => `export const ${key}: string = ${JSON.stringify(value)};\n`,
  );
  writeSource(name, lines.join(""));
}

/** The compiler runs in a separate process: importing it through tsx takes many times longer. */
function compileKernel(): string {
  const compiler = join(dirname(require.resolve("assemblyscript/package.json")), "bin/asc.js");
  const output = source("generated/kernel.wasm");
  const options = ["--enable", "simd", "--optimizeLevel", "3", "--runtime", "stub", "--noAssert", "--outFile", output];
  execFileSync(process.execPath, [compiler, source("fec/assembly/kernel.ts"), ...options], { stdio: "inherit" });
  return readFileSync(output, "base64");
}

function bundle(path: string, globalName?: string): { code: string; metafile: Metafile } {
  const options = { bundle: true, minify: true, write: false, metafile: true, target: "es2022", globalName } as const;
  const { outputFiles, metafile } = buildSync({ entryPoints: [source(path)], ...options });
  return { code: outputFiles[0].text, metafile };
}

/** Bundles code to be inlined in a <script> element of the HTML page. */
function pageScript(path: string): string {
  const { code, metafile } = bundle(path);
  const script = `/* ${licencesIn(metafile)}*/\n${code}`;
  if (/<\/script|<!--/i.test(script)) throw new Error(`${path} has text that would end its element in the page`);
  return script;
}

// Files left by an earlier build would otherwise end up in the package.
rmSync(source("../dist"), { recursive: true, force: true });
writeModule("kernel", { KERNEL_BASE64: compileKernel() });
writeModule("version", { VERSION: JSON.parse(packageFile("../package.json")).version });
writeModule("sample", { SAMPLE_BASE64: readFileSync(source("../test-vectors/constellation.ubx"), "base64") });
writeSource(
  "earth-state",
  `// @ts-nocheck
function load() {\n${bundle("../scripts/earth-state.ts", "bundled").code}return bundled;\n}
let loaded;
export function earthState(days: number): number[] {\n  return (loaded ??= load()).earthState(days);\n}\n`,
);
// The page comes last, because its worker bundles the library, including the modules written above.
writeModule("page", {
  PAGE_SCRIPT: pageScript("report/page/main.tsx"),
  WORKER_SCRIPT: pageScript("report/page/worker.ts"),
  PAGE_STYLE: bundle("report/page/style.css").code,
});
