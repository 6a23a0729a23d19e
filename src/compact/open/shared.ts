import { CONTEXT, type Definition, INSTANCE, indexOf, kindOf, type Ref } from "../../language/index.js";

const known = new WeakMap<Definition, ReadonlySet<number>>();

/** The wires that run along two instances which are ordered across them, as a rail does between two rows. */
export function sharedWires(definition: Definition): ReadonlySet<number> {
  const { orderings, instances, wires } = definition;
  const shared = known.get(definition) ?? new Set<number>();
  if (known.has(definition) || instances.length < 2) return shared;
  known.set(definition, shared);
  for (const { from, items } of orderings) {
    if (from === undefined || items.length < 2) continue;
    const holders = new Map<number, Ref>();
    for (const item of items) {
      for (const inner of kindOf(item) === CONTEXT ? definition.contentsOf(item) : [item]) {
        for (const wire of kindOf(inner) === INSTANCE ? instances[indexOf(inner)].wires : []) {
          if (wire < 0 || wires[wire].axis === (from & 1)) continue;
          // Of two instances that a wire ends at, one lies beyond the other along it, whatever their contexts do.
          const passes = wires[wire].low !== inner && wires[wire].high !== inner;
          if (passes && (holders.get(wire) ?? item) !== item) (shared as Set<number>).add(wire);
          if (passes) holders.set(wire, item);
        }
      }
    }
  }
  return shared;
}
