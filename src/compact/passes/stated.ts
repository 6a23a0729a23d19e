import type { Axis, Side } from "../../geometry/index.js";
import { EDGE, INSTANCE, indexOf, JOINT, kindOf, type Ref, type WireRecord } from "../../language/index.js";
import type { Margin } from "../model/margin.js";
import { HIGH, LOW, type Model, type Rigid } from "../model/model.js";
import { type Constraints, Origin } from "./constraints.js";

/**
 * Keeps every shape inside the cell's edges. With `children` (the margins of the instances, on the low and the high
 * side), wells and selects are kept inside too, as they are in the top cell.
 */
export function stateInside(
  model: Model,
  axis: Axis,
  out: Constraints,
  children?: readonly (readonly Margin[])[],
): void {
  const variables = model.variables[axis];
  const isHeld = new Uint8Array(variables);
  mark(isHeld, model.childTerminals[axis]);
  for (let end = 0; end < 2; end++) stateEdge(model, axis + 2 * end, out, isHeld, children?.[end]);
  for (let v = isHeld.indexOf(0, 2); v >= 0; v = isHeld.indexOf(0, v + 1)) {
    out.add(LOW, v, 0, Origin.Inside, -1, axis);
    out.add(v, HIGH, 0, Origin.Inside, -1, axis + 2);
  }
  out.add(LOW, HIGH, 0, Origin.Inside, -1, axis);
}

/** The fence round a context holds all that is in it. */
export function stateFences({ fences, definition }: Model, axis: Axis, out: Constraints): void {
  for (const [context, variables] of fences.contexts) {
    for (const item of definition.contentsOf(context)) {
      const [[low, below], [high, above]] = [axis, axis + 2].map((side) => fences.sideOf(item, side, true));
      out.add(variables[axis], low, -below, Origin.Holds, indexOf(context), item);
      out.add(high, variables[axis] + 1, above, Origin.Holds, indexOf(context), item);
    }
  }
}

function mark(flags: Uint8Array, variables: Int32Array): void {
  for (let i = 0; i < variables.length; i++) flags[variables[i]] = 1;
}

function stateEdge(
  model: Model,
  side: number,
  out: Constraints,
  isHeld: Uint8Array,
  children?: readonly Margin[],
): void {
  const { edges, offsets, materials, sheltered, count } = model.shapes;
  const { halo } = model.process;
  const sign = side < 2 ? -1 : 1;
  // By variable: one more than the most that has been asked for it.
  const asked = new Int32Array(isHeld.length);
  for (let shape = 0, at = side; shape < count; shape++, at += 4) {
    if (sheltered[shape] & (1 << side)) continue;
    const v = edges[at];
    const beyond = !children ? 0 : shape < children.length ? children[shape].overhang : halo[materials[shape]];
    const need = Math.max(0, sign * offsets[at] + beyond);
    if (need < asked[v] || v <= HIGH) continue;
    asked[v] = need + 1;
    isHeld[v] = 1;
    out.add(sign < 0 ? LOW : v, sign < 0 ? v : HIGH, need, Origin.Inside, shape, side);
  }
}

/** How far out from `item`, on one of its sides, the next point on a wire must be. */
function hold(model: Model, item: Ref, side: number): number {
  return kindOf(item) === JOINT ? model.definition.templates[indexOf(item)].hold[side] : 0;
}

/** How far `item` itself reaches on that side. */
function extent(model: Model, item: Ref, side: number): number {
  return kindOf(item) === JOINT ? model.definition.templates[indexOf(item)].extent[side] * (side < 2 ? -1 : 1) : 0;
}

/** Wires run from their low end, through what they pass, to their high end. In a draft those are `loose` apart. */
export function stateWires(
  model: Model,
  axis: Axis,
  out: Constraints,
  loose: number | undefined,
  exact: boolean,
): void {
  const { definition, shapes, process } = model;
  const { edges, offsets, ofWire } = shapes;
  const between = (low: Ref, high: Ref): number => {
    const tight = hold(model, low, axis + 2) + hold(model, high, axis);
    if (loose === undefined || low === EDGE || high === EDGE) return tight;
    return Math.max(tight, extent(model, low, axis + 2) + loose + extent(model, high, axis));
  };
  const leastLengths: number[] = [];
  for (const wire of definition.wires) {
    if (wire.axis !== axis) continue;
    const at = 4 * ofWire[wire.id] + axis;
    const maxLength = model.maxLengthOf(wire);
    if (maxLength === 0 && edges[at] === edges[at + 2]) {
      const short = hold(model, wire.low, axis + 2) + hold(model, wire.high, axis);
      if (short > 0) out.add(edges[at], edges[at], short, Origin.Ends, wire.id);
      continue;
    }
    // Its shape has some length, even between two gates.
    let distance = Math.max(between(wire.low, wire.high), 1 + offsets[at] - offsets[at + 2]);
    if ((wire.low === EDGE || wire.high === EDGE) && kindOf(wire.low) !== INSTANCE && kindOf(wire.high) !== INSTANCE) {
      const { material } = wire.type;
      leastLengths[material] ??= 2 * process.minHalfWidth(material);
      distance = Math.max(distance, leastLengths[material] + offsets[at] - offsets[at + 2]);
    }
    out.add(edges[at], edges[at + 2], distance, Origin.Ends, wire.id);
    if (exact && maxLength !== undefined) out.add(edges[at + 2], edges[at], -maxLength, Origin.MaxLength, wire.id);
  }
  for (const [wire, length] of model.pieces.lengths) {
    const at = 4 * ofWire[wire] + axis;
    if (definition.wires[wire].axis !== axis) continue;
    out.add(edges[at], edges[at + 2], length + offsets[at] - offsets[at + 2], Origin.Area, wire);
  }
  const passes = shapes.passes.view();
  for (let i = 0; i < passes.length; i += 2) {
    const wire: WireRecord = definition.wires[passes[i]];
    if (wire.axis !== axis) continue;
    const item = passes[i + 1];
    const at = 4 * ofWire[wire.id] + axis;
    if (wire.low !== EDGE)
      out.add(edges[at], sideOf(model, item, axis), between(wire.low, item), Origin.Passes, wire.id, item);
    if (wire.high !== EDGE) {
      out.add(sideOf(model, item, axis + 2), edges[at + 2], between(item, wire.high), Origin.Passes, wire.id, item);
    }
  }
}

/** The variable on one side of a joint or an instance. */
export function sideOf(model: Model, item: Ref, side: number): number {
  const index = indexOf(item);
  return kindOf(item) === JOINT ? model.points[2 * index + (side & 1)] : model.shapes.edges[4 * index + (side as Side)];
}

/** Chains a rigid cell's terminals. Until it is `exact` it may stretch, which keeps a draft free of cycles. */
export function stateRigid(model: Model, rigid: Rigid, axis: Axis, out: Constraints, exact: boolean): void {
  const at = [0, rigid.size[axis]];
  for (const [port, { wire, side }] of model.definition.ports.entries()) {
    if ((side & 1) !== axis) at[model.centres[wire]] = rigid.positions[port];
  }
  const chain = [...at.keys()].sort((a, b) => at[a] - at[b]);
  for (let i = 1; i < chain.length; i++) {
    const [low, high] = [chain[i - 1], chain[i]];
    out.add(low, high, at[high] - at[low], Origin.Rigid, low, high);
    if (exact) out.add(high, low, at[low] - at[high], Origin.Rigid, low, high);
  }
}
