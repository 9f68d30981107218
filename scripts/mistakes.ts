// Makes each known mistake in a copy of the source, and checks that the tests catch it.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const MISTAKES: [name: string, file: string, right: string, wrong: string][] = [
  ["Δt_LSF for Δt_LS", "eop/ut1.ts", "deltaTLs: deltaT_LS", "deltaTLsf: deltaT_LS"],
  ["64800 for 604800", "eop/ut1.ts", "A1 * tau", "A1 * (t - t_ot + 64800 * (WN - WN_ot))"],
  ["no week on t_EOP", "eop/ut1.ts", " + 604800 * (WN - WN_EOP)", ""],
  ["rates per second", "eop/ut1.ts", " / 86400", ""],
  ["pairing across satellites", "eop/pairing.ts", "eop.sat !== utc.sat", "false"],
  ["pairing across uploads", "eop/pairing.ts", 'eop.tOp === utc.tOp ? "upload"', 'true ? "upload"'],
  ["J03 merged with G03", "messages/satellite.ts", 'system === "gps" ? number : SATELLITE_NUMBERS + number', "number"],
  [
    "dropping unhealthy L5",
    "input/resolver.ts",
    "this.weeks.push(frame)",
    "if (frame.type !== 10 || !(frame.bytes[6] & 4)) this.weeks.push(frame)",
  ],
  [
    "a leap second applied when announced",
    "time/utc.ts",
    "intoNewDay >= -ROUNDING",
    "intoNewDay >= -ROUNDING || leap.after > leap.before",
  ],
  [
    "a pending leap second where Δt_LSF = Δt_LS",
    "time/utc.ts",
    "after: utc.deltaTLsf",
    "after: utc.deltaTLsf + Number(utc.deltaTLsf === utc.deltaTLs)",
  ],
  ["TOW count 0 in the wrong week", "messages/week.ts", "(tow === 0 ? WEEK : tow)", "tow"],
  [
    "a 33-bit field cut to 32",
    "bits/fields.ts",
    "value * (256 >> (-end & 7))",
    "((value * (256 >> (-end & 7))) >>> 0)",
  ],
  ["300 zeros taken for a message", "bits/crc24q.ts", "frame[0] !== PREAMBLE", "false"],
];

const copy = mkdtempSync(join(tmpdir(), "cnav-mistakes-"));
process.on("exit", () => rmSync(copy, { recursive: true }));
for (const path of ["src", "test", "test-vectors", "package.json", "vitest.config.ts"])
  cpSync(path, join(copy, path), { recursive: true });
symlinkSync(resolve("node_modules"), join(copy, "node_modules"));

const testsPass = (): boolean =>
  spawnSync("npx", ["vitest", "run", "test/mistakes.test.ts"], { cwd: copy, stdio: "ignore" }).status === 0;

if (!testsPass()) throw new Error("the tests fail before any mistake is made");
for (const [name, file, right, wrong] of MISTAKES) {
  const path = join(copy, "src", file);
  const source = readFileSync(path, "utf8");
  if (!source.includes(right)) throw new Error(`src/${file} no longer has ${right}`);
  writeFileSync(path, source.replace(right, wrong));
  const caught = !testsPass();
  writeFileSync(path, source);
  console.log(`${caught ? "caught" : "MISSED"}: ${name}`);
  if (!caught) process.exitCode = 1;
}
