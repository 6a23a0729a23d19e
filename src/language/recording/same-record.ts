import type { Definition, RigidBody, WireRecord } from "./record.js";

const sameLists = <Item>(
  a: ArrayLike<Item>,
  b: ArrayLike<Item>,
  same: (a: Item, b: Item) => boolean = Object.is,
): boolean => {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!same(a[i], b[i])) return false;
  return true;
};

const sameWires = (a: WireRecord, b: WireRecord): boolean =>
  a.type.key === b.type.key && a.axis === b.axis && a.low === b.low && a.high === b.high && a.maxLength === b.maxLength;

const withoutCall = (record: object): string => JSON.stringify({ ...record, call: 0 });

const textOf = (body: RigidBody | undefined): string | undefined =>
  body && JSON.stringify([body.cell.name, body.cell.site, body.box, body.positions, [...body.hulls]]);

/**
 * Whether two runs of a body said the same. A cell that is made inside a body is another cell on each run, so
 * instances are compared by what they say too.
 */
export function sameRecord(a: Definition, b: Definition, known = new Map<Definition, Definition>()): boolean {
  if (a === b || known.get(a) === b) return true;
  const isSame =
    a.name === b.name &&
    a.frozen === b.frozen &&
    sameLists(a.wires, b.wires, sameWires) &&
    sameLists(a.templates, b.templates) &&
    sameLists(a.jointWires.view(), b.jointWires.view()) &&
    sameLists(
      a.orderings,
      b.orderings,
      (x, y) => x.kind === y.kind && x.from === y.from && x.gap === y.gap && sameLists(x.items, y.items),
    ) &&
    sameLists([...a.matches, ...a.fences], [...b.matches, ...b.fences], (x, y) => withoutCall(x) === withoutCall(y)) &&
    sameLists(a.labels, b.labels, (x, y) => x.wire === y.wire && x.text === y.text) &&
    sameLists(a.outline, b.outline, (x, y) => x?.size === y?.size && x?.pitch === y?.pitch) &&
    textOf(a.rigid) === textOf(b.rigid) &&
    sameLists(
      a.instances,
      b.instances,
      (x, y) =>
        x.orientation === y.orientation && sameLists(x.wires, y.wires) && sameRecord(x.definition, y.definition, known),
    );
  if (isSame) known.set(a, b);
  return isSame;
}
