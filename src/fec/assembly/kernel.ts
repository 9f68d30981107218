// The Viterbi decoder of ../viterbi.ts in AssemblyScript, with 64 path metrics of 8 bits in four SIMD registers.

const MAX_STEPS = 1024;
const MEAN_WEIGHT = 10;
const MAX_WEIGHT = 31;
/** Path metrics saturate at 255, so their minimum is subtracted at this interval. */
const STEPS_PER_NORMALISATION = 16;

export const SYMBOLS = memory.data(2 * MAX_STEPS, 16);
export const BITS = memory.data(MAX_STEPS / 8 + 16, 16);
/** For each symbol, its row in the cost tables: weight + MAX_WEIGHT. */
const ROWS = memory.data(2 * MAX_STEPS, 16);
/** One bit per step and state, which is set if the survivor comes from the lower predecessor. */
const DECISIONS = memory.data(8 * MAX_STEPS, 16);
const START_METRICS = memory.data(64, 16);
/** Each row holds a symbol's cost in the first 16 butterflies, followed by the cost of the opposite symbol. */
const G1_COSTS = memory.data(64 * 32, 16);
const G2_COSTS = memory.data(64 * 32, 16);

function fillCosts(table: usize, mask: i32): void {
  for (let weight = -MAX_WEIGHT; weight <= MAX_WEIGHT; weight++) {
    for (let butterfly = 0; butterfly < 16; butterfly++) {
      const mismatch = popcnt((2 * butterfly) & mask) & 1 ? weight : -weight;
      const cell = table + (weight + MAX_WEIGHT) * 32 + butterfly;
      store<u8>(cell, max(0, mismatch));
      store<u8>(cell, max(0, -mismatch), 16);
    }
  }
}

fillCosts(G1_COSTS, 0x4f);
fillCosts(G2_COSTS, 0x6d);

/** The factor, in 256ths, that turns a symbol's magnitude into its weight. */
function gainFor(count: i32): i32 {
  const measured = count & ~15;
  let sums = i16x8.splat(0);
  for (let at = 0; at < measured; at += 16) {
    sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(i8x16.abs(v128.load(SYMBOLS + at))));
  }
  const wide = i32x4.extadd_pairwise_i16x8_u(sums);
  const total =
    i32x4.extract_lane(wide, 0) +
    i32x4.extract_lane(wide, 1) +
    i32x4.extract_lane(wide, 2) +
    i32x4.extract_lane(wide, 3);
  return min(256 * MAX_WEIGHT, (256 * MEAN_WEIGHT * measured) / max(total, 1));
}

function quantise(count: i32): void {
  const gain = gainFor(count);
  // Larger magnitudes are clipped to MAX_WEIGHT anyway, and their product with the gain would overflow 16 bits.
  const maxMagnitude = i8x16.splat(min(128, (256 * MAX_WEIGHT) / max(gain, 1) + 1) as i8);
  const gains = i16x8.splat(gain as i16);
  const rounding = i16x8.splat(128);
  const maxWeight = i8x16.splat(MAX_WEIGHT as i8);
  const zero = i8x16.splat(0);
  for (let at = 0; at < count; at += 16) {
    const symbols = v128.load(SYMBOLS + at);
    const magnitudes = i8x16.min_u(i8x16.abs(symbols), maxMagnitude);
    const low = i16x8.shr_u(i16x8.add(i16x8.mul(i16x8.extend_low_i8x16_u(magnitudes), gains), rounding), 8);
    const high = i16x8.shr_u(i16x8.add(i16x8.mul(i16x8.extend_high_i8x16_u(magnitudes), gains), rounding), 8);
    const weights = i8x16.min_u(i8x16.narrow_i16x8_u(low, high), maxWeight);
    const negative = i8x16.lt_s(symbols, zero);
    v128.store(ROWS + at, i8x16.add(i8x16.sub(v128.xor(weights, negative), negative), maxWeight));
  }
}

function interleaveLow(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function interleaveHigh(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function minLane(lanes: v128): v128 {
  let lowest = i8x16.min_u(lanes, i64x2.shuffle(lanes, lanes, 1, 0));
  lowest = i8x16.min_u(lowest, i64x2.shr_u(lowest, 32));
  lowest = i8x16.min_u(lowest, i64x2.shr_u(lowest, 16));
  lowest = i8x16.min_u(lowest, i64x2.shr_u(lowest, 8));
  return i8x16.splat(i8x16.extract_lane_u(lowest, 0));
}

/** Butterfly i takes states i and i + 32 to states 2i and 2i + 1. */
function forwardPass(steps: i32): void {
  let states0 = v128.load(START_METRICS);
  let states16 = v128.load(START_METRICS, 16);
  let states32 = v128.load(START_METRICS, 32);
  let states48 = v128.load(START_METRICS, 48);
  for (let step = 0; step < steps; ) {
    const blockEnd = min(steps, step + STEPS_PER_NORMALISATION);
    do {
      const row1 = (load<u8>(2 * step, ROWS) as usize) << 5;
      const row2 = (load<u8>(2 * step, ROWS + 1) as usize) << 5;
      const g1 = v128.load(row1, G1_COSTS);
      const notG1 = v128.load(row1, G1_COSTS + 16);
      const g2 = v128.load(row2, G2_COSTS);
      const notG2 = v128.load(row2, G2_COSTS + 16);

      let cost = i8x16.add(g1, g2);
      let opposite = i8x16.add(notG1, notG2);
      const evenLower0 = i8x16.add_sat_u(states0, cost);
      const oddLower0 = i8x16.add_sat_u(states0, opposite);
      const even0 = i8x16.min_u(evenLower0, i8x16.add_sat_u(states32, opposite));
      const odd0 = i8x16.min_u(oddLower0, i8x16.add_sat_u(states32, cost));
      const keptEven0 = i8x16.eq(evenLower0, even0);
      const keptOdd0 = i8x16.eq(oddLower0, odd0);
      store<u16>(8 * step, i8x16.bitmask(interleaveLow(keptEven0, keptOdd0)), DECISIONS);
      store<u16>(8 * step, i8x16.bitmask(interleaveHigh(keptEven0, keptOdd0)), DECISIONS + 2);

      // The other 16 butterflies differ in a bit that only G2 taps.
      cost = i8x16.add(g1, notG2);
      opposite = i8x16.add(notG1, g2);
      const evenLower16 = i8x16.add_sat_u(states16, cost);
      const oddLower16 = i8x16.add_sat_u(states16, opposite);
      const even16 = i8x16.min_u(evenLower16, i8x16.add_sat_u(states48, opposite));
      const odd16 = i8x16.min_u(oddLower16, i8x16.add_sat_u(states48, cost));
      const keptEven16 = i8x16.eq(evenLower16, even16);
      const keptOdd16 = i8x16.eq(oddLower16, odd16);
      store<u16>(8 * step, i8x16.bitmask(interleaveLow(keptEven16, keptOdd16)), DECISIONS + 4);
      store<u16>(8 * step, i8x16.bitmask(interleaveHigh(keptEven16, keptOdd16)), DECISIONS + 6);

      states0 = interleaveLow(even0, odd0);
      states16 = interleaveHigh(even0, odd0);
      states32 = interleaveLow(even16, odd16);
      states48 = interleaveHigh(even16, odd16);
    } while (++step < blockEnd);
    const minMetric = minLane(i8x16.min_u(i8x16.min_u(states0, states16), i8x16.min_u(states32, states48)));
    states0 = i8x16.sub(states0, minMetric);
    states16 = i8x16.sub(states16, minMetric);
    states32 = i8x16.sub(states32, minMetric);
    states48 = i8x16.sub(states48, minMetric);
  }
}

/** The top six bits of `path` are the state, with later bits below. A step back shifts an earlier bit in on top. */
function stepBack(path: u64, decisions: u64): u64 {
  return (path >> 1) | ((~decisions >> (path >> 58)) << 63);
}

function traceBack(steps: i32, end: i32): void {
  let path = (end as u64) << 58;
  let step = steps - 1;
  // After step 8n + 5, the path's top byte is byte n of the result.
  for (; (step & 7) !== 5; step--) path = stepBack(path, load<u64>(8 * step, DECISIONS));
  for (; step > 5; step -= 8) {
    store<u8>(step >> 3, path >> 56, BITS);
    const earliest = 8 * (step - 7);
    path = stepBack(path, load<u64>(earliest, DECISIONS + 56));
    path = stepBack(path, load<u64>(earliest, DECISIONS + 48));
    path = stepBack(path, load<u64>(earliest, DECISIONS + 40));
    path = stepBack(path, load<u64>(earliest, DECISIONS + 32));
    path = stepBack(path, load<u64>(earliest, DECISIONS + 24));
    path = stepBack(path, load<u64>(earliest, DECISIONS + 16));
    path = stepBack(path, load<u64>(earliest, DECISIONS + 8));
    path = stepBack(path, load<u64>(earliest, DECISIONS));
  }
  store<u8>(BITS, path >> 56);
}

// These take sequences with the newest bit in bit 0, so a shift to the right is a delay.
function encodeG1(bits: u64): u64 {
  return bits ^ (bits >> 1) ^ (bits >> 2) ^ (bits >> 3) ^ (bits >> 6);
}

function encodeG2(bits: u64): u64 {
  return bits ^ (bits >> 2) ^ (bits >> 3) ^ (bits >> 5) ^ (bits >> 6);
}

/** The encoder's inverse: (1 + D + D² + D³ + D⁴) G1 + (D² + D⁴) G2 = 1. */
function invertCode(g1: u64, g2: u64): u64 {
  return g1 ^ (g1 >> 1) ^ (g1 >> 2) ^ (g1 >> 3) ^ (g1 >> 4) ^ (g2 >> 2) ^ (g2 >> 4);
}

/** The signs of every second symbol in 16 steps, with the first in bit 15. `lane` is 0 for G1's, and 1 for G2's. */
function signs(step: i32, lane: i32): u32 {
  // Each shift moves the wanted symbol to the top of its pair, and narrowing keeps the sign.
  const early = i16x8.shl(v128.load(2 * step, SYMBOLS), 8 - 8 * lane);
  const late = i16x8.shl(v128.load(2 * step, SYMBOLS + 16), 8 - 8 * lane);
  const reversed = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  return i8x16.bitmask(i8x16.swizzle(i8x16.narrow_i16x8_s(early, late), reversed));
}

/** Whether the symbols' signs are a code word from `start` to `end`. If so, its bits are in BITS. */
function readCodeWord(steps: i32, start: i32, end: i32): bool {
  let bits = start as u64;
  let g1 = encodeG1(bits);
  let g2 = encodeG2(bits);
  for (let step = 0; step < steps; step += 32) {
    const count = min(32, steps - step);
    g1 = (g1 << count) | (((signs(step, 0) << 16) | signs(step + 16, 0)) >> (32 - count));
    g2 = (g2 << count) | (((signs(step, 1) << 16) | signs(step + 16, 1)) >> (32 - count));
    bits = invertCode(g1, g2);
    if ((((encodeG1(bits) ^ g1) | (encodeG2(bits) ^ g2)) as u32) !== 0) return false;
    store<u32>(step >> 3, bswap<u32>((bits as u32) << (32 - count)), BITS);
  }
  return ((bits as i32) & 63) === end;
}

/** Whether any symbol has a weight of 0, being an erasure or far weaker than the rest. `count` is at least 16. */
function hasZeroWeight(count: i32): bool {
  let lowest = i8x16.abs(v128.load(SYMBOLS + count - 16));
  for (let at = 0; at + 16 < count; at += 16) lowest = i8x16.min_u(lowest, i8x16.abs(v128.load(SYMBOLS + at)));
  return (i8x16.extract_lane_u(minLane(lowest), 0) as i32) * gainFor(count) < 128;
}

export function decode(steps: i32, start: i32, end: i32): void {
  // A path that agrees with every sign costs nothing. If every symbol has some weight, no other path can tie with it.
  if (start >= 0 && steps >= 8 && readCodeWord(steps, start, end) && !hasZeroWeight(2 * steps)) return;
  const otherMetrics = i8x16.splat(start < 0 ? 0 : -1);
  for (let at = 0; at < 64; at += 16) v128.store(START_METRICS + at, otherMetrics);
  if (start >= 0) store<u8>(START_METRICS + start, 0);
  quantise(2 * steps);
  forwardPass(steps);
  traceBack(steps, end);
}
