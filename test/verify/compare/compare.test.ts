import { describe, expect, test } from "vitest";
import { compare, type Netlist, simulate } from "../../../src/index.js";
import { seeded } from "../../harness/random.js";
import { memoryArray, prefixAdder, Schematic } from "../simulate/circuits.js";
import { disguise, MUTATIONS, mutate } from "./mutate.js";

const messages = (...given: Parameters<typeof compare>): string[] =>
  compare(...given).differences.map(({ message }) => message);
const gate = (draw: (s: Schematic) => unknown, ports = "abcy"): Netlist => {
  const s = new Schematic();
  draw(s);
  return s.netlist(...ports);
};

describe("what is forgiven", () => {
  test("the order of a series, also of groups in it", () => {
    const below = gate((s) => s.fet("n", "a", "y", "m").fet("n", "b", "y", "m").fet("n", "c", "m", "GND"));
    const above = gate((s) => s.fet("n", "c", "y", "m").fet("n", "b", "GND", "m").fet("n", "a", "m", "GND"));
    expect(compare(below, above).same).toBe(true);
    expect(compare({ ...below, ports: [...below.ports, "m"] }, { ...above, ports: [...above.ports, "m"] }).same).toBe(
      false,
    );
  });

  test("fingers, also of whole stacks, if their widths add up", () => {
    const whole = gate((s) => s.series("n", ["a", "b"], "y", "GND", 8));
    const split = gate((s) => s.series("n", ["a", "b"], "y", "GND").series("n", ["b", "a"], "y", "GND"));
    expect(compare(whole, split).same).toBe(true);
    expect(
      messages(
        whole,
        gate((s) => s.series("n", ["a", "b"], "y", "GND")),
      ),
    ).toHaveLength(2);
  });

  test("sizes within the tolerance, or all if they are ignored", () => {
    const [a, b] = [10, 10.4].map((width) => gate((s) => s.fet("n", "a", "y", "GND", width)));
    expect(messages(a, b)).toEqual([
      expect.stringMatching(/^W\/L is 10\/2 µm in the first and 10.4\/2 µm in the second: nfet with gate a/),
    ]);
    expect([compare(a, b, { tolerance: 0.05 }).same, compare(a, b, { ignore: ["sizes"] }).same]).toEqual([true, true]);
    expect(() => compare(a, b, { tolerance: 5 })).toThrow(/tolerance/);
    expect(() => compare(a, b, { ignore: ["size" as never] })).toThrow(/Did you mean "sizes"/);
  });

  test("the spelling of ports, supplies and lone models, but not which port is which", () => {
    const one = new Schematic().fet("n", "d[0]", "y", "GND").netlist("d[0]", "y");
    const transistors = [{ ...one.transistors[0], model: "NMOS", gate: "D<0>", source: "0", drain: "Y", bulk: "0" }];
    expect(compare(one, { name: "other", ports: ["D<0>", "Y"], transistors })).toEqual({
      same: true,
      differences: [],
      aliases: [["nfet", "nmos"]],
    });
    const swapped = new Schematic().fet("n", "y", "d[0]", "GND").netlist("d[0]", "y");
    expect([compare(one, swapped).same, compare(one, swapped, { ignore: ["names"] }).same]).toEqual([false, true]);
    expect(messages(one, { ...one, ports: [...one.ports, "spare"] })).toEqual(["Only the second has a port spare."]);
  });

  test("the bulk only on request", () => {
    const tied = gate((s) => s.not("a", "y"));
    const loose = { ...tied, transistors: tied.transistors.map((t) => ({ ...t, bulk: `${t.polarity} well` })) };
    expect([compare(tied, loose).same, compare(tied, loose, { ignore: ["bulk"] }).same]).toEqual([false, true]);
  });
});

describe("symmetry", () => {
  test("an array with no ports matches itself in disguise", () => {
    expect(compare(memoryArray(24, 24), disguise(memoryArray(24, 24), seeded(1))).same).toBe(true);
  });

  test("one long ring is not two short ones", () => {
    const rings = (...lengths: number[]): Netlist =>
      gate(
        (s) => lengths.map((n, r) => Array.from({ length: n }, (_, i) => s.not(`r${r}_${i}`, `r${r}_${(i + 1) % n}`))),
        "",
      );
    expect(compare(rings(600), rings(300, 300)).differences[0].kind).toBe("transistor");
    expect(compare(rings(3, 6, 3), rings(6, 3, 3)).same).toBe(true);
  });

  test("graphs that refinement cannot tell apart are told apart by search", () => {
    // The rook's graph and Shrikhande's: strongly regular, with equal parameters.
    const moves = { rook: [1, 2, 3, 4, 8, 12], shrikhande: [1, 3, 4, 12, 5, 15] };
    const graphs = (...kinds: (keyof typeof moves)[]): Netlist =>
      gate((s) => {
        for (const [g, kind] of kinds.entries()) {
          for (let v = 0; v < 16; v++) {
            for (const move of moves[kind])
              s.fet("n", "a", `g${g}_${v}`, `g${g}_${((v + move) & 3) | (((v & 12) + (move & 12)) & 12)}`);
          }
        }
      });
    expect(compare(graphs("rook", "rook"), graphs("rook", "shrikhande")).differences[0].kind).toBe("transistor");
    for (let seed = 0; seed < 5; seed++) {
      expect(compare(graphs("rook", "shrikhande"), disguise(graphs("shrikhande", "rook"), seeded(seed))).same).toBe(
        true,
      );
    }
  });
});

test("small random tangles match their disguises, and those that match each other behave alike", () => {
  const tangle = (random: (bound: number) => number, count: number, nets: string[]): Netlist =>
    gate(
      (s) =>
        Array.from({ length: count }, () =>
          s.fet("n", "ab"[random(2)], nets[random(nets.length)], nets[random(nets.length)]),
        ),
      "aby",
    );
  const behaviour = (netlist: Netlist): string => {
    const sim = simulate(netlist);
    return [0, 1, 2, 3].map((input) => sim.reset().set(["a", "b"], input).bits("y")).join("");
  };
  let matches = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = seeded(seed);
    const large = tangle(random, 3 + random(9), ["GND", "y", ..."pqrstu"]);
    expect(messages(large, disguise(large, random)), `seed ${seed}`).toEqual([]);
    const [a, b] = [0, 1].map(() => tangle(random, 2, ["GND", "y", "p"]));
    if (!compare(a, b).same) continue;
    matches++;
    expect(behaviour(a)).toBe(behaviour(b));
  }
  expect(matches).toBeGreaterThan(5);
});

test.each(MUTATIONS)("one transistor in thousands is pinpointed: %s", (how) => {
  const [adder, random] = [prefixAdder(24), seeded(7)];
  for (let trial = 0; trial < 3; trial++) {
    const { netlist, after } = mutate(disguise(adder, random), how, random);
    const { same, differences } = compare(adder, netlist);
    expect([same, differences.length]).toEqual([false, ["remove", "add", "width"].includes(how) ? 1 : 2]);
    expect(differences.flatMap(({ transistors }) => transistors[1])).toEqual(after ? [after] : []);
  }
});

test("fingers of a stack that has one gate twice match in any order", () => {
  const stacks = gate((s) => {
    s.fet("n", "a", "y", "p", 2).fet("n", "a", "p", "GND", 6).fet("n", "a", "y", "q", 4).fet("n", "a", "q", "GND", 8);
  });
  for (let seed = 0; seed < 10; seed++) expect(messages(stacks, disguise(stacks, seeded(seed)))).toEqual([]);
});
