import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { open } from "../support/browser.js";
import { expectRow } from "../support/expected.js";
import { broadcast, jsonLines, read, vector } from "../support/product.js";
import { describeReference, LIVE, reference } from "../support/reference.js";

async function libraryPage() {
  const { page, problems } = await open("<!doctype html><title>library</title>");
  const bundle = buildSync({
    entryPoints: ["dist/index.js"],
    bundle: true,
    platform: "browser",
    globalName: "cnav",
    write: false,
  });
  await page.addScriptTag({ content: bundle.outputFiles[0].text });
  const evaluate = (bytes, row) =>
    page.evaluate(
      async ([data, at]) => (await cnav.readEop(new Blob([data]).stream())).at(at, at.sat),
      [new Uint8Array(bytes), row],
    );
  return { page, problems, evaluate };
}

test("the library runs in a browser, on a log and on symbols, with the SIMD kernel", async () => {
  const { page, problems, evaluate } = await libraryPage();
  for (const row of jsonLines(vector("leap-second.expected.jsonl")))
    expectRow(await evaluate(vector("leap-second.ubx"), row), row);
  const found = await page.evaluate(
    async (symbols) => {
      const { Instance } = WebAssembly;
      const kernels = [];
      WebAssembly.Instance = new Proxy(Instance, {
        construct: (_, [module]) => kernels[kernels.push(new Instance(module)) - 1],
      });
      const hexes = [];
      for await (const { hex } of cnav.readMessages(symbols, { list: 64 })) hexes.push(hex);
      return { hexes, kernels: kernels.length };
    },
    new Uint8Array(vector("weak-signal.i8")),
  );
  expect([found, problems]).toEqual([{ hexes: read(vector("weak-signal.txt")).hexes, kernels: 1 }, []]);
});

test("the library falls back to the plain decoder without WebAssembly", async () => {
  const { page, evaluate } = await libraryPage();
  await page.evaluate(() => delete globalThis.WebAssembly);
  expect((await evaluate(broadcast({}, "f32"), { week: 2400, tow: 3600 })).ut1MinusUtc).toBeCloseTo(-0.2, 6);
});

describeReference("a live capture in a browser", () => {
  test("gives its expected values", async () => {
    const [row] = jsonLines(reference("captures/2025-08-21-gps-cnav.expected.jsonl"));
    expectRow(await (await libraryPage()).evaluate(reference(LIVE[2]), row), row);
  });
});
