import {
  type Design,
  equivalent,
  type MachineOptions,
  readLogic,
  type StateMachine,
  stateMachine,
  twoLevel,
} from "claywire/logic";
import { assert, describe, expect, it } from "vitest";
import { matches, network, sumOfTerms, vectors } from "../network/support.js";

const kiss = (text: string): StateMachine => readLogic(text.replaceAll(";", "\n"), "m.kiss2").design as StateMachine;
const LOCK = kiss(
  ".i 2;.o 2;1- * shut 0-;00 shut shut 00;01 shut one 00;00 one two 01;01 one - --;0- two open 10;0- open open 11",
);

/** Resets the PLA, then gives its outputs in each cycle. */
function run(design: Design, inputs: string[], options?: MachineOptions): string[] {
  const { machine } = twoLevel(design, options);
  assert(machine);
  const { terms, outputs } = machine.cover;
  let state = machine.state.map(({ initial }) => Number(initial)).join("");
  return inputs.map((bits) => {
    const values = sumOfTerms(terms, outputs.length, bits + (machine.reset ? "0" : "") + state);
    state = values.slice(-state.length);
    return values.slice(0, -state.length);
  });
}

describe("KISS2", () => {
  it("starts in the first state named, unless .r names another", () => {
    expect(LOCK).toMatchObject({ initial: "shut", states: ["shut", "one", "two", "open"], inputs: ["in0", "in1"] });
    expect(kiss(".i 1;.o 1;.r b;- a b 0;- b a 1").initial).toBe("b");
  });

  it("reads names, codes, spaced values and a table with no inputs", () => {
    const named = kiss(".model t;.inputs p q;.outputs y;.start_kiss;.i 2;.o 1;1 X a b 1;.end_kiss;.code a 1;.code b 0");
    expect(named).toMatchObject({ name: "t", inputs: ["p", "q"], transitions: [{ when: "1-", from: "a" }] });
    expect(twoLevel(named).machine?.codes.get("a")).toBe("1");
    expect(run(kiss(".i 0;.o 1;a b 0;b a 1"), ["", "", ""])).toEqual(["0", "1", "0"]);
  });

  it("warns of wrong counts", () => {
    const { warnings } = readLogic(".i 1\n.o 1\n.p 2\n.s 1\n- a b 1");
    expect(warnings.map(({ site }) => site?.line)).toEqual([3, 4]);
  });

  it.each([
    ["1- a a 0;-1 a b 0", /:4: .*state "a" on the inputs 11.*:3: goes to "a".*:4: goes to "b"/s],
    ["1- a a 0;1- * a 1", /:3: sets "out0" to 0.*:4: sets "out0" to 1/s],
    ["1 a a 0", /:3: Expected 2 input values/],
    ["11 a 0", /:3: .*incomplete/],
    [".r b;11 a a 0", /:3: There is no state "b"/],
  ])("refuses %s", (rows, message) => {
    expect(() => kiss(`.i 2;.o 1;${rows}`)).toThrow(message);
  });
});

describe("state assignment", () => {
  const given = { shut: "101", one: "000", two: "110", open: "011" };

  it.each(["minimum", "binary", "one-hot", given] as const)("follows the table and resets with %j", (encoding) => {
    const { logic, machine } = twoLevel(LOCK, { encoding, trials: 30 });
    assert(machine);
    const { cover, codes, state } = machine;
    expect(equivalent(logic, cover)).toBe(true);
    for (const { when, from, to, outputs } of LOCK.transitions) {
      const wanted = outputs + (to === undefined ? "" : codes.get(to));
      for (const present of from === undefined ? LOCK.states : [from]) {
        for (const bits of vectors(2).filter((vector) => matches(when, vector))) {
          expect(matches(wanted, sumOfTerms(cover.terms, 2 + state.length, `${bits}0${codes.get(present)}`))).toBe(
            true,
          );
        }
      }
    }
    // No term that reset leaves on may look at the state, which is unknown at power-up.
    const awake = cover.terms.filter(({ inputs }) => inputs[2] !== "0");
    for (const { inputs } of awake) expect(inputs).toMatch(/^--1-+$/);
    expect(sumOfTerms(awake, 2 + state.length, "001")).toBe(`00${codes.get("shut")}`);
  });

  it("finds better codes than plain binary, and the same ones each time", () => {
    const rows = [0, 5, 3, 6, 1, 7, 2, 4].flatMap((n) =>
      [0, 1].map((bit) => `${bit} s${n} s${(2 * n + bit) % 8} ${n >> 2}`),
    );
    const shifter = kiss(`.i 1;.o 1;${rows.join(";")}`);
    const terms = (options?: MachineOptions): number => twoLevel(shifter, options).machine?.cover.terms.length ?? NaN;
    expect(terms()).toBeLessThanOrEqual(6);
    expect(terms({ encoding: "binary" })).toBeGreaterThan(8);
    expect(twoLevel(shifter, { trials: 20 })).toEqual(twoLevel(shifter, { trials: 20 }));
  });

  it("keeps added signals apart from the machine's own", () => {
    const machine = kiss(".i 2;.o 1;.ilb Reset state0;-- a a 1");
    expect(twoLevel(machine).logic.inputs).toEqual(["Reset", "state0", "reset_2", "state0_2"]);
    expect(twoLevel(machine, { reset: false }).machine?.reset).toBeUndefined();
    expect(() => twoLevel(machine, { reset: "Reset" })).toThrow(/cannot be called/);
  });

  it.each([
    [{ ...given, two: "000" }, /"one" and "two" both have/],
    [{ ...given, two: "0" }, /"two" cannot have/],
    [{ shut: "0" }, /"one" has no code/],
    [{ ...given, ajar: "111" }, /"ajar" has a code/],
  ])("refuses the codes %j", (encoding, message) => {
    expect(() => twoLevel(LOCK, { encoding })).toThrow(message);
  });
});

describe("machines in TypeScript", () => {
  it("take the first branch that matches, and otherwise stay", () => {
    const door = stateMachine({
      inputs: ["stop", "go"],
      outputs: ["motor", "click"],
      states: {
        idle: {
          next: [
            { when: { stop: 1 }, to: "idle" },
            { when: { go: true }, to: "moving", outputs: ["click"] },
          ],
        },
        moving: { outputs: ["motor"], next: [{ when: { stop: 1 }, to: "idle" }] },
      },
    });
    expect(run(door, ["11", "00", "01", "00", "10", "00"])).toEqual(["00", "00", "01", "10", "10", "00"]);
  });

  it("refuse unknown names and branches that are never taken", () => {
    const ports = { inputs: ["go"], outputs: [] } as const;
    expect(() => stateMachine({ ...ports, states: { idle: { next: [{ to: "idel" as "idle" }] } } })).toThrow(
      /Did you mean "idle"/,
    );
    const next = [{ to: "idle" }, { when: { go: 1 }, to: "idle" }] as const;
    expect(() => stateMachine({ ...ports, states: { idle: { next } } })).toThrow(/Branch 2 .* never taken/);
  });
});

describe("networks with latches", () => {
  const toggle = (latches: string): Design =>
    network(`.inputs clk t\n.outputs q\n.names t q d\n10 1\n01 1\n${latches.replaceAll(";", "\n")}`);

  it("become machines that start from the latches' initial values, with no clock input", () => {
    const design = toggle(".conn clk c;.latch d q re c 1");
    expect(twoLevel(design).logic.inputs).toEqual(["t", "reset", "q_state"]);
    expect(run(design, ["0", "1", "0", "1", "0"]).join("")).toBe("11001");
  });

  it("get no reset if no latch has an initial value", () => {
    expect(twoLevel(toggle(".latch d q re clk 2")).logic.inputs).toEqual(["t", "q_state"]);
  });

  it.each([
    [".latch d q ah clk", /not edge-triggered/],
    [".latch d q re d", /is not an input/],
    [".latch d q re clk;.latch q r fe clk", /clocked differently/],
    [".latch d q re t", /also used as data/],
  ])("refuse %s", (latches, message) => {
    expect(() => twoLevel(toggle(latches))).toThrow(message);
  });
});
