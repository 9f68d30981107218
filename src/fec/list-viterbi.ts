// The serial list Viterbi algorithm. Each next-best path is an earlier path plus one detour: a step at which it takes
// the branch that the forward pass discarded.
import { END_STATE, OUTPUTS, START_STATE, STATES, TRELLIS_STEPS } from "./code.js";
import { setBranchCosts } from "./viterbi.js";

export const MAX_LIST_SIZE = 1024;
/** Marks a step in `known` whose bit may be either 0 or 1. */
export const UNKNOWN_BIT = -1;
const IMPOSSIBLE = 1 << 24;

interface Path {
  /** The state after each step. */
  readonly states: Uint8Array;
  readonly cost: number;
  /** The extra cost of a detour at each step. Only the steps before this path's own last detour are included. */
  readonly detours: Int32Array;
  /** The step of the cheapest unused detour, and the total cost of the resulting path. */
  nextStep: number;
  nextCost: number;
}

function findCheapestDetour(path: Path): void {
  let cheapest = IMPOSSIBLE;
  for (let step = 0; step < path.detours.length; step++) {
    if (path.detours[step] >= cheapest) continue;
    cheapest = path.detours[step];
    path.nextStep = step;
  }
  path.nextCost = path.cost + cheapest;
}

export class ListViterbi {
  private readonly decisions = new Uint8Array(TRELLIS_STEPS * STATES);
  private readonly margins = new Int32Array(TRELLIS_STEPS * STATES);

  /** Yields the paths that match the `known` bits, best first, as lists of states. A state's bit 0 is the data bit. */
  *paths(symbols: Int8Array, sign: 1 | -1, known: Int8Array): Generator<Uint8Array> {
    this.forwardPass(symbols, sign, known);
    const found = [this.traceBack(new Uint8Array(TRELLIS_STEPS), TRELLIS_STEPS, END_STATE, 0)];
    for (;;) {
      yield found[found.length - 1].states;
      const parent = found.reduce((best, path) => (path.nextCost < best.nextCost ? path : best));
      const { nextStep: step, nextCost: cost, states } = parent;
      if (cost >= IMPOSSIBLE / 2) return;
      parent.detours[step] = IMPOSSIBLE;
      findCheapestDetour(parent);
      const discardedState = (states[step] + STATES * (1 - this.decisions[step * STATES + states[step]])) >> 1;
      found.push(this.traceBack(states.slice(), step, discardedState, cost));
    }
  }

  private forwardPass(symbols: Int8Array, sign: number, known: Int8Array): void {
    let metrics = new Int32Array(STATES).fill(IMPOSSIBLE);
    let next = new Int32Array(STATES);
    metrics[START_STATE] = 0;
    const costs = new Int32Array(4);
    for (let step = 0; step < TRELLIS_STEPS; step++) {
      setBranchCosts(costs, sign * symbols[2 * step], sign * symbols[2 * step + 1]);
      for (let state = 0; state < STATES; state++) {
        const lower = metrics[state >> 1] + costs[OUTPUTS[state]];
        const upper = metrics[(state + STATES) >> 1] + costs[OUTPUTS[state + STATES]];
        this.decisions[step * STATES + state] = upper < lower ? 1 : 0;
        this.margins[step * STATES + state] = Math.abs(upper - lower);
        next[state] = known[step] === 1 - (state & 1) ? IMPOSSIBLE : Math.min(lower, upper);
      }
      [metrics, next] = [next, metrics];
    }
  }

  /** Fills in the first `steps` states, from `last` backwards along the survivors. */
  private traceBack(states: Uint8Array, steps: number, last: number, cost: number): Path {
    const path = { states, cost, detours: new Int32Array(steps), nextStep: 0, nextCost: 0 };
    for (let step = steps - 1, state = last; step >= 0; step--) {
      states[step] = state;
      path.detours[step] = this.margins[step * STATES + state];
      state = (state + STATES * this.decisions[step * STATES + state]) >> 1;
    }
    findCheapestDetour(path);
    return path;
  }
}
