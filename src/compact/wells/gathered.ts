import {
  compose,
  IntList,
  moved,
  type Orientation,
  Region,
  turnBox,
  turnPoint,
  unpacked,
} from "../../geometry/index.js";
import type { Technology } from "../../technology/index.js";
import type { DerivedChild } from "./index.js";
import { halos, maskRules } from "./rules.js";

/** What a cell's wells and selects are derived from: its shapes, those of cells that left the work to it, and finished cells. */
export class Gathered {
  readonly children: DerivedChild[] = [];
  private readonly lifted = new Map<string, IntList>();

  /** @param own Boxes by material. */
  constructor(private readonly own: ReadonlyMap<string, Int32Array>) {}

  get shapes(): ReadonlyMap<string, Int32Array> {
    return new Map([...this.own, ...[...this.lifted].map(([name, list]) => [name, list.view()] as const)]);
  }

  /** Takes in a cell that is turned about its origin and then moved by (x, y). */
  lift(inner: Gathered, orientation: Orientation, x: number, y: number): void {
    for (const [name, edges] of inner.shapes) {
      const list = this.lifted.get(name) ?? new IntList();
      if (!this.lifted.has(name)) for (const edge of this.own.get(name) ?? []) list.push(edge);
      for (const box of unpacked(edges)) list.push4(...moved(turnBox(orientation, box), x, y));
      this.lifted.set(name, list);
    }
    for (const child of inner.children) {
      const [dx, dy] = turnPoint(orientation, child.x, child.y);
      this.children.push({ ...child, orientation: compose(orientation, child.orientation), x: x + dx, y: y + dy });
    }
  }

  /** By mask: the least that the cell's own shapes need, so that its devices are still whole in it. */
  enclosures(technology: Technology, supplies: number): Map<string, Int32Array> {
    const rules = maskRules(technology, supplies);
    const boxesOn = (mask: string): number[] =>
      rules.flatMap((rule) => (rule.mask === mask ? halos(this.own, rule.around).flat() : []));
    return new Map(rules.map(({ mask }) => [mask, Region.of(Int32Array.from(boxesOn(mask))).boxes()]));
  }
}
