import { readFileSync, writeFileSync } from "node:fs";
import { Decoder, type Message, type ReadOptions } from "../../src/index.js";
import { type Curve, drawFigure } from "./figure.js";
import { buildDriver, printHeading, printRow, run, scratch, simulated } from "./workbench.js";

const MESSAGES = 4000;
const EB_N0_LEVELS = Array.from({ length: 12 }, (_, index) => index / 2);
/** The stream starts this many symbols into a message. The number is odd, so the symbol pairs are misaligned too. */
const START_SYMBOL = 151;
const TARGET_FRACTION = 0.9;

function decode(bytes: Uint8Array, options: ReadOptions): Message[] {
  const decoder = new Decoder(options);
  return [...decoder.push(bytes), ...decoder.end()];
}

/** Decodes an inverted, misaligned stream with cnav, which must synchronise by itself. */
function blind(options: ReadOptions, hard = false): (symbols: Buffer) => Message[] {
  return (symbols) => {
    const values = new Int8Array(symbols.subarray(START_SYMBOL)).map((value) =>
      hard ? -Math.sign(value || 1) : -value,
    );
    return decode(new Uint8Array(values.buffer), { format: "i8", ...options });
  };
}

function aligned(program: string): (symbols: Buffer) => Message[] {
  return (symbols) => {
    writeFileSync(scratch("noisy.i8"), symbols.subarray(600));
    run([program, scratch("noisy.i8"), scratch("bits")]);
    return decode(readFileSync(scratch("bits")), { format: "bits" });
  };
}

/** The Eb/N0 at which the recovered fraction reaches the target, by linear interpolation. */
function crossing(fractions: readonly number[]): string {
  const above = fractions.findIndex((fraction) => fraction >= TARGET_FRACTION);
  if (above < 1) return "-";
  const part = (TARGET_FRACTION - fractions[above - 1]) / (fractions[above] - fractions[above - 1]);
  return `${(EB_N0_LEVELS[above - 1] + part * (EB_N0_LEVELS[above] - EB_N0_LEVELS[above - 1])).toFixed(1)} dB`;
}

export function benchSensitivity(figurePath?: string): void {
  const libfec = buildDriver("libfec");
  const decoders = {
    hard: blind({}, true),
    ...(libfec && { "libfec, aligned": aligned(libfec) }),
    soft: blind({}),
    "list 64": blind({ list: 64 }),
    "list 1024": blind({ list: 1024 }),
  };
  const sent = new Set(decode(simulated("records", MESSAGES + 1), {}).map(({ hex }) => hex));
  const curves = Object.keys(decoders).map((name): Curve & { falseMessages: number } => ({
    name,
    fractions: [],
    falseMessages: 0,
  }));
  printHeading("Eb/N0", ...Object.keys(decoders));
  for (const [seed, ebN0] of EB_N0_LEVELS.entries()) {
    const symbols = simulated("i8", MESSAGES + 1, { noise: { ebN0, seed } });
    Object.values(decoders).forEach((recover, index) => {
      const messages = recover(symbols);
      const correct = messages.filter(({ hex }) => sent.has(hex)).length;
      curves[index].fractions.push(correct / MESSAGES);
      curves[index].falseMessages += messages.length - correct;
    });
    printRow(`${ebN0.toFixed(1)} dB`, ...curves.map(({ fractions }) => `${(100 * fractions[seed]).toFixed(1)}%`));
  }
  printRow("90% at", ...curves.map(({ fractions }) => crossing(fractions)));
  printRow("false messages", ...curves.map(({ falseMessages }) => falseMessages));
  if (figurePath) writeFileSync(figurePath, drawFigure(EB_N0_LEVELS, curves));
}
