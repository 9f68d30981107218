import { expect, test } from "vitest";
import { broadcast, cnav, read } from "../support/product.js";

const [first] = read(broadcast()).messages;
const { hex } = first;

test.each([
  [`hex,l5Health\n${hex},1\n`, { l5Health: 1 }],
  [`sat;e;deltaA;note;hex\nG24;0,015625;2;mine;${hex}\n`, { e: 0.015625, deltaA: 2 }],
  [`tow,hex\n600,${hex}\n`, { tow: 600 }],
  [`alert,hex\ntrue,${hex}\n`, { alert: true }],
  [`{"hex":"${hex}","l5Health":1}\n`, { l5Health: 1 }],
  [`{"type":10,"hex":"${hex}","tow":600}\n`, { tow: 600 }],
])("encode applies an edit whichever columns are left: %#", (input, edit) => {
  const [message] = read(cnav(["encode", "-"], input).stdout).messages;
  expect(message).toEqual({ ...first, ...edit, signal: null, week: message.week, hex: message.hex });
});

test("another command says that the edit is not applied", () => {
  expect(cnav(["decode", "-"], `hex,l5Health\n${hex},1\n`).stderr).toContain("disagree with its hex");
});

test("another program's columns are not mistaken for edits", () => {
  const input = `week,tow,sat,signal,hex\n2400,3606,24,4,${hex}0\n`;
  expect(read(cnav(["encode", "-"], input).stdout).hexes).toEqual([hex]);
});
