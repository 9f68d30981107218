import { expect, test } from "vitest";
import { read } from "../support/product.js";
import { line, type32, type33 } from "../support/wire.js";

test.each([[1, 2], [2, 1], [2]])("a type 32 is read with its own satellite's Δt_LS: type 33s from %j", (...prns) => {
  const utc = prns.map((prn) => line(type33({ prn, tow: 600, ls: prn === 1 ? 18 : 0 })));
  const eop = line(type32({ prn: 1, tow: 606, ut1: -17.75, scale: 2 ** -23 }));
  expect(read([...utc, eop].join("")).messages.at(-1)).toMatchObject({ convention: "ut1-gps", deltaUt1: -17.75 });
});
