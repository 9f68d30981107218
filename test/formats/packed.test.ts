import { expect, test } from "vitest";
import { validate } from "../../src/index.js";
import { broadcast, read } from "../support/product.js";
import { packed, spirentSymbols } from "../support/programs.js";
import { symbolsOf } from "../support/wire.js";

const sentBy = (sat) => read(broadcast({ satellites: [sat], duration: 96 })).hexes;
const CHANNELS = Array.from({ length: 9 }, (_, at) => sentBy(`G${11 + at}`));
const codingOf = async (data) =>
  (await validate(data)).findings.filter(({ rule }) => rule === "coding").map(({ kind }) => kind);

test("hard symbols, eight to a byte, are found at any offset and in either polarity", () => {
  const symbols = symbolsOf(CHANNELS[0]);
  for (const sent of [symbols, [1, -1, 1, ...symbols.map((value) => -value), 1, 1, 1, 1, 1]])
    expect(read(packed(sent), {}, [7])).toMatchObject({ format: "packed", hexes: CHANNELS[0], rejected: 0 });
});

test.each([1, 2, 9])(
  "Spirent's symbols of %i channels are read interleaved, with no coding mistake reported",
  async (count) => {
    const file = spirentSymbols(CHANNELS.slice(0, count).map((hexes) => symbolsOf(hexes)));
    const interleaved = CHANNELS[0].flatMap((_, turn) => CHANNELS.slice(0, count).map((hexes) => hexes[turn]));
    expect(read(file, {}, [5, 200])).toMatchObject({ format: "packed", hexes: interleaved, rejected: 0 });
    expect(await codingOf(file)).toEqual([]);
  },
);

test.each([
  ["generators-swapped", (hexes) => symbolsOf(hexes).map((_, at, all) => all[at ^ 1])],
  ["encoder-restarted", (hexes) => hexes.flatMap((hex) => symbolsOf([hex]))],
])("%s is diagnosed in both packed and Spirent files", async (kind, miscode) => {
  expect([await codingOf(packed(miscode(CHANNELS[0]))), await codingOf(spirentSymbols(CHANNELS.map(miscode)))]).toEqual(
    [[kind], [kind]],
  );
});
