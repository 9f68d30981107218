// Measures the HTML page: its size, and how long Chromium takes to open a large log in it.
import { existsSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import {
  capture,
  cnav,
  medianTimes,
  printHeading,
  printRow,
  repeatedFile,
  run,
  scratch,
  simulated,
  TEN_SATELLITES,
  wallTime,
} from "./workbench.js";

const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";

/** Records the longest time for which the page's main thread was too busy to run a timer. */
const WATCH_STALLS = `globalThis.stall = 0;
let last = performance.now();
setInterval(() => { stall = Math.max(stall, performance.now() - last); last = performance.now(); }, 5);`;

/** Returns the seconds until the log's messages are shown, and the longest stall (ms) while loading and filtering. */
async function open(browser: Browser, log: string): Promise<{ seconds: number; stall: number }> {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(scratch("empty.html")).href);
  await page.evaluate(WATCH_STALLS);
  const start = performance.now();
  await page.setInputFiles("input[type=file]", log);
  await page.waitForSelector(".bits", { timeout: 0 });
  const seconds = (performance.now() - start) / 1000;
  await page.press(".listbox", "End");
  await page.check("input[type=checkbox]");
  await page.waitForTimeout(300);
  const stall: number = await page.evaluate("stall");
  await page.close();
  return { seconds, stall };
}

export async function benchPage(): Promise<void> {
  run(cnav("report", "-o", scratch("empty.html")));
  console.log(`\nthe empty page: ${Math.round(statSync(scratch("empty.html")).size / 1000)} kB`);
  if (!existsSync(CHROMIUM)) {
    console.log("skipped: opening a log in the page, which needs Chromium");
    return;
  }
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  const logs = {
    live: capture("2026-04-18-gps.ubx"),
    simulated: simulated("ubx", 100_000, { satellites: TEN_SATELLITES }),
  };
  printHeading("100 MB of UBX", "the page", "cnav validate", "cost", "longest stall");
  for (const [kind, content] of Object.entries(logs)) {
    if (!content) continue;
    const log = repeatedFile("page.ubx", content, Math.round(100e6 / content.length));
    const runs = [await open(browser, log), await open(browser, log), await open(browser, log)];
    const [, seconds] = runs.map((each) => each.seconds).sort((a, b) => a - b);
    const [command] = medianTimes([wallTime(cnav("validate", log), [0, 1])], 3);
    const stall = Math.round(Math.max(...runs.map((each) => each.stall)));
    printRow(kind, `${seconds.toFixed(2)} s`, `${command.toFixed(2)} s`, (seconds / command).toFixed(1), `${stall} ms`);
  }
  await browser.close();
}
