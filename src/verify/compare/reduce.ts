// Folds a circuit into series-parallel trees, whose children have no order. What the folding hides is forgiven.
import type { Transistor } from "../circuit/index.js";

/** One transistor, or several that are fingers of one. */
export interface Leaf {
  readonly kind: "leaf";
  readonly model: number;
  readonly gate: number;
  /** -1 if bulks are ignored. */
  readonly bulk: number;
  readonly fingers: Transistor[];
  shape?: number;
}

interface Branch {
  readonly kind: "series" | "parallel";
  children: Tree[];
  /** Equal for trees that differ only in order and size. Once it is set, the children are sorted by theirs. */
  shape?: number;
}

export type Tree = Leaf | Branch;

/** A tree between two nets. All its transistors are of one model. */
export interface Element {
  tree: Tree;
  readonly model: number;
  readonly ends: readonly [number, number];
}

/** `isKept` marks the nets that must not vanish into a series: ports, gates and bulks. */
export function reduce(transistors: readonly (Element & { tree: Leaf })[], isKept: Uint8Array): Element[] {
  const folding = new Folding(transistors, isKept);
  // A loop that leads nowhere can be folded in several ways, so dead ends are left unfolded.
  const dead = new Set(folding.deadEnds().flatMap(({ tree }) => leavesOf(tree).flatMap(({ fingers }) => fingers)));
  if (dead.size === 0) return [...folding.elements];
  const kept = isKept.slice();
  for (const { tree, ends } of transistors) if (dead.has(tree.fingers[0])) for (const end of ends) kept[end] = 1;
  return [...new Folding(transistors, kept).elements];
}

export function leavesOf(root: Tree): Leaf[] {
  const trees = [root];
  for (const tree of trees) if (tree.kind !== "leaf") for (const child of tree.children) trees.push(child);
  return trees.filter((tree) => tree.kind === "leaf");
}

class Folding {
  readonly elements = new Set<Element>();
  /** By net that may vanish: its elements, by their far end and model. */
  private readonly around: (Map<number, Element> | undefined)[];
  /** The elements between nets that stay, by the pair and then by the model. */
  private readonly fixed: Map<number, Element>[] = [];
  private readonly shapes = new Map<string, number>();

  constructor(transistors: readonly (Element & { tree: Leaf })[], isKept: Uint8Array) {
    this.around = Array.from(isKept, (kept) => (kept ? undefined : new Map()));
    for (const { tree, model, ends } of transistors) {
      this.add({ tree: { ...tree, fingers: [...tree.fingers] }, model, ends });
    }
    const work = [...isKept.keys()];
    for (const net of work) {
      if (this.around[net]?.size !== 2) continue;
      const pair = [...(this.around[net]?.values() ?? [])];
      const [a, b] = pair.map(({ ends }) => ends[0] + ends[1] - net);
      if (pair[0].model !== pair[1].model || a === net || b === net) continue;
      for (const element of pair) this.remove(element);
      this.add({ tree: this.join("series", pair[0].tree, pair[1].tree), model: pair[0].model, ends: [a, b] });
      work.push(a, b);
    }
    for (const element of this.elements) element.tree = this.close(element.tree);
  }

  deadEnds(): Element[] {
    const ends = this.around.flatMap((elements) => (elements?.size === 1 ? [...elements.values()] : []));
    return ends.filter(({ tree }) => tree.kind !== "leaf");
  }

  private add(element: Element): void {
    const { ends, model } = element;
    const count = this.around.length;
    const [a, b] = this.around[ends[0]] ? ends : [ends[1], ends[0]];
    this.fixed[model] ??= new Map();
    const table = this.around[a] ?? this.fixed[model];
    const key = this.around[a] ? model * count + b : Math.min(a, b) * count + Math.max(a, b);
    const twin = table.get(key);
    if (twin) twin.tree = this.join("parallel", twin.tree, element.tree);
    else {
      this.elements.add(element);
      table.set(key, element);
      this.around[b]?.set(model * count + a, element);
    }
  }

  private remove(element: Element): void {
    const { ends, model } = element;
    this.elements.delete(element);
    for (const k of [0, 1]) this.around[ends[k]]?.delete(model * this.around.length + ends[1 - k]);
  }

  /** Moves the shorter list of children into the longer. */
  private join(kind: Branch["kind"], a: Tree, b: Tree): Branch {
    const [longer, shorter] = [a, b]
      .map((given) => (given.kind === kind ? given : this.close(given)))
      .map((tree) => (tree.kind === kind ? tree.children : [tree]))
      .sort((x, y) => y.length - x.length);
    for (const child of shorter) longer.push(child);
    return { kind, children: longer };
  }

  /** Finishes a branch whose children are finished. Parallel children of one shape become one. */
  private close(tree: Tree): Tree {
    if (tree.kind === "leaf" || tree.shape !== undefined) return tree;
    // Where a series has one gate twice, the widths settle which of them is a finger of which in a parallel series.
    const sorted = tree.children.sort((a, b) => this.shapeOf(a) - this.shapeOf(b) || widthOf(a) - widthOf(b));
    if (tree.kind === "parallel") {
      tree.children = [];
      for (const child of sorted) {
        const last = tree.children.at(-1);
        if (last && last.shape === child.shape) absorb(last, child);
        else tree.children.push(child);
      }
    }
    if (tree.children.length === 1) return tree.children[0];
    tree.shape = this.number(`${tree.kind} ${tree.children.map(({ shape }) => shape)}`);
    return tree;
  }

  private shapeOf(tree: Tree): number {
    if (tree.kind === "leaf") tree.shape ??= this.number(`${tree.gate} ${tree.bulk}`);
    return tree.shape as number;
  }

  private number(key: string): number {
    if (!this.shapes.has(key)) this.shapes.set(key, this.shapes.size);
    return this.shapes.get(key) as number;
  }
}

/** Gives the transistors of a tree to another of the same shape. */
function absorb(into: Tree, from: Tree): void {
  const targets = leavesOf(into);
  for (const [k, { fingers }] of leavesOf(from).entries())
    for (const finger of fingers) targets[k].fingers.push(finger);
}

function widthOf(tree: Tree): number {
  return leavesOf(tree).reduce((sum, { fingers }) => fingers.reduce((total, { width }) => total + width, sum), 0);
}
