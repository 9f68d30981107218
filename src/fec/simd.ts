import { KERNEL_BASE64 } from "../generated/kernel.js";
import { MAX_STEPS, PlainViterbi, type Viterbi } from "./viterbi.js";

interface KernelExports {
  readonly memory: WebAssembly.Memory;
  readonly SYMBOLS: WebAssembly.Global;
  readonly BITS: WebAssembly.Global;
  readonly decode: Viterbi["decode"];
}

/** Loads assembly/kernel.ts. Returns null if WebAssembly SIMD is unavailable, or a page's policy forbids it. */
export function simdViterbi(): Viterbi | null {
  try {
    const code = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    const { memory, SYMBOLS, BITS, decode } = new WebAssembly.Instance(new WebAssembly.Module(code))
      .exports as unknown as KernelExports;
    return {
      symbols: new Int8Array(memory.buffer, SYMBOLS.value, 2 * MAX_STEPS),
      bits: new Uint8Array(memory.buffer, BITS.value, MAX_STEPS / 8 + 1),
      decode,
    };
  } catch {
    return null;
  }
}

let shared: Viterbi | undefined;

/** All streams share one decoder, since it keeps no state between windows. */
export function fastestViterbi(): Viterbi {
  shared ??= simdViterbi() ?? new PlainViterbi();
  return shared;
}
