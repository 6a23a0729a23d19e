import type { Site } from "../network/network.js";

/** One row of a state table. */
export interface Transition {
  /** A `0`, `1` or `-` for each input. */
  readonly when: string;
  /** Absent for every state. */
  readonly from?: string;
  /** Absent if any state will do. */
  readonly to?: string;
  /** A `0`, `1` or `-` for each output, during the cycle before the transition. */
  readonly outputs: string;
  readonly site?: Site;
}

/** A Mealy machine with named states. Whatever no transition specifies is a don't-care. */
export interface StateMachine {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly states: readonly string[];
  /** The state after reset. */
  readonly initial: string;
  readonly transitions: readonly Transition[];
  readonly site?: Site;
}
