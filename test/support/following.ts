import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { scratchFolder } from "./product.js";
import { DAY, NOON, timeAt, upload } from "./uploads.js";

/** Returns a path for each name in a new temporary folder, followed by the folder's own path. */
export function tempPaths(...names) {
  const folder = scratchFolder(onTestFinished);
  return [...names.map((name) => join(folder, name)), folder];
}

/** `uploadOfDay` is the log of one day's upload, and `rowOfDay` is the row expected from it. */
export const uploadOfDay = (count) => upload({ receivedAt: NOON + count * DAY, ut1: 0.25 + count / 1024 });
export const rowOfDay = (count) => ({
  ut1MinusUtc: expect.closeTo(0.25 + count / 1024, 9),
  ...timeAt(NOON + count * DAY + 12),
});

/** A server on loopback, which is closed when the test ends. */
export async function startServer(onConnection, port = 0) {
  const server = createServer((socket) => onConnection(socket.on("error", () => {})));
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { server, port: server.address().port };
}

export async function freePort() {
  const { server, port } = await startServer(() => {});
  await once(server.close(), "close");
  return port;
}
