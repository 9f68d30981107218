import {
  buildLibfec,
  capture,
  cnav,
  inTurns,
  isInstalled,
  printHeading,
  printRow,
  repeatedFile,
  run,
  scratch,
  simulated,
  wallTime,
} from "./workbench.js";

export const SATELLITES = ["G01", "G03", "G06", "G09", "G10", "G14", "G18", "G24", "G25", "G32"];
const MILLION = 1_000_000;

function compare(task: string, peer: string, [ours, theirs]: number[]): void {
  printRow(task, `${ours.toFixed(2)} s`, peer, `${theirs.toFixed(2)} s`, (theirs / ours).toFixed(1));
}

function textLog(kind: string, path: string): void {
  const loop = [process.execPath, "scripts/bench/plain-loop.cjs", path];
  // A capture played over and over runs backwards, so it rightly fails validation.
  const [ut1, plain, validate] = inTurns([
    wallTime(cnav("ut1", path)),
    wallTime(loop),
    wallTime(cnav("validate", path), [0, 1]),
  ]);
  compare(`ut1, a million lines, ${kind}`, "plain Node loop", [ut1, plain]);
  compare(`ut1, a million lines, ${kind}`, "cnav validate", [ut1, validate]);
}

function ubxLog(kind: string, content: Buffer): void {
  const path = repeatedFile("log.ubx", content, Math.round(100e6 / content.length));
  const convbin = ["convbin", "-r", "ubx", "-n", scratch("out.nav"), path];
  compare(
    `info, 100 MB of UBX, ${kind}`,
    "RTKLIB convbin",
    inTurns([wallTime(cnav("info", path)), wallTime(convbin, [0, 255])], 3),
  );
}

export function benchSpeed(): void {
  const [liveText, liveUbx, libfec] = [
    capture("2025-08-21-gps-cnav.txt"),
    capture("2026-04-18-gps.ubx"),
    buildLibfec(),
  ];
  const hasConvbin = isInstalled("convbin");
  if (!hasConvbin) console.log("skipped: the UBX rows, which need RTKLIB's convbin");
  printHeading("task", "cnav", "peer", "peer's time", "ratio");
  textLog("simulated", repeatedFile("log.txt", simulated("hex", MILLION, { satellites: SATELLITES }), 1));
  if (liveText)
    textLog("live", repeatedFile("log.txt", liveText, Math.ceil(MILLION / liveText.toString().split("\n").length)));
  if (hasConvbin && liveUbx) ubxLog("live", liveUbx);
  if (hasConvbin) ubxLog("simulated", simulated("ubx", 100_000, { satellites: SATELLITES }));
  if (libfec) {
    const path = repeatedFile("symbols.i8", simulated("i8", 20_000, { noise: { ebN0: 6 } }), 20);
    const decoderAlone = (): number => Number(run([libfec, path, scratch("bits")]).output);
    compare(
      "info, 240 million symbols at 6 dB",
      "libfec viterbi27",
      inTurns([wallTime(cnav("info", "--format", "i8", path)), decoderAlone], 3),
    );
  }
  const small = cnav("ut1", "test-vectors/leap-second.txt");
  const [bare, help, job] = inTurns(
    [[process.execPath, "-e", ""], cnav("--help"), small].map((line) => wallTime(line)),
    21,
  );
  printHeading("start-up", "over bare node");
  printRow("cnav --help", `${Math.round(1000 * (help - bare))} ms`);
  printRow("cnav ut1 on 200 messages", `${Math.round(1000 * (job - bare))} ms`);
}
