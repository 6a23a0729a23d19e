import { expect, test } from "vitest";
import { type Netlist, simulate } from "../../../src/index.js";
import { seeded } from "../../harness/random.js";
import { needTools, runTool } from "../../harness/tools.js";
import { Schematic } from "./circuits.js";

test("random logic in mixed styles computes what Boolean algebra does", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const s = new Schematic();
    const nets = ["i0", "i1", "i2", "i3"];
    const rules: ((values: number[]) => number)[] = [];
    for (let gate = 0; gate < 30; gate++) {
      const [i, j, k] = [0, 1, 2].map(() => random(nets.length));
      const [a, b, c, y] = [nets[i], nets[j], nets[k], `y${gate}`];
      const style = random(4);
      if (style === 0) s.nand([a, b, c], y);
      else if (style === 1) s.load(y).series("n", [a, b], y, "GND").fet("n", c, y, "GND");
      else if (style === 2) s.fet("p", "GND", "Vdd", y, 3).fet("n", a, y, "GND").fet("n", b, y, "GND");
      else {
        const [off, chosen] = [s.not(c), s.net()];
        s.pass(c, off, s.not(a), chosen).pass(off, c, s.not(b), chosen).not(chosen, y);
      }
      rules.push(
        (v) => [1 - (v[i] & v[j] & v[k]), 1 - ((v[i] & v[j]) | v[k]), 1 - (v[i] | v[j]), v[k] ? v[i] : v[j]][style],
      );
      nets.push(y);
    }
    const sim = simulate(s.netlist(...nets));
    for (let step = 0; step < 12; step++) {
      const input = random(16);
      const values = [0, 1, 2, 3].map((bit) => (input >> bit) & 1);
      for (const rule of rules) values.push(rule(values));
      expect(sim.set("i", input).bits("y"), `seed ${seed}`).toBe(values.slice(4).reverse().join(""));
    }
    expect(sim.problems, `seed ${seed}`).toEqual([]);
  }
});

/** The supplies that closed switches join a net to. */
function suppliesOf(net: string, { transistors }: Netlist, gates: Record<string, number>): string[] {
  const reached = new Set([net]);
  for (const here of reached) {
    if (here === "GND" || here === "Vdd") continue;
    for (const { polarity, gate, source, drain } of transistors) {
      if (gates[gate] === Number(polarity === "n") && (source === here || drain === here))
        reached.add(source).add(drain);
    }
  }
  return ["GND", "Vdd"].filter((supply) => reached.has(supply));
}

test("random switch networks follow their paths, and an unknown gate never yields a level that it could change", () => {
  const [gates, nets] = ["abcd", "pqrstu"].map((letters) => [...letters]);
  let decided = 0;
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const s = new Schematic();
    for (let k = 0; k < 10; k++) {
      s.fet(
        random(2) ? "n" : "p",
        gates[random(4)],
        nets[random(6)],
        [...nets, "GND", "Vdd"][random(8)],
        2 << random(4),
      );
    }
    const netlist = s.netlist(...gates, ...nets);
    const sim = simulate(netlist, { races: false });
    const charge = random(64);
    const levels = (given: Record<string, number | "X">): string[] => {
      sim.reset().set(nets, charge).set(given).settle();
      return [...sim.release(nets).bits(nets)].reverse();
    };
    const [c, d] = [random(2), random(2)];
    const vague = levels({ a: "X", b: "X", c, d });
    for (let ab = 0; ab < 4; ab++) {
      const given = { a: ab & 1, b: ab >> 1, c, d };
      for (const [k, level] of levels(given).entries()) {
        const supplies = suppliesOf(nets[k], netlist, given);
        if (supplies.length === 1) expect(level, `seed ${seed}`).toBe(supplies[0] === "Vdd" ? "1" : "0");
        expect(sim.isDriven(nets[k])).toBe(supplies.length > 0);
        if (vague[k] !== "X") expect(level, `seed ${seed}, ${nets[k]}`).toBe(vague[k]);
        decided += Number(vague[k] !== "X");
      }
    }
  }
  expect(decided).toBeGreaterThan(2000);
});

/** The level of `q` at the end of each step, by transient analysis. */
function analogue({ transistors }: Netlist, steps: readonly Record<string, number>[]): number[] {
  const sources = Object.keys(steps[0]).map((input) => {
    const points = steps.map((step, k) => `${20 * k + 0.3}n ${5 * step[input]} ${20 * k + 20}n ${5 * step[input]}`);
    return `V${input} ${input} 0 pwl(${points.join(" ")})`;
  });
  const devices = transistors.map(
    (t, k) =>
      `M${k} ${t.drain} ${t.gate} ${t.source} ${t.bulk} ${t.model} w=${t.width}u l=${t.length}u\nC${k} ${t.drain} 0 5f`,
  );
  const deck = `bench
${[...sources, ...devices].join("\n")}
Vsupply Vdd 0 5
.model nfet nmos level=1 vto=0.7 kp=60u tox=40n
.model pfet pmos level=1 vto=-0.8 kp=24u tox=40n
.model dfet nmos level=1 vto=-3.5 kp=60u tox=40n
.control
tran 0.2n ${20 * steps.length}n
${steps.map((_, k) => `meas tran q${k} find v(q) at=${20 * k + 19}n\necho $&q${k} >> result`).join("\n")}
.endc
.end
`;
  const { text } = runTool("ngspice", ["-b", "bench.cir"], { "bench.cir": deck }, "result");
  return text
    .trim()
    .split(/\s+/)
    .map((volts) => (Number(volts) > 4 ? 1 : Number(volts) < 1 ? 0 : Number(volts)));
}

test.for([
  ["an nMOS NAND", new Schematic().load("q").series("n", ["ck", "d"], "q", "GND")],
  ["a flip-flop", new Schematic().flipFlop("ck", "d", "q")],
] as const)("ngspice agrees on %s", ([, schematic], context) => {
  needTools(context, "ngspice");
  const netlist = schematic.netlist("ck", "d", "q");
  const steps = "00 10 11 01 11 10 00 01 00 10 00 01 11"
    .split(" ")
    .map(([ck, d]) => ({ ck: Number(ck), d: Number(d) }));
  const sim = simulate(netlist);
  // The flip-flop is unknown before its first edge.
  expect(steps.map((step) => sim.set(step).read("q")).slice(1)).toEqual(analogue(netlist, steps).slice(1));
});
