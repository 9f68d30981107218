import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { startServer } from "../support/following.js";
import { COMMAND, scratchFolder } from "../support/product.js";
import { line, message } from "../support/wire.js";

const folder = scratchFolder(afterAll);

test.each([["decode", "--json"], ["encode"]])(
  "Ctrl-C on a live source keeps what %s -o has received",
  async (...words) => {
    const hexes = Array.from({ length: 20 }, (_, at) => message({ prn: 24, type: 0, tow: 6 * (at + 1) }));
    // The report of the damaged last message shows that all before it have been read.
    const damaged = hexes[0].slice(0, 30) + (hexes[0][30] === "0" ? "1" : "0") + hexes[0].slice(31);
    const text = [...hexes, damaged].map((hex) => line(hex, { week: 2400 })).join("");
    const { port } = await startServer((socket) => socket.on("error", () => {}).write(text));
    const path = join(folder, `${words[0]}.txt`);
    const child = spawn(process.execPath, [COMMAND, ...words, `tcp://127.0.0.1:${port}`, "-o", path]);
    let stderr = "";
    await new Promise((resolve) =>
      child.stderr.on("data", (chunk) => {
        stderr += chunk;
        if (stderr.includes("CRC")) resolve(null);
      }),
    );
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
    const written = readFileSync(path, "utf8").toLowerCase();
    for (const hex of hexes) expect(written).toContain(hex.toLowerCase());
  },
);
