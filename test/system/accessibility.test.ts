import axe from "axe-core";
import { describe, expect, test } from "vitest";
import { report } from "../../src/index.js";
import { open } from "../support/browser.js";
import { read, vector } from "../support/product.js";
import { line, message } from "../support/wire.js";

const EMPTY = await report();

/** Runs axe-core's default rules, best practices included, and describes each element that breaks one. */
async function violationsOn(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  expect(passes.map(({ id }) => id)).toContain("color-contrast");
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
}

describe.each([
  ["light", 1200],
  ["dark", 1200],
  ["light", 390],
  ["dark", 390],
])("in %s mode at %i px, axe-core finds no violation", { timeout: 120_000 }, (colorScheme, width) => {
  const options = { colorScheme, viewport: { width, height: 800 } };

  test("on the empty page, or with pasted messages of which one is damaged", async () => {
    const { page, problems } = await open(EMPTY, options);
    expect(await violationsOn(page)).toEqual([]);
    const { hex } = read(vector("leap-second.txt")).messages.find(({ type }) => type === 33);
    await page.fill("textarea", `${(BigInt(`0x${hex}`) ^ (1n << 200n)).toString(16)}\n${hex}`);
    await page.locator("#pasted .bits").waitFor();
    expect([await violationsOn(page), problems]).toEqual([[], []]);
  });

  test("on a faulty log, with its findings open and one of them followed", async () => {
    const { page, problems } = await open(EMPTY, options);
    // The second log adds a warning to the errors of the first.
    const logs = [vector("faulty-simulator.txt"), Buffer.from(line(message({ type: 5, tow: 6 })))];
    const files = logs.map((buffer, at) => ({ name: `log-${at}.txt`, mimeType: "", buffer }));
    await page.setInputFiles("input[type=file]", files);
    await page.locator("#ut1-utc canvas").waitFor();
    for (const summary of await page.locator(".findings summary").all()) await summary.click();
    await page.locator(".finding", { hasText: "eop-leap" }).getByText("Show the message").click();
    await page.locator(".finding-note:focus").waitFor();
    expect([await violationsOn(page), problems]).toEqual([[], []]);
  });
});
