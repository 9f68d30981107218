import { expect, test } from "vitest";
import { bytesOf, read } from "../support/product.js";
import { message, messageSequence, novatel, novatelAscii } from "../support/wire.js";

const hexes = messageSequence(6);
const [first] = hexes;
const withoutWeek = message({ prn: 5, type: 11, tow: 600 });

test("NovAtel's signal comes from its field, or else from the message's duration", () => {
  const log = bytesOf(novatel(first, { length: 12 }), novatel(withoutWeek, { id: 2261, prn: 197, signal: [14820] }));
  expect(read(log).messages).toMatchObject([
    { sat: "G24", signal: "L2C" },
    { sat: "J05", signal: "L5" },
  ]);
});

test.each([
  [69, "L2C"],
  [103, "L5"],
])("NovAtel's log 2262 with signal %i is %s", (code, signal) => {
  expect(read(novatel(first, { id: 2262, signal: [code] })).messages).toMatchObject([
    { sat: "G24", signal, hex: first },
  ]);
});

test("NovAtel ASCII survives capitals and UTF-16", () => {
  expect(read(Buffer.from(`\ufeff${novatelAscii(first).toUpperCase()}`, "utf16le")).hexes).toEqual([first]);
});
