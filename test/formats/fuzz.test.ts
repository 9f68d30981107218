import { expect, test } from "vitest";
import { FUZZ_SAMPLES, fuzz } from "../support/fuzz.js";

const WITHOUT_MESSAGES = ["rinex", "finals", "IERS CSV", "C04", "Bulletin A", "Bulletin B", "scenario"];

test.each(Object.keys(FUZZ_SAMPLES))("mutated and cut %s gives no crash and no bad message", async (name) => {
  expect((await fuzz(name, 40, 1)) > 0).toBe(!WITHOUT_MESSAGES.includes(name));
});
