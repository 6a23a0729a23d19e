import { build, type Chip, simulate, wire } from "claywire";
import { memoryArray, ram } from "claywire/cells";
import { describe, expect, test } from "vitest";
import memory from "../../examples/memory/chip.js";
import { arrayOf, decoderOf } from "../../scripts/catalogue/blocks.js";
import { BUILT_IN } from "../../src/technology/index.js";
import { needTools } from "../harness/index.js";
import { runTool } from "../harness/tools.js";
import { refusal } from "../language/support.js";
import { SETTINGS } from "./memory-settings.js";

describe.each(Object.values(BUILT_IN))("in $name", (technology) => {
  // Magic's rules and the bench's 5 V models are those of the scalable processes.
  const isScalable = technology !== BUILT_IN.sky130;
  const settings = isScalable ? SETTINGS : [SETTINGS[0], { words: 4, bits: 9, driver: 20, access: 8, load: 50 }];
  const built = new Map<object, Chip>();
  const lay = (params: object): Chip => {
    if (!built.has(params)) built.set(params, build(memory, { technology, params, strict: true }));
    return built.get(params) as Chip;
  };

  test.each(settings)("a RAM of %o keeps every word, and then its complement", (params) => {
    const chip = lay(params);
    expect(chip.warnings).toEqual([]);
    const simulation = simulate(chip, { races: false }).set({ enable: 0, write: 0, address: 0, in: 0 });
    const mask = 2 ** params.bits - 1;
    for (const flip of [0, mask]) {
      const contents = Array.from({ length: params.words }, (_, address) => ((address * 173 + 2) & mask) ^ flip);
      for (const [address, word] of contents.entries()) simulation.set({ address, in: word, write: 1 }).clock("enable");
      const read = (address: number) => {
        simulation.set({ enable: 0 }).settle();
        simulation.set({ address, write: 0 }).settle();
        return simulation.set({ enable: 1 }).read("out");
      };
      // The second reading shows that the first disturbed nothing.
      for (const _ of [1, 2]) expect([...contents.keys()].map(read)).toEqual(contents);
      simulation.set({ enable: 0 }).settle();
    }
    expect(simulation.problems).toEqual([]);
  });

  if (isScalable) {
    test("ngspice writes a cell both ways, and reads each back against the data and after the other word", (context) => {
      needTools(context, "ngspice");
      // A cycle is a microsecond, and `enable` is high in the middle of each.
      const cycles = { address0: "01000100", in0: "10000111", write: "11001100" };
      const sources = Object.entries(cycles).map(([net, levels]) => {
        const points = [...levels].map(
          (level, i) => `${i + 0.01}u ${5 * Number(level)} ${i + 1}u ${5 * Number(level)}`,
        );
        return `V${net} ${net} 0 pwl(${points.join(" ")})`;
      });
      const chip = lay(SETTINGS[0]);
      const bench = `bench
${chip.spice()}
.model efet nmos level=1 vto=0.9 kp=25u gamma=0.4 tox=80n
.model dfet nmos level=1 vto=-3.5 kp=25u gamma=0.4 tox=80n
.model nfet nmos level=1 vto=0.7 kp=50u gamma=0.4 tox=40n
.model pfet pmos level=1 vto=-0.8 kp=20u gamma=0.5 tox=40n
.options cshunt=10f
Vsupply Vdd 0 5
Venable enable 0 pulse(0 5 0.3u 10n 10n 0.4u 1u)
${sources.join("\n")}
Xchip ${chip.netlist.ports.join(" ")} ${chip.name}
.control
tran 0.1u 8u uic
linearize
wrdata result v(out0)
quit
.endc
.end
`;
      const { text } = runTool("ngspice", ["-b", "bench.cir"], { "bench.cir": bench }, "result");
      const volts = text.split("\n").map((line) => Number(line.trim().split(/\s+/)[1]));
      const level = (volt: number) => (volt > 4.5 ? 1 : volt < 0.8 ? 0 : volt);
      expect([2, 3, 6, 7].map((cycle) => level(volts[10 * cycle + 6]))).toEqual([1, 1, 0, 0]);
    });
  }

  const most = isScalable ? 1350 : 1450;
  test(`a bit takes under ${most} square lambda, taps included, and the tiles of an array are alike`, () => {
    const [small, large] = [arrayOf(2, 8), arrayOf(16, 32)].map((program) =>
      build(program, { technology, check: false }),
    );
    expect((((large.width - small.width) / 24) * (large.height - small.height)) / 14).toBeLessThan(most);
    expect(large.cif().match(/^9 (\w+__)?memory_tile/gm)?.length).toBeLessThanOrEqual(3);
  });

  test("a decoder of six rows raises only the addressed one, and none past the last or while disabled", () => {
    const simulation = simulate(build(decoderOf(6), { technology, strict: true }), { races: false });
    for (const enable of [0, 1]) {
      for (let address = 0; address < 8; address++) {
        simulation.set({ enable, not_enable: 1 - enable, address, not_address: 7 - address });
        expect(simulation.read("word")).toBe(address < 6 ? enable << address : 0);
      }
    }
    expect(simulation.problems).toEqual([]);
  });
});

test("what cannot be a memory is refused", () => {
  const rails = () => ({ vdd: wire("metal"), gnd: wire("metal") });
  const alone = (part: (sides: never) => void) => () => {
    const own = rails();
    part({ left: own, right: own } as never);
  };
  const summaries = [
    arrayOf(3, 1),
    arrayOf(2, 0),
    arrayOf(2, 1, { driver: 4, access: 4 }),
    arrayOf(2, 1, { load: 3 }),
    arrayOf(2, 1, { n: 4 }),
    alone(memoryArray),
    alone(ram),
  ].map((program) => refusal(program).summary);
  expect(summaries).toEqual([
    "There are 3 word lines.",
    "The number of wires at the top is 0.",
    "The driver is 4 wide and the access transistor 4, so a read could flip a cell.",
    "A load 3 long is too strong for these transistors.",
    'A memory has no parameter "n".',
    "There are 0 word lines.",
    "The number of address wires is 0.",
  ]);
});

test.each(["scmos", "sky130"])(
  "in %s, a RAM's columns are equally wide, and evenly spaced beside the taps",
  (technology) => {
    const chip = build(memory, { technology, params: { words: 2, bits: 8 }, check: false });
    const lines = chip
      .shapes()
      .filter(({ mask, top, bottom }) => /^met(al)?2$/.test(mask) && top - bottom > chip.height / 4);
    const places = [...new Set(lines.map(({ left, right }) => (left + right) / 2))].sort((a, b) => a - b).slice(-16);
    const steps = places.slice(1).map((place, at) => (place - places[at]).toFixed(3));
    expect(new Set(steps.filter((_, at) => at % 2 === 0)).size).toBe(1);
    expect(new Set(steps.filter((_, at) => at % 2 === 1 && at !== 7)).size).toBe(1);
  },
);
