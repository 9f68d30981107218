// The Viterbi decoder of ../viterbi.ts in AssemblyScript, with 64 path metrics of 8 bits in four SIMD registers.

const MAX_STEPS = 1024;
const MEAN_WEIGHT = 10;
const HEAVIEST = 31;
/** Metrics saturate at 255, so their minimum is taken out this often. */
const STEPS_PER_RESET = 16;

export const SYMBOLS = memory.data(2 * MAX_STEPS, 16);
export const BITS = memory.data(MAX_STEPS / 8 + 16, 16);
/** Each symbol's weight plus HEAVIEST: its row in the cost tables. */
const ROWS = memory.data(2 * MAX_STEPS, 16);
/** A bit for each step and state. A set bit keeps the lower predecessor. */
const DECISIONS = memory.data(8 * MAX_STEPS, 16);
const START = memory.data(64, 16);
/** A row is the symbol's cost in the first 16 butterflies, then the cost of its opposite. */
const G1_COSTS = memory.data(64 * 32, 16);
const G2_COSTS = memory.data(64 * 32, 16);

function fillCosts(table: usize, mask: i32): void {
  for (let weight = -HEAVIEST; weight <= HEAVIEST; weight++) {
    for (let butterfly = 0; butterfly < 16; butterfly++) {
      const against = popcnt((2 * butterfly) & mask) & 1 ? weight : -weight;
      const cell = table + (weight + HEAVIEST) * 32 + butterfly;
      store<u8>(cell, max(0, against));
      store<u8>(cell, max(0, -against), 16);
    }
  }
}

fillCosts(G1_COSTS, 0x4f);
fillCosts(G2_COSTS, 0x6d);

function weigh(count: i32): void {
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
  const gain = min(256 * HEAVIEST, (256 * MEAN_WEIGHT * measured) / max(total, 1));
  // Anything larger weighs HEAVIEST anyway, and would overflow 16 bits.
  const largest = i8x16.splat(min(128, (256 * HEAVIEST) / max(gain, 1) + 1) as i8);
  const gains = i16x8.splat(gain as i16);
  const half = i16x8.splat(128);
  const heaviest = i8x16.splat(HEAVIEST as i8);
  const zero = i8x16.splat(0);
  for (let at = 0; at < count; at += 16) {
    const symbols = v128.load(SYMBOLS + at);
    const sizes = i8x16.min_u(i8x16.abs(symbols), largest);
    const low = i16x8.shr_u(i16x8.add(i16x8.mul(i16x8.extend_low_i8x16_u(sizes), gains), half), 8);
    const high = i16x8.shr_u(i16x8.add(i16x8.mul(i16x8.extend_high_i8x16_u(sizes), gains), half), 8);
    const weights = i8x16.min_u(i8x16.narrow_i16x8_u(low, high), heaviest);
    const negative = i8x16.lt_s(symbols, zero);
    v128.store(ROWS + at, i8x16.add(i8x16.sub(v128.xor(weights, negative), negative), heaviest));
  }
}

function lowHalves(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function highHalves(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

function least(lanes: v128): v128 {
  let folded = i8x16.min_u(lanes, i64x2.shuffle(lanes, lanes, 1, 0));
  folded = i8x16.min_u(folded, i64x2.shr_u(folded, 32));
  folded = i8x16.min_u(folded, i64x2.shr_u(folded, 16));
  folded = i8x16.min_u(folded, i64x2.shr_u(folded, 8));
  return i8x16.splat(i8x16.extract_lane_u(folded, 0));
}

/** Butterfly i takes states i and i + 32 to states 2i and 2i + 1. */
function advance(steps: i32): void {
  let states0 = v128.load(START);
  let states16 = v128.load(START, 16);
  let states32 = v128.load(START, 32);
  let states48 = v128.load(START, 48);
  for (let step = 0; step < steps; ) {
    const pause = min(steps, step + STEPS_PER_RESET);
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
      store<u16>(8 * step, i8x16.bitmask(lowHalves(keptEven0, keptOdd0)), DECISIONS);
      store<u16>(8 * step, i8x16.bitmask(highHalves(keptEven0, keptOdd0)), DECISIONS + 2);

      // The other 16 butterflies differ in a bit that only G2 taps.
      cost = i8x16.add(g1, notG2);
      opposite = i8x16.add(notG1, g2);
      const evenLower16 = i8x16.add_sat_u(states16, cost);
      const oddLower16 = i8x16.add_sat_u(states16, opposite);
      const even16 = i8x16.min_u(evenLower16, i8x16.add_sat_u(states48, opposite));
      const odd16 = i8x16.min_u(oddLower16, i8x16.add_sat_u(states48, cost));
      const keptEven16 = i8x16.eq(evenLower16, even16);
      const keptOdd16 = i8x16.eq(oddLower16, odd16);
      store<u16>(8 * step, i8x16.bitmask(lowHalves(keptEven16, keptOdd16)), DECISIONS + 4);
      store<u16>(8 * step, i8x16.bitmask(highHalves(keptEven16, keptOdd16)), DECISIONS + 6);

      states0 = lowHalves(even0, odd0);
      states16 = highHalves(even0, odd0);
      states32 = lowHalves(even16, odd16);
      states48 = highHalves(even16, odd16);
    } while (++step < pause);
    const floor = least(i8x16.min_u(i8x16.min_u(states0, states16), i8x16.min_u(states32, states48)));
    states0 = i8x16.sub(states0, floor);
    states16 = i8x16.sub(states16, floor);
    states32 = i8x16.sub(states32, floor);
    states48 = i8x16.sub(states48, floor);
  }
}

/** `path` has the state in its top six bits, and the later bits below. One step back, an earlier bit enters on top. */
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

export function decode(steps: i32, start: i32, end: i32): void {
  const others = i8x16.splat(start < 0 ? 0 : -1);
  for (let at = 0; at < 64; at += 16) v128.store(START + at, others);
  if (start >= 0) store<u8>(START + start, 0);
  weigh(2 * steps);
  advance(steps);
  traceBack(steps, end);
}
