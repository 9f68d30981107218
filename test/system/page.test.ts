import { expect, test } from "vitest";
import { exportFinals, IersTable, report } from "../../src/index.js";
import { open } from "../support/browser.js";
import { broadcast, cnav, jsonLines, read, vector } from "../support/product.js";
import { zip } from "../support/programs.js";
import { describeReference, reference } from "../support/reference.js";
import { line, message } from "../support/wire.js";

/** How many pixels of a plot have that colour. A copy is read, since reading the plot's own canvas causes a warning. */
function pixels(page, id, colour) {
  const count = (canvas, wanted) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    return new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer).filter(
      (pixel) => pixel === wanted,
    ).length;
  };
  return page.$eval(`#${id} canvas`, count, colour);
}
const [BLUE, RED] = [0xffb27200, 0xff003dc0];

const EMPTY = await report();
const textOf = (page, selector) => page.locator(selector).innerText();
const choose = (page, name, data) =>
  page.setInputFiles("input[type=file]", { name, mimeType: "", buffer: Buffer.from(data) });

/** Chooses a file on the empty page, and checks that it shows what the commands print for the same file. */
async function expectCommandsNumbers(name, data) {
  const { page, problems } = await open(EMPTY);
  await choose(page, name, data);
  const run = (...words) => cnav([words[0], "-", ...words.slice(1)], data).stdout;
  const { messages } = JSON.parse(run("validate", "--json"));
  expect(await textOf(page, ".verdict")).toContain(`in ${messages.toLocaleString("en")} messages`);
  // Only the page has the last column, the findings.
  const rows = (await page.locator("#satellite-table tbody tr").allInnerTexts()).map((row) =>
    row.slice(0, row.lastIndexOf("\t")).trim().split(/\s+/),
  );
  expect(rows).toEqual(
    run("info")
      .match(/^[GJ]\d\d .*/gm)
      .map((row) => row.trim().split(/\s+/)),
  );
  const { last } = jsonLines(run("info", "--json")).at(-1);
  for (const [typed, time] of [["", `${last.week}:${last.tow}`], Array(2).fill(`${last.week + 1}:100000`)]) {
    const { ut1MinusUtc, status, ut1Bound, ut1Protection } = JSON.parse(run("ut1", "--at", time, "--json"));
    await page.fill("#ut1 input", typed);
    const shown = new RegExp(
      `${ut1MinusUtc.toFixed(6)} s\\s+bound ${(1000 * (ut1Protection ?? ut1Bound)).toFixed(1)} ms.*\\s${status}\\s`,
      "s",
    );
    await expect.poll(() => textOf(page, "#ut1")).toMatch(shown);
  }
  expect(problems).toEqual([]);
}

test("a symbol file gives the command's numbers", () => expectCommandsNumbers("run.i8", broadcast({}, "i8")));

test("a zip gives the command's numbers", () => {
  const later = broadcast({ start: "2400:7200", satellites: ["G05", "J03"] }, "ubx");
  return expectCommandsNumbers("logs.zip", zip({ "a.txt": broadcast(), "b.ubx": later }));
});

describeReference("the page on a live capture", () => {
  test("gives the command's numbers", () => expectCommandsNumbers("gps.ubx", reference("captures/2026-04-18-gps.ubx")));
});

test("a file that is dropped and can't be read gets the command's explanation", async () => {
  const { page, problems } = await open(EMPTY);
  const nmea = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n".repeat(20);
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "standard input"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, nmea);
  const said = cnav(["info", "-", "--json"], nmea)
    .stderr.replace(/^cnav: n/, "N")
    .trim();
  expect([await textOf(page, "[role=alert]"), problems]).toEqual([`${said}.`, []]);
});

test("reading shows its progress, and can be stopped", async () => {
  const { page, problems } = await open(EMPTY);
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(Array(2000).fill(new Blob(Array(50).fill(text))), "endless.txt"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, Buffer.from(vector("leap-second.txt")).toString());
  await expect.poll(() => page.$eval("progress", ({ value }) => value), { timeout: 20_000 }).toBeGreaterThan(0);
  await page.getByText("Stop").click();
  await expect.poll(() => page.workers().length).toBe(1);
  expect([await page.locator("progress").count(), problems]).toEqual([0, []]);
});

test("a pasted message is explained, a damaged one with the bit that would correct it", async () => {
  const { page, problems } = await open(EMPTY);
  const { hex } = read(vector("leap-second.txt")).messages.find(({ type }) => type === 33);
  await page.fill("textarea", `we got 0x${hex} today`);
  await expect.poll(() => textOf(page, "#pasted")).toMatch(/type 33.*The CRC is valid.*deltaTLsf\s+218-225\s+18 s/s);
  await page.fill("textarea", (BigInt(`0x${hex}`) ^ (1n << 200n)).toString(16));
  await expect.poll(() => textOf(page, "#pasted")).toMatch(/Changing bit 100 /);
  expect(await page.$$eval(".bits span", (bits) => bits.findIndex((bit) => "suspect" in bit.dataset) + 1)).toBe(100);
  await page.fill("textarea", "hello");
  expect([await textOf(page, "[role=alert]"), problems]).toEqual([expect.stringMatching(/not a CNAV message/), []]);
});

test("messages are filtered, chosen by keyboard, and highlighted from a bit or a field", async () => {
  const { page, problems } = await open(await report(vector("leap-second.txt")));
  const all = read(vector("leap-second.txt")).messages;
  const count = () => textOf(page, "#messages output");
  await page.locator("#messages").getByLabel("Type").selectOption("32");
  await expect.poll(count).toBe(`${all.filter(({ type }) => type === 32).length} of 200`);
  await page.getByLabel("From").fill("2017-01-01T00:00:00Z");
  await expect
    .poll(count)
    .toBe(`${all.filter(({ type, week, tow }) => type === 32 && week === 1930 && tow >= 18).length} of 200`);
  await page.getByLabel("From").fill("");
  await page.getByLabel("Changes only").check();
  const changes = jsonLines(
    cnav(["decode", "test-vectors/leap-second.txt", "--type=32", "--changes", "--json"]).stdout,
  );
  await expect.poll(count).toBe(`${changes.length} of 200`);
  await page.getByRole("listbox").press("End");
  await expect.poll(() => page.locator(".fields .changed th").allInnerTexts()).toContain("deltaUt1");
  await page.locator(".bits span").nth(220).hover();
  await expect.poll(() => textOf(page, ".fields .highlighted th")).toBe("deltaUt1");
  await page.getByRole("listbox").press("Tab");
  await expect.poll(async () => (await page.locator(".bits .highlighted").allInnerTexts()).join("")).toBe("10001011");
  expect(problems).toEqual([]);
});

/** Whether the element is wholly on the screen, with nothing in front of its middle. */
const isInView = (locator) =>
  locator.evaluate((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const front = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight && element.contains(front);
  });

test.each([1200, 390])("at %i px, a finding leads to its field, and is repeated under it", async (width) => {
  const html = await report(vector("faulty-simulator.txt"));
  const { page, problems } = await open(html, { viewport: { width, height: 660 } });
  const [field, note] = [page.locator(".fields .faulty").first(), page.locator(".fields .faulty + tr :focus")];
  // The second time, the same message is already chosen. The third time, a filter hides it.
  for (const [rule, from] of [
    ["eop-leap", ""],
    ["eop-jump", ""],
    ["eop-leap", "2000:0"],
  ]) {
    await page.getByLabel("From").fill(from);
    if (from) await page.getByText("No message matches").waitFor();
    await page.locator(".finding", { hasText: rule }).getByText("Show the message").click();
    await expect.poll(() => note.allInnerTexts()).toEqual([expect.stringMatching(`${rule} UT1.*Expected`)]);
    expect(await field.innerText()).toMatch(/deltaUt1.*0\.5912/s);
    expect(await textOf(page, ".field-detail")).toContain("deltaUt1 · bits 216-246");
    expect([await isInView(field), await isInView(note)]).toEqual([true, true]);
  }
  expect(problems).toEqual([]);
});

test("a crc finding says where the damage is, and leads to the next valid message", async () => {
  const { page } = await open(await report(vector("faulty-simulator.txt")));
  const finding = page.locator(".finding", { hasText: "CRC-24Q fails" });
  expect(await finding.innerText()).toContain("The first damage is at line 22.");
  await finding.getByText("Show the next valid message").click();
  await expect.poll(() => textOf(page, ".message")).toMatch(/at line 23\..*before this message, at line 22/s);
});

test("the list has headings and named types, and filters that match nothing can be cleared", async () => {
  const { page, problems } = await open(await report(vector("leap-second.txt")));
  const lefts = (row) => row.evaluate(({ children }) => [...children].map((cell) => cell.getBoundingClientRect().left));
  const headings = page.locator(".list-headings");
  expect(await headings.locator("span").allInnerTexts()).toEqual(["GPS time", "sat", "signal", "type", "content"]);
  expect(await lefts(headings)).toEqual(await lefts(page.locator("[role=option]").first()));
  await page.locator("#messages").getByLabel("Type").selectOption({ label: "33: clock, UTC" });
  await page.getByLabel("From").fill("2000:0");
  await page.getByText("Show all messages").click();
  await expect.poll(() => textOf(page, "#messages output")).toBe("200 of 200");
  expect([await page.getByLabel("From").inputValue(), problems]).toEqual(["", []]);
});

test("a leap second is plotted, with values under the pointer and zoom", async () => {
  const { page, problems } = await open(await report(vector("leap-second.txt")));
  await page.locator("#ut1-gps canvas").waitFor();
  for (const id of ["ut1-utc", "ut1-gps"]) await expect.poll(() => pixels(page, id, BLUE)).toBeGreaterThan(50);
  expect(await pixels(page, "ut1-gps", RED)).toBeGreaterThan(50);
  expect(await textOf(page, "#ut1-utc .u-legend")).toMatch(/UT1−UTC.*old method/s);

  const { x, y, width } = await page.locator("#ut1-utc .u-over").boundingBox();
  const legendAt = async (part) => {
    await page.mouse.move(x + part * width, y + 50);
    return page.locator("#ut1-utc .u-legend").textContent();
  };
  await expect
    .poll(() => legendAt(0.6))
    .toMatch(/2017-01-01 00:02:\d\d.*UT1−UTC0\.5913\d\d s.*old method \(wrong\)-0\.4086\d\d s/);
  await legendAt(0.1);
  await page.mouse.down();
  await legendAt(0.2);
  await page.mouse.up();
  await expect.poll(() => legendAt(0.6)).toMatch(/2016-12-31 23:53:\d\d.*UT1−UTC-0\.4086/);
  expect(problems).toEqual([]);
});

test("a month of data has the other plots, and says which messages it left out", async () => {
  const eop = { ut1MinusUtc: 0.1, ut1Rate: -0.001, xpRate: 0.002 };
  const log = broadcast({ duration: 30 * 86400, signal: "L2C", eop }, "records");
  const html = await report(log, { iers: new IersTable(await exportFinals(log)) });
  expect(html.length).toBeLessThan(2_000_000);
  const { page, problems } = await open(html);
  await page.locator("#iers-pole canvas").waitFor();
  for (const id of ["ut1-utc", "pole", "iers-ut1", "iers-pole"])
    await expect.poll(() => pixels(page, id, BLUE)).toBeGreaterThan(50);
  expect([await textOf(page, "#messages"), problems]).toEqual([expect.stringMatching(/repeats .* are left out/), []]);
});

test.each(["light", "dark"])(
  "at 390 px in %s mode, nothing overflows and the findings are on the screen",
  async (colorScheme) => {
    const { page, problems } = await open(EMPTY, { viewport: { width: 390, height: 800 }, colorScheme });
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    expect(await width()).toBe(390);
    await choose(page, `${"long".repeat(40)}.txt`, vector("faulty-simulator.txt"));
    await page.locator("#ut1-utc canvas").waitFor();
    expect((await page.locator(".findings details").first().boundingBox()).y).toBeLessThan(400);
    const cell = page.locator("td[data-column=findings]");
    await page.locator("#satellite-table").evaluate((section) => section.scrollIntoView());
    expect([await cell.innerText(), await isInView(cell)]).toEqual([expect.stringContaining("eop-leap"), true]);
    await page.fill("textarea", line(message({ type: 13, tow: 6 })) + line(message({ type: 12, tow: 12 })));
    await page.locator("#pasted .bits").waitFor();
    expect(await width()).toBe(390);
    const [red] = await page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/g));
    expect([red < 128 ? "dark" : "light", problems]).toEqual([colorScheme, []]);
  },
);

test("broadcast text and a file's name are shown as text, even with no pair", async () => {
  const [name, text] = ["</title><script>alert(1)</script>", "<img src=x onerror=alert(1)> "];
  const data = `${line(message({ type: 15, tow: 6 }, [39, 232, BigInt(`0x${Buffer.from(text).toString("hex")}`)]))}broken\n`;
  const { page, problems } = await open(await report({ name, data }));
  expect(await page.title()).toContain(name);
  expect(await textOf(page, "blockquote")).toBe(text.trim());
  expect([await page.locator("script").count(), await page.locator("img").count(), problems]).toEqual([4, 0, []]);
});
