// Files that users stored with one release must open in every later release. The samples are never rewritten.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { expectRow } from "./support/expected.js";
import { bytesOf, jsonLines, read, vector } from "./support/product.js";

test("decoded JSON Lines are read completely, from their hex or from their fields", () => {
  const text = readFileSync("test/stored/decoded-1.jsonl");
  const records = jsonLines(text);
  // That release wrongly decoded the text byte 0xF8 as Latin-1 "ø" instead of "°". The bits are unchanged.
  const corrected = records.map((record) =>
    record.text ? { ...record, text: record.text.replaceAll("ø", "°") } : record,
  );
  expect(read(text)).toMatchObject({ messages: corrected, warnings: [] });
  expect(read(records.map(({ hex, ...fields }) => `${JSON.stringify(fields)}\n`)).messages).toMatchObject(corrected);
});

test("a scenario of version 1 gives its broadcast", async () => {
  const data = bytesOf([...library.simulate(JSON.parse(readFileSync("test/stored/scenario-1.json", "utf8")))]);
  expect(read(data)).toMatchObject({
    satellites: ["G10", "J03"],
    signals: ["L2C"],
    conventions: ["ut1-gps"],
    rejected: 1,
  });
  expect((await library.readEop(data)).at("2016-12-31T23:55:00Z").ut1MinusUtc).toBeCloseTo(-0.4, 6);
});

test("exported RINEX of version 1 reads back to the UT1 of its broadcast", async () => {
  const tracker = await library.readEop(readFileSync("test/stored/rinex-1.rnx"));
  for (const name of ["leap-second", "two-systems"]) {
    for (const row of jsonLines(vector(`${name}.expected.jsonl`))) expectRow(tracker.at(row, row.sat), row);
  }
});

test("decoded CSV of version 1 opens with the bits of every message", () => {
  const hexes = jsonLines(readFileSync("test/stored/decoded-1.jsonl")).map(({ hex }) => hex);
  expect(read(readFileSync("test/stored/decoded-1.csv"))).toMatchObject({ hexes, warnings: [] });
});

test("an exported Leap_Second.dat of version 1 opens with all 18 leap seconds of GPS time", () => {
  const { leaps } = library.readLeapSeconds(readFileSync("test/stored/leap-seconds-1.dat", "utf8"));
  expect(leaps.map(({ after }) => after).slice(-18)).toEqual(Array.from({ length: 18 }, (_, index) => index + 1));
});

test.each(["state-1", "state-1-release-3"])("%s gives the results that its release gave", async (name) => {
  const state = readFileSync(`test/stored/${name}.jsonl`);
  for (const tracker of [library.EopTracker.restore(state), await library.readEop(state)]) {
    for (const row of jsonLines(readFileSync(`test/stored/${name}.expected.jsonl`)))
      expectRow(tracker.at(row, row.only), row);
  }
});

test("the exports are those that the manual lists", () => {
  const table = readFileSync("docs/library.md", "utf8").split("## Exports")[1];
  const listed = [...table.matchAll(/^\| (`.*?) \|/gm)].flatMap(([, cell]) =>
    [...cell.matchAll(/`(?:new )?(\w+)/g)].map(([, name]) => name),
  );
  expect(Object.keys(library).sort()).toEqual(listed.sort());
});
