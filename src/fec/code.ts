// The rate 1/2, constraint length 7 code of IS-GPS-705, 3.3.3.1. A state is the last six bits, the newest in bit 0.
import { FRAME_BITS, PREAMBLE } from "../bits/crc24q.js";

export const STATES = 64;
export const MESSAGE_SYMBOLS = 2 * FRAME_BITS;
/** A message's trellis starts after its preamble, and ends six bits into the next one: both states are known. */
export const PREAMBLE_BITS = 8;
export const TAIL_BITS = 6;
export const TRELLIS_STEPS = FRAME_BITS - PREAMBLE_BITS + TAIL_BITS;
export const START_STATE = PREAMBLE % STATES;
export const END_STATE = PREAMBLE >> (PREAMBLE_BITS - TAIL_BITS);

const G1 = 0x4f;
const G2 = 0x6d;

function parity(value: number): number {
  return value === 0 ? 0 : (value & 1) ^ parity(value >> 1);
}

/** The two output symbols for each value of the 7-bit register: G1's in bit 1 and G2's in bit 0. */
export const OUTPUTS = Uint8Array.from(
  { length: 2 * STATES },
  (_, register) => 2 * parity(register & G1) + parity(register & G2),
);

/** The encoder runs continuously across messages, with no tail bits and no reset. */
export class ConvolutionalEncoder {
  private register = 0;

  /** Returns the message's symbols, one per byte, each 0 or 1. */
  encode(frame: Uint8Array): Uint8Array {
    const symbols = new Uint8Array(MESSAGE_SYMBOLS);
    for (let bit = 0; bit < FRAME_BITS; bit++) {
      this.register = ((this.register << 1) | ((frame[bit >> 3] >> (7 - (bit & 7))) & 1)) & 0x7f;
      symbols[2 * bit] = OUTPUTS[this.register] >> 1;
      symbols[2 * bit + 1] = OUTPUTS[this.register] & 1;
    }
    return symbols;
  }
}
