// Writes src/generated: what the library carries as text, so that it needs no file access and runs in a browser.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { buildSync } from "esbuild";

const source = (path: string): string => fileURLToPath(new URL(`../src/${path}`, import.meta.url));
const packageFile = (path: string): string => readFileSync(createRequire(import.meta.url).resolve(path), "utf8");

function writeModule(name: string, constants: Record<string, string>): void {
  const lines = Object.entries(constants).map(
    ([key, value]) => `export const ${key}: string = ${JSON.stringify(value)};\n`,
  );
  mkdirSync(source("generated"), { recursive: true });
  writeFileSync(source(`generated/${name}.ts`), `// Written by scripts/generate.ts.\n${lines.join("")}`);
}

async function compileKernel(): Promise<string> {
  const options = { enable: ["simd"], optimizeLevel: 3, runtime: "stub", noAssert: true } as const;
  const { binary, error, stderr } = await asc.compileString(
    readFileSync(source("fec/assembly/kernel.ts"), "utf8"),
    options,
  );
  if (error || !binary) throw new Error(`the Viterbi kernel doesn't compile:\n${stderr.toString()}`);
  return Buffer.from(binary).toString("base64");
}

function bundle(path: string): string {
  return buildSync({ entryPoints: [source(path)], bundle: true, minify: true, write: false, target: "es2020" })
    .outputFiles[0].text;
}

writeModule("page", {
  PAGE_SCRIPT: `/* uPlot\n${packageFile("uplot/LICENSE")}*/\n${bundle("export/report/page/main.ts")}`,
  PAGE_STYLE: bundle("export/report/page/style.css"),
});
writeModule("kernel", { KERNEL_BASE64: await compileKernel() });
writeModule("version", { VERSION: JSON.parse(packageFile("../package.json")).version });
