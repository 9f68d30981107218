import { expect, test } from "vitest";
import { cnav } from "../support/product.js";
import { line, type32 } from "../support/wire.js";

const [LOW, HIGH] = [3, 24].map((prn) => type32({ prn, tow: 600 }));

test("explain warns that a bare message of PRN 1 to 10 may be from QZSS", () => {
  expect(cnav(["explain", LOW])).toMatchObject({ status: 0, stderr: expect.stringMatching(/taken for G03.*--system/) });
});

test.each([[[HIGH]], [[LOW, "--system", "gps"]], [[line(LOW)]]])("but not where the system is known: %#", (words) => {
  expect(cnav(["explain", ...words])).toMatchObject({ status: 0, stderr: "" });
});
