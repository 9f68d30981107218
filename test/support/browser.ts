import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { scratchFolder } from "./product.js";

/** Opens a page. `troubles` collects its errors, console output, and requests other than for itself and its worker. */
export async function open(html, options = {}) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  onTestFinished(() => browser.close());
  const url = pathToFileURL(join(scratchFolder(onTestFinished), "page.html"));
  writeFileSync(url, html);
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, timezoneId: "Asia/Tokyo", ...options });
  const problems = [];
  page.on("console", (entry) => problems.push(entry.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on(
    "request",
    (request) => request.url() !== url.href && !request.url().startsWith("blob:") && problems.push(request.url()),
  );
  await page.goto(url.href);
  return { page, problems };
}
