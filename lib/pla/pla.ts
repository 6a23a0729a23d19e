import { type Box, cell, connect, orient, type Wire } from "claywire";
import { type Cover, type Design, type EncodedMachine, minimize, twoLevel } from "claywire/logic";
import { Channels } from "./channels.js";
import { Core, totalWidth } from "./core.js";
import { Electrical } from "./electrical.js";
import { chooseFrame, type Pins, type PlaSides, type Role, refuse } from "./frame.js";
import { unfolded } from "./personality.js";
import { columnsFor, routesOf } from "./routes.js";
import type { Supply } from "./wiring.js";

/** What is drawn: a cover, some of whose outputs come back as inputs. */
export type Plan = Pick<EncodedMachine, "cover" | "state">;

/** A cover, or an encoded machine, is drawn as it is. Anything else is minimised first. */
export type PlaLogic = Cover | Plan | Design;

/** The most crosspoints in an array, counting two for each input. */
const MOST_CROSSPOINTS = 4_000_000;

/** How many of an nMOS flip-flop's loads conduct at once. */
const FLIP_FLOP_LOADS = 4;

export const CLOCK = "clock";

function checkCover({ inputs, outputs, terms, inverted, variables, decoders }: Cover): void {
  if (variables?.length || decoders?.length) {
    refuse(
      `This logic has ${variables?.length ? "multiple-valued inputs" : "paired inputs, which need decoders"}.`,
      "A PLA is drawn with binary inputs only. Remove .mv or .pair, or encode the values in binary.",
    );
  }
  const crosspoints = terms.length * (2 * inputs.length + outputs.length);
  if (crosspoints > MOST_CROSSPOINTS) {
    refuse(
      `This PLA would have ${crosspoints} crosspoints, and the most is ${MOST_CROSSPOINTS}.`,
      "Minimise it, split it by its outputs, or use a multi-level array.",
    );
  }
  const fits = (text: string, pattern: RegExp, length: number): boolean => pattern.test(text) && text.length === length;
  const bad = terms.find(
    (term) => !fits(term.inputs, /^[01-]*$/, inputs.length) || !fits(term.outputs, /^[01]*$/, outputs.length),
  );
  if (bad || inverted?.length !== outputs.length) {
    refuse(
      bad ? `The term "${bad.inputs} ${bad.outputs}" does not suit its cover.` : "The cover's phases are missing.",
      `A term has a 0, 1 or - for each of ${inputs.length} inputs and a 0 or 1 for each of ${outputs.length} outputs, and "inverted" a boolean for each output.`,
    );
  }
}

export function planOf(logic: PlaLogic): Plan {
  const has = (...keys: string[]): boolean => typeof logic === "object" && keys.some((key) => key in (logic ?? {}));
  if (!has("cover", "terms", "on", "nodes", "transitions"))
    refuse(
      "A PLA needs some logic.",
      "Give it a cover, a truth table, a network or a state machine from claywire/logic.",
    );
  const drawn = ((): Plan => {
    if ("cover" in logic) return logic;
    if ("terms" in logic) return { cover: logic, state: [] };
    const { logic: table, machine } = twoLevel(logic);
    return machine ?? { cover: minimize({ ...table, decoders: undefined }), state: [] };
  })();
  checkCover(drawn.cover);
  return { cover: drawn.cover, state: drawn.state };
}

/** The signals that have pins: the cover's own, less the state, and then the clock of a machine. */
export function signalsOf({ cover, state }: Plan): { name: string; role: Role }[] {
  const hidden = new Set(state.flatMap(({ present, next }) => [present, next]));
  const having = (role: Role, names: readonly string[]) =>
    names.filter((name) => !hidden.has(name)).map((name) => ({ name, role }));
  return [
    ...having("input", cover.inputs),
    ...having("output", cover.outputs),
    ...having("clock", state.length ? [CLOCK] : []),
  ];
}

function rolesOf(plan: Plan): Map<string, Role> {
  const roles = new Map<string, Role>();
  const supplies = (["vdd", "gnd"] as const).map((role) => ({ name: role, role }));
  for (const { name, role } of [...signalsOf(plan), ...supplies]) {
    if (roles.has(name)) refuse(`Two pins of the PLA would be called "${name}".`, "Rename that signal in the logic.");
    roles.set(name, role);
  }
  return roles;
}

/** The caller's supply is itself the outer rail. `finish` ends it where it does not pass through. */
function outerRail(pins: Pins, supply: Supply, width: number): { rail: Wire; finish: () => void } {
  const [left, right] = [pins.left, pins.right].map((side) => side.find(({ role }) => role === supply)?.wire);
  const rail = (left ?? right) as Wire;
  for (const given of [left, right]) {
    if (!given || given.width >= width) continue;
    refuse(
      `The ${supply} wire is ${given.width} λ wide, but the PLA's current needs ${width} λ.`,
      'Make it wire("metal", { width: supplyWidth(logic) }).',
    );
  }
  const finish = (): void => {
    if (left !== right) connect(left ? { left, right } : { right });
  };
  return { rail, finish };
}

const array = cell("pla", (sides: PlaSides, plan: Plan) => {
  const { cover, state } = plan;
  const roles = rolesOf(plan);
  const { orientation, pins } = chooseFrame(sides, roles);
  const routes = routesOf(pins);
  const given = new Set(routes.map(({ name }) => name));
  const missing = [...roles].find(([name, role]) => (role === "input" || role === "clock") && !given.has(name));
  if (missing) refuse(`The input "${missing[0]}" has no wire.`, "Give it on one of the sides.");
  const signals = routes.filter(({ role }) => role !== "clock");
  const personality = unfolded(cover, columnsFor(signals, state));
  const electrical = new Electrical();
  const width = totalWidth(personality, electrical, state.length * FLIP_FLOP_LOADS);
  const [vdd, gnd] = (["vdd", "gnd"] as const).map((supply) => outerRail(pins, supply, width));
  const rails = { vdd: vdd.rail, gnd: gnd.rail };
  orient(orientation, () => {
    const isClear = state.length === 0 && !routes.some(({ isInside }) => isInside);
    new Channels(new Core(personality, rails, isClear, electrical), rails, routes).draw(
      state,
      electrical.railWidth(0, state.length * FLIP_FLOP_LOADS),
    );
    vdd.finish();
    gnd.finish();
  });
});

/** A NOR-NOR array with its drivers and buffers and, for a state machine, its register. See docs/pla.md. */
export function pla(sides: PlaSides, logic: PlaLogic): Box {
  return array(sides, planOf(logic));
}

/** The least width in lambda of the `vdd` and `gnd` wires of a PLA, in the technology of the build. */
export function supplyWidth(logic: PlaLogic): number {
  const { cover, state } = planOf(logic);
  return totalWidth(unfolded(cover), new Electrical(), state.length * FLIP_FLOP_LOADS);
}
