// Usage: simulate BITS VECTORS TECHNOLOGY. Adds random numbers in the prefix adder's extracted circuit, checks each sum,
// and prints how long that took without the build.
import { build, simulate } from "claywire";
import prefixAdder from "../examples/prefix-adder/chip.js";

const [bits, vectors] = process.argv.slice(2, 4).map(Number);
const chip = build(prefixAdder, { technology: process.argv[4], params: { bits }, check: false });

let state = 1n;
function operand(): bigint {
  let value = 0n;
  for (let have = 0; have < bits; have += 32) {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1n);
    value = (value << 32n) | (state >> 32n);
  }
  return BigInt.asUintN(bits, value);
}

const [start, cpu] = [performance.now(), process.cpuUsage()];
const circuit = simulate(chip);
for (let i = 0; i < vectors; i++) {
  const [a, b] = [operand(), operand()];
  const sum = circuit.set({ a, b }).read(["s", "cout"]);
  if (String(sum) !== String(a + b)) throw new Error(`${a} + ${b} gave ${sum}`);
}
for (const { message } of circuit.problems) throw new Error(message);
console.log(
  JSON.stringify({ seconds: (performance.now() - start) / 1e3, cpuSeconds: process.cpuUsage(cpu).user / 1e6 }),
);
