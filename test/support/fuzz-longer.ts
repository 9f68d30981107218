// npm run fuzz [-- ROUNDS [SEED]]: runs the same fuzzer as the tests, for more rounds.
import { FUZZ_SAMPLES, fuzz } from "./fuzz.js";

const [rounds = 5000, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
for (const name of Object.keys(FUZZ_SAMPLES)) {
  console.log(`${name}: ${await fuzz(name, rounds, seed)} messages from ${rounds} rounds of seed ${seed}, all valid`);
}
