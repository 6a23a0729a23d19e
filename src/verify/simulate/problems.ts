import type { Race } from "./races.js";
import type { BadRatio } from "./ratios.js";

/** Something that a simulation found wrong with a circuit, or with the way that it was driven. */
export interface SimulationProblem {
  readonly kind: "race" | "oscillation" | "contention" | "floating gate" | "ratio";
  readonly nets: readonly string[];
  readonly message: string;
}

/** The first few of some names. */
export function listed(names: readonly string[], most = 6): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

/** Puts findings into words. */
export class Wording {
  constructor(private readonly names: readonly string[]) {}

  race({ inputs, nets }: Race): SimulationProblem {
    const cause = `${listed(this.name(inputs))} changed together`;
    return this.problem("race", nets, (list) => `Race: ${cause}, and their order decides ${list}.`);
  }

  oscillation(nets: readonly number[]): SimulationProblem {
    return this.problem("oscillation", nets, (list) => `Oscillation: ${list} will not settle.`);
  }

  contention(nets: readonly number[]): SimulationProblem {
    return this.problem("contention", nets, (list) => `Contention: a 0 and a 1 both drive ${list}.`);
  }

  floating(nets: readonly number[]): SimulationProblem {
    return this.problem("floating gate", nets, (list) => `Floating gate: nothing drives ${list}.`);
  }

  ratio({ output, gates, degraded, ratio, needed }: BadRatio): SimulationProblem {
    const [has, needs] = [ratio, needed].map((value) => `${Number(value.toFixed(2))}:1`);
    const reason = degraded.length > 0 ? `, as a pass transistor drives ${listed(this.name(degraded))}` : "";
    const path = listed(this.name(gates));
    const message = `Ratio: ${this.names[output]} has ${has} when pulled down by ${path}, and needs ${needs}${reason}.`;
    return { kind: "ratio", nets: [this.names[output], ...this.name(gates)], message };
  }

  private problem(kind: SimulationProblem["kind"], nets: readonly number[], say: (list: string) => string) {
    const names = this.name(nets);
    return { kind, nets: names, message: say(listed(names)) };
  }

  /** Ports are numbered first, and so come first. */
  private name(nets: readonly number[]): string[] {
    return [...new Set(nets)].sort((a, b) => a - b).map((net) => this.names[net]);
  }
}
