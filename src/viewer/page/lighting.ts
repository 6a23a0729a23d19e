// What is lit is a scene of its own, on mask 0, with the hierarchy of the one that it is cut from.
import type { NetCell, SceneCell } from "../model.js";
import { type Place, Tree } from "./tree.js";

export interface Net {
  readonly lit: Tree;
  /** The highest cell that the net reaches. */
  readonly root: Place;
  /** Its highest label. */
  readonly label?: string;
}

/** @param instances Pairs of an instance of `source` and the lit cell that stands for it. */
function litCell(source: SceneCell, boxes: Int32Array, instances: readonly (readonly [number, number])[]): SceneCell {
  const places = new Float64Array(6 * instances.length);
  for (const [k, [i]] of instances.entries()) places.set(source.places.subarray(6 * i, 6 * i + 6), 6 * k);
  const children = Int32Array.from(instances, ([, child]) => child);
  return {
    name: source.name,
    boxes,
    masks: new Int32Array(boxes.length / 4),
    polygons: [],
    labels: [],
    children,
    places,
  };
}

/** The range of the records, `stride` numbers each and sorted by the first, that begin with `key`. */
function rangeOf(records: Int32Array, stride: number, key: number): number[] {
  return [key, key + 1].map((least) => {
    let [low, high] = [0, records.length / stride];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (records[stride * middle] < least) low = middle + 1;
      else high = middle;
    }
    return low;
  });
}

function netAbove({ links }: NetCell, instance: number, inner: number): number {
  for (let at = 0; at < links.length; at += 4) {
    if (links[at + 1] === inner && instance >= links[at + 2] && instance < links[at + 2] + links[at + 3])
      return links[at];
  }
  return -1;
}

/** The whole net of the conductor on a mask at a point: up through the cells that it leaves, then down into all. */
export function netAt(nets: Tree<NetCell>, mask: number, x: number, y: number): Net | undefined {
  const hit = nets.hits(x, y, 0).find((each) => each.mask === mask);
  if (!hit) return undefined;
  let [root, rootNet] = [hit.place, nets.cells[hit.place.cell].nets[hit.item]];
  while (root.parent) {
    const above = netAbove(nets.cells[root.parent.cell], root.instance, rootNet);
    if (above < 0) break;
    [root, rootNet] = [root.parent, above];
  }

  const cells: SceneCell[] = [];
  const made = new Map<number, number>();
  let label: { text: string; depth: number } | undefined;
  const light = (index: number, net: number, depth: number): number => {
    const key = net * nets.cells.length + index;
    const known = made.get(key);
    if (known !== undefined) return known;
    const cell = nets.cells[index];
    const text = cell.labels[cell.labelNets.indexOf(net)]?.text;
    if (text !== undefined && depth < (label?.depth ?? Infinity)) label = { text, depth };
    const instances: [number, number][] = [];
    const [firstRun, endRun] = rangeOf(cell.links, 4, net);
    for (let run = firstRun; run < endRun; run++) {
      const [, inner, first, count] = cell.links.subarray(4 * run, 4 * run + 4);
      for (let i = first; i < first + count; i++) instances.push([i, light(cell.children[i], inner, depth + 1)]);
    }
    const [from, to] = rangeOf(cell.nets, 1, net);
    made.set(key, cells.push(litCell(cell, cell.boxes.subarray(4 * from, 4 * to), instances)) - 1);
    return cells.length - 1;
  };
  light(root.cell, rootNet, 0);
  return { lit: new Tree({ cells, step: 1 }, root.matrix), root, label: label?.text };
}

/** The box of every instance of the cells that have a name. */
export function instancesOf(tree: Tree, name: string): Tree {
  const cells = tree.cells.map((cell, index) => {
    const { bounds, shapes } = tree.summaries[index];
    if (cell.name === name && shapes > 0) return litCell(cell, Int32Array.from(bounds), []);
    return litCell(cell, new Int32Array(), [...cell.children.entries()]);
  });
  return new Tree({ cells, step: 1 }, tree.top.matrix);
}
