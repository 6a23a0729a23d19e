import type { Axis, Side } from "../geometry/index.js";
import { EDGE, INSTANCE, indexOf, JOINT, kindOf, type Ref, type WireRecord } from "../language/index.js";
import { type Constraints, Origin } from "./constraints.js";
import { ABSENT, type Margin } from "./margin.js";
import { HIGH, LOW, type Model, type Rigid } from "./model.js";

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
  const { edges, offsets, materials, sheltered, count } = model.shapes;
  const { halo } = model.process;
  const variables = model.variables[axis];
  const hasShape = new Uint8Array(variables);
  for (const variable of model.childTerminals[axis]) hasShape[variable] = 1;
  const room = new Int32Array(variables);
  const widest = new Int32Array(variables);
  for (let end = 0; end < 2; end++) {
    room.fill(-ABSENT);
    for (let shape = 0, at = axis + 2 * end; shape < count; shape++, at += 4) {
      if (sheltered[shape] & (1 << (at & 3))) continue;
      let need = end ? offsets[at] : -offsets[at];
      if (children) need += shape < children[end].length ? children[end][shape].overhang : halo[materials[shape]];
      if (need <= room[edges[at]]) continue;
      room[edges[at]] = need;
      widest[edges[at]] = shape;
    }
    for (let v = 2; v < variables; v++) {
      if (room[v] === -ABSENT) continue;
      hasShape[v] = 1;
      if (end) out.add(v, HIGH, Math.max(0, room[v]), Origin.Inside, widest[v], axis + 2);
      else out.add(LOW, v, Math.max(0, room[v]), Origin.Inside, widest[v], axis);
    }
  }
  for (let v = 2; v < variables; v++) {
    if (hasShape[v]) continue;
    out.add(LOW, v, 0, Origin.Inside, -1, axis);
    out.add(v, HIGH, 0, Origin.Inside, -1, axis + 2);
  }
  out.add(LOW, HIGH, 0, Origin.Inside, -1, axis);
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
    let distance = between(wire.low, wire.high);
    if ((wire.low === EDGE || wire.high === EDGE) && kindOf(wire.low) !== INSTANCE && kindOf(wire.high) !== INSTANCE) {
      const { material } = wire.type;
      leastLengths[material] ??= 2 * process.leastHalf(material);
      distance = Math.max(distance, leastLengths[material] + offsets[at] - offsets[at + 2]);
    }
    out.add(edges[at], edges[at + 2], distance, Origin.Ends, wire.id);
    if (exact && wire.maxLength !== undefined)
      out.add(edges[at + 2], edges[at], -wire.maxLength, Origin.MaxLength, wire.id);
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
