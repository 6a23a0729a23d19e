// The sequencer: a PLA with a register, which turns the opcode into the controls of the other blocks.
import { stateMachine, twoLevel } from "claywire/logic";
import { plaChip } from "claywire/pla";

const opcode = (code: number) => ({ op0: !!(code & 1), op1: !!(code & 2), op2: !!(code & 4) });

// In a reset every output is low, which clears the accumulator and the program counter.
const sequencer = stateMachine({
  inputs: ["op0", "op1", "op2"],
  outputs: ["strobe", "minus", "plus", "keep", "step", "ifZero", "ifPositive", "ifNegative", "run"],
  states: {
    running: {
      outputs: ["run"],
      next: [
        { when: opcode(0), to: "running", outputs: ["step", "plus"] }, // load
        { when: opcode(1), to: "running", outputs: ["step", "keep", "plus"] }, // add
        { when: opcode(2), to: "running", outputs: ["step", "keep", "minus"] }, // subtract
        { when: opcode(3), to: "showing", outputs: ["step", "keep"] }, // show
        { when: opcode(4), to: "running", outputs: ["keep", "ifZero", "ifPositive", "ifNegative"] }, // jump
        { when: opcode(5), to: "running", outputs: ["step", "keep", "ifZero"] }, // jump if zero
        { when: opcode(6), to: "running", outputs: ["step", "keep", "ifNegative"] }, // jump if negative
        { when: opcode(7), to: "halted", outputs: ["keep"] }, // halt
      ],
    },
    showing: { outputs: ["run", "keep", "strobe"], next: [{ to: "running" }] },
    halted: { outputs: ["run", "keep"] },
  },
});

/** Encoded once, though a floorplan draws it twice. */
const { machine } = twoLevel(sequencer);

export default function controller() {
  plaChip(machine ?? sequencer);
}
