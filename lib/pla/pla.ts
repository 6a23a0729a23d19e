import { type Box, type ChosenSizes, cell, suggest } from "claywire";
import { driverRailWidth, unitLoad } from "../../cells/index.js";
import { type FoldedArray, unfoldedArray } from "../fold/index.js";
import { listed, type NamedSides, refuse } from "../kit/index.js";
import { checkRoutes, feedsOf, flipped, inPinOrder, pairedAs, withOutputs } from "./arrange.js";
import { Channels } from "./draw/channels.js";
import { core } from "./draw/core.js";
import { totalWidth } from "./draw/current.js";
import { ArrayLayout } from "./draw/layout.js";
import { Electrical } from "./electrical.js";
import { foldForRoutes } from "./folding.js";
import { chooseFrame, drawInFrame, type Frame } from "./frame.js";
import { type Plan, pinsOf, signalsOf, stateOf } from "./plan.js";
import { type Route, routesOf } from "./routes.js";
import { strengthsOf } from "./strengths.js";

const FOLDS = ["none", "simple", "multiple"] as const;
type Fold = (typeof FOLDS)[number];

export interface ArrayOptions {
  /** Folds the columns as far as the pins allow. The default is "none". */
  readonly fold?: Fold;
  /** The femtofarads on each output. With this, the buffers are sized for it, and the inputs' drivers for their lines. */
  readonly load?: number;
  /** Whether the clock of a state machine comes through a driver that is sized for its register. */
  readonly clockDriver?: boolean;
  /** What `sizePla` chose, or any of those sizes. */
  readonly sizes?: ChosenSizes;
}

/** How many of an nMOS flip-flop's loads conduct at once. */
const FLIP_FLOP_LOADS = 4;
/** What a flip-flop and its share of the wire put on the clock, in inputs of an inverter. */
const FLIP_FLOP_CLOCK = 4;

const clockLoadOf = ({ state }: Plan, { clockDriver }: ArrayOptions): number | undefined =>
  clockDriver && state.length > 0 ? state.length * FLIP_FLOP_CLOCK * unitLoad() : undefined;

/** What the clock's driver adds to the width of the rails that feed it. */
function clockRail(plan: Plan, options: ArrayOptions): number {
  const load = clockLoadOf(plan, options);
  return load === undefined ? 0 : driverRailWidth({ load });
}

export function checkFold(plan: Plan, { fold = "none" }: ArrayOptions): Fold {
  if (!FOLDS.includes(fold)) refuse(`A PLA has no fold "${fold}".`, suggest(String(fold), FOLDS));
  if (plan.array && fold !== "none")
    refuse("This array is folded already.", "Leave out the option, or give its cover.");
  return fold;
}

/** The array as it lies in the frame, and the routes to its pins. */
function arrayFor(plan: Plan, { orientation, pins }: Frame, fold: Fold): { array: FoldedArray; routes: Route[] } {
  const state = stateOf(plan);
  const loose = routesOf(pins);
  const given = new Set([...loose.map(({ name }) => name), ...state]);
  const missing = signalsOf(plan).find(({ name, role }) => (role !== "output" || plan.array) && !given.has(name));
  if (missing) {
    const role = missing.role === "output" ? "output" : "input";
    refuse(`The ${role} "${missing.name}" has no wire.`, "Give it on one of the sides.");
  }
  const own = (): FoldedArray => {
    if (plan.array) return orientation === "MX" ? flipped(plan.array) : plan.array;
    const wanted = withOutputs(plan.cover, (name) => given.has(name));
    const cover = pairedAs(wanted, loose);
    return fold === "none" ? inPinOrder(cover, loose, state) : foldForRoutes({ ...plan, cover }, loose, fold).array;
  };
  const array = own();
  const feeds = feedsOf(array);
  // A register stands in the way of a bank on the right.
  const routes = routesOf(pins, (name, edge) => feeds.get(name) === edge && (edge === "left" || state.length === 0));
  checkRoutes(array, routes, plan.array ? adviceOn(plan) : "Give the two inputs of a decoder side by side.");
  return { array, routes };
}

function adviceOn(plan: Plan): string {
  const sides = Object.entries(pinsOf(plan)).filter(([, names]) => names.length > 0);
  return `Give the pins as plaPins(logic) lists them. ${sides.map(([edge, names]) => `On the ${edge}: ${listed(names, 20)}.`).join(" ")}`;
}

/** The minimum width of the outer rails, in lambda. */
export function plainWidth(plan: Plan, options: ArrayOptions = {}): number {
  const { cover, state, array = unfoldedArray(cover) } = plan;
  const electrical = new Electrical(strengthsOf(array, options));
  return totalWidth(array, electrical, state.length * FLIP_FLOP_LOADS) + clockRail(plan, options);
}

const plaCell = cell("pla", (sides: NamedSides, plan: Plan, options: ArrayOptions, spareRows: number) => {
  const { state } = plan;
  const fold = checkFold(plan, options);
  const frame = chooseFrame(sides, signalsOf(plan), plan.array !== undefined);
  const { array, routes } = arrayFor(plan, frame, fold);
  drawInFrame(frame, plainWidth({ ...plan, array }, options), (rails) => {
    const layout = new ArrayLayout(array, rails, {
      isGroundAdjacent: state.length === 0 && !routes.some(({ isInside, isDirect }) => isInside && !isDirect),
      spareRows,
      strengths: strengthsOf(array, options),
      clockLoad: clockLoadOf(plan, options),
      hasTapsAboveLoads: frame.orientation === "R0" && (plan.array !== undefined || fold !== "none"),
    });
    const registerWidth = new Electrical().railWidth(0, state.length * FLIP_FLOP_LOADS) + clockRail(plan, options);
    new Channels(layout, core(array, layout), routes, state).draw(registerWidth);
  });
});

/** A PLA with no test hardware. @param spareRows By how many rows its neighbours on the same rails are taller. */
export const plainPla = (sides: NamedSides, plan: Plan, options: ArrayOptions = {}, spareRows = 0): Box => {
  const { load, clockDriver, sizes } = options;
  return plaCell(sides, plan, { fold: checkFold(plan, options), load, clockDriver, sizes }, spareRows);
};
