import { randomBytes } from "node:crypto";
import {
  buildDriver,
  capture,
  cnav,
  isInstalled,
  MILLION,
  medianTimes,
  printHeading,
  printRow,
  repeatedFile,
  run,
  scratch,
  simulated,
  TEN_SATELLITES,
  wallTime,
} from "./workbench.js";

function compare(task: string, peer: string, [ours, theirs]: number[]): void {
  printRow(task, `${ours.toFixed(2)} s`, peer, `${theirs.toFixed(2)} s`, (theirs / ours).toFixed(1));
}

function textLog(kind: string, path: string): string {
  const loop = [process.execPath, "scripts/bench/plain-loop.cjs", path];
  // Time jumps backwards at each repeat of a capture, so validate is expected to exit 1.
  const [ut1, plain, validate] = medianTimes([
    wallTime(cnav("ut1", path)),
    wallTime(loop),
    wallTime(cnav("validate", path), [0, 1]),
  ]);
  compare(`ut1, a million lines, ${kind}`, "plain Node loop", [ut1, plain]);
  return `${(validate / ut1).toFixed(1)} on the ${kind} log`;
}

function ubxLog(kind: string, content: Buffer): void {
  const path = repeatedFile("log.ubx", content, Math.round(100e6 / content.length));
  const convbin = ["convbin", "-r", "ubx", "-n", scratch("out.nav"), path];
  compare(
    `info --json, 100 MB of UBX, ${kind}`,
    "RTKLIB convbin",
    medianTimes([wallTime(cnav("info", path, "--json")), wallTime(convbin, [0, 255])], 3),
  );
}

function symbols(ebN0: number, peerNames: readonly ("VOLK" | "libfec")[]): void {
  const [distinct, repeats] = [20_000, 36];
  const content = simulated("i8", distinct, { noise: { ebN0 } });
  const path = repeatedFile("symbols.i8", content, repeats);
  const task = `info --json, ${(content.length * repeats) / MILLION} million symbols at ${ebN0} dB`;
  const peers = peerNames.flatMap((name) =>
    [buildDriver(name)].flatMap((program) => (program ? { name, program } : [])),
  );
  const peerTimers = peers.map(
    ({ name, program }) =>
      () =>
        Number(run([program, path, scratch(name)]).output),
  );
  const [ours, ...theirs] = medianTimes([wallTime(cnav("info", "--json", "--format", "i8", path)), ...peerTimers], 3);
  peers.forEach(({ name }, at) => {
    // A peer's time is only meaningful if it really decoded the messages.
    const { messages } = JSON.parse(run(cnav("info", "--json", "--format", "bits", scratch(name))).output);
    if (messages < 0.99 * distinct * repeats) throw new Error(`${name} recovered only ${messages} messages`);
    compare(task, `${name}'s bare Viterbi`, [ours, theirs[at]]);
  });
}

export function benchSpeed(): void {
  const [liveText, liveUbx] = [capture("2025-08-21-gps-cnav.txt"), capture("2026-04-18-gps.ubx")];
  const hasConvbin = isInstalled("convbin");
  if (!hasConvbin) console.log("skipped: the UBX rows, which need RTKLIB's convbin");
  printHeading("task", "cnav", "peer", "peer's time", "ratio");
  // At 15 dB nearly every message has no wrong symbol, and needs no trellis. At 6 dB nearly every message has some.
  symbols(15, ["VOLK"]);
  symbols(6, ["VOLK", "libfec"]);
  const costs = [
    textLog("simulated", repeatedFile("log.txt", simulated("hex", MILLION, { satellites: TEN_SATELLITES }), 1)),
  ];
  if (liveText)
    costs.push(
      textLog("live", repeatedFile("log.txt", liveText, Math.ceil(MILLION / liveText.toString().split("\n").length))),
    );
  if (hasConvbin && liveUbx) ubxLog("live", liveUbx);
  if (hasConvbin) ubxLog("simulated", simulated("ubx", 100_000, { satellites: TEN_SATELLITES }));
  console.log(`\nvalidate's time divided by that of ut1: ${costs.join(", ")}`);
  const [refusal] = medianTimes([wallTime(cnav("info", repeatedFile("noise", randomBytes(5 << 20), 1)), [0, 1])]);
  console.log(`refusing 4 MiB of noise: ${refusal.toFixed(2)} s`);

  const small = cnav("ut1", "test-vectors/leap-second.txt");
  const [bare, help, job] = medianTimes(
    [[process.execPath, "-e", ""], cnav("--help"), small].map((line) => wallTime(line)),
    21,
  );
  printHeading("start-up", "over bare node");
  printRow("cnav --help", `${Math.round(1000 * (help - bare))} ms`);
  printRow("cnav ut1 on 200 messages", `${Math.round(1000 * (job - bare))} ms`);
}
