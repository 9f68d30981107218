// Measures a long-running follower: its memory over years of data, and its file descriptors over many reconnections.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { peakMegabytes } from "./memory.js";
import { uploads } from "./replay.js";
import { cnav, printHeading, printRow, scratch, simulated } from "./workbench.js";

const RECONNECTIONS = 1000;

async function benchReconnections(): Promise<void> {
  if (!existsSync("/proc/self/fd")) {
    console.log("skipped: counting descriptors, which needs /proc");
    return;
  }
  const log = simulated("ubx", 16);
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const [node, ...args] = cnav(
    "ut1",
    `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    "--follow",
    "--state",
    scratch("state"),
  );
  const follower = spawn(node, args, { stdio: "ignore" });
  const counts: number[] = [];
  for (let count = 0; count <= RECONNECTIONS; count++) {
    const [socket] = await once(server, "connection");
    if (count === 1 || count === RECONNECTIONS) counts.push(readdirSync(`/proc/${follower.pid}/fd`).length);
    // A reset connection must not end the benchmark.
    socket.on("error", () => {}).end(log);
  }
  follower.kill();
  server.close();
  await once(follower, "close");
  console.log(`\nopen descriptors after one reconnection, and after ${RECONNECTIONS}: ${counts.join(" and ")}`);
}

/** The log goes through a pipe, so that the follower exits at the end of it. */
export async function benchFollow(): Promise<void> {
  const peaks: string[] = [];
  for (const days of [91, 364, 1092]) {
    writeFileSync(scratch("follow.txt"), Buffer.concat(uploads(days, 24, 200)));
    peaks.push(
      await peakMegabytes(
        [
          "ut1",
          "-",
          "--follow",
          "--json",
          "--state",
          scratch(`state-${days}`),
          "--export",
          scratch(`${days}.finals`),
          "--export",
          scratch(`leap-${days}.dat`),
        ],
        scratch("follow.txt"),
      ),
    );
  }
  printHeading("peak memory", "a quarter", "a year", "three years");
  printRow("ut1 --follow with a state and both tables, hourly QZSS uploads", ...peaks);
  await benchReconnections();
}
