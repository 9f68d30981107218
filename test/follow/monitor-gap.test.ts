import { expect, test } from "vitest";
import { Monitor } from "../../src/follow/monitor.js";

test("the warning about missing pairs names a gap in the messages, but not one before the last pair", () => {
  const warnings = [];
  const monitor = new Monitor(
    (text) => warnings.push(text),
    () => [],
  );
  const feed = monitor.feed("receiver");
  const hour = 3600;
  for (const hours of [0, 9]) feed.receivedMessage(hours * hour);
  monitor.checkPairs();
  monitor.receivedPair();
  for (let hours = 10; hours <= 16; hours++) feed.receivedMessage(hours * hour);
  monitor.checkPairs();
  monitor.stop();
  expect(warnings).toEqual([
    "no usable pair of types 32 and 33 has been received for 9 hours; the messages have a gap of 9 hours",
    "pairs of types 32 and 33 are back after 9 hours",
    "no usable pair of types 32 and 33 has been received for 7 hours",
  ]);
});
