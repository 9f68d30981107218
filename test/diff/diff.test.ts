import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { diff } from "../../src/index.js";
import { all, broadcast, bytesOf, cnav, scratchFolder } from "../support/product.js";
import { line, messageSequence, type32, type33 } from "../support/wire.js";

const logged = (...hexes) => hexes.map((hex) => line(hex)).join("");

describe("diff", () => {
  test.each(["ubx", "sbf", "bits", "i8"])("finds nothing between hex and %s", async (to) => {
    expect(await all(diff(broadcast(), broadcast({}, to)))).toEqual([]);
  });

  test("names the fields that differ and the messages that are missing", async () => {
    const [a, b] = [
      logged(...messageSequence(2), type32({ tow: 612 })),
      logged(messageSequence(1)[0], type32({ tow: 612, ut1: 0.5 }), type33({ tow: 618 })),
    ];
    expect(await all(diff(a, b))).toMatchObject([
      { kind: "only-in-a", tow: 606, whereA: "input, line 2", whereB: null },
      { kind: "changed", sat: "G24", type: 32, fields: [{ name: "deltaUt1", a: 0.25, b: 0.5 }] },
      { kind: "only-in-b", tow: 618 },
    ]);
    expect(await all(diff(a, b, { ignore: ["deltaUt1"] }))).toHaveLength(2);
  });

  test("finds one value at two scales, and warns of an unknown field name in ignore", async () => {
    const [a, b] = [2 ** -23, 2 ** -24].map((scale) => logged(type32({ tow: 6, ut1: -18.25, scale })));
    expect(await all(diff(a, b))).toMatchObject([{ kind: "changed", fields: [{ name: "deltaUt1" }] }]);
    const warnings = [];
    await all(diff(a, b, { ignore: "deltaUT1", onWarning: (text) => warnings.push(text) }));
    expect(warnings).toEqual(['no message has a field "deltaUT1"; there is deltaUt1']);
  });

  test("merges similar differences in text output", () => {
    const path = join(scratchFolder(onTestFinished), "a.txt");
    const satellites = ["G11", "G12", "G13"];
    writeFileSync(path, broadcast({ satellites }));
    const { stdout } = cnav(
      ["diff", path, "-"],
      broadcast({ satellites, eop: { ut1MinusUtc: -0.2, xp: 0.25, yp: 0.3 } }),
    );
    expect(stdout).toMatch(
      /^.*G11 .*differs\n +pmX: .*\n +the first of 30 like it, from G11 G12 G13\n210 messages the same/,
    );
  });

  test("stays aligned through logs whose time restarts", async () => {
    const log = `${broadcast({ duration: 6000 })}`.repeat(60);
    expect(await all(diff(log, log))).toEqual([]);
  });

  test("distinguishes signals and weeks, and ignores the order of messages", async () => {
    const [hex] = messageSequence(1);
    expect(await all(diff(line(hex), line(hex, { signal: 3 }) + line(hex, { week: 2401 })))).toHaveLength(3);
    expect(await all(diff(logged(...messageSequence(9)), bytesOf(logged(...messageSequence(9).reverse()))))).toEqual(
      [],
    );
  });
});

test("with overlap, only what lies within both inputs' satellites and times is compared", async () => {
  const lines = `${broadcast({ satellites: ["G24", "G25"] })}`.split(/(?<=\n)/);
  const part = lines.filter((_, at) => at % 2 === 0 && at >= 20 && at < 60 && at !== 30).join("");
  const differences = await all(diff(lines.join(""), part, { overlap: true }));
  expect(differences).toMatchObject([{ kind: "only-in-a", sat: "G24", tow: 3606 + 15 * 6 }]);
});
