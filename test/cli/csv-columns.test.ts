import { expect, test } from "vitest";
import { DECODE_COLUMNS, decodeColumns } from "../../src/export/decode-columns.js";
import { commonTypes } from "../../src/messages/catalogue.js";
import { ALL_TYPES, recordKeys } from "../../src/messages/decode.js";
import { unsigned } from "../../src/messages/layout.js";

test("every field of every type has a column", () => {
  expect(recordKeys(ALL_TYPES, "qzss").filter((key) => !DECODE_COLUMNS.includes(key))).toEqual([]);
});

test("a new field, added as the manual says, moves no column", ({ onTestFinished }) => {
  const choices = [undefined, [10], [10, 11], [15, 32, 33]];
  const before = choices.map((types) => [...decodeColumns(types)]);
  commonTypes[10].layout.newField = unsigned(274, 1, "a new field");
  DECODE_COLUMNS.push("newField");
  onTestFinished(() => {
    delete commonTypes[10].layout.newField;
    DECODE_COLUMNS.pop();
  });
  const added = choices.map((types) => (!types || types.includes(10) ? ["newField"] : []));
  expect(choices.map(decodeColumns)).toEqual(before.map((columns, at) => [...columns, ...added[at]]));
});
