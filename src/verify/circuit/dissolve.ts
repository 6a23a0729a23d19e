import { DesignError } from "../../diagnostics/index.js";
import { type Instance, IntList, type Label, type LayoutCell } from "../../geometry/index.js";
import { boxAt, placeBox, placePoint, UNMOVED, within } from "./placement.js";

/** The most boxes and instances that dissolving may bring into one cell. */
const DISSOLVE_LIMIT = 4_000_000;

/** A cell in which some instances have been replaced by their contents. Its own labels still come first. */
export interface Dissolved extends LayoutCell {
  /** The cell before, whose other instances come first here, followed by those of each dissolved one. */
  readonly from: LayoutCell;
  /** Indexes into `from.instances`, in ascending order. */
  readonly dissolved: readonly number[];
  readonly names: readonly string[];
  readonly brought: number;
}

export function isDissolved(cell: LayoutCell): cell is Dissolved {
  return "dissolved" in cell;
}

/** A name for each instance: its cell's, and which of that name it is. */
export function instanceNames(cell: LayoutCell): readonly string[] {
  if (isDissolved(cell)) return cell.names;
  const counts = new Map<string, number>();
  return cell.instances.map(({ cell: { name } }) => {
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    return `${name}[${count}]`;
  });
}

/** Flattens some instances by one level. */
export function dissolve(from: LayoutCell, which: ReadonlySet<number>): Dissolved {
  const dissolved = [...which].sort((a, b) => a - b);
  const names = instanceNames(from);
  let brought = isDissolved(from) ? from.brought : 0;
  for (const { cell } of dissolved.map((i) => from.instances[i])) {
    brought += cell.instances.length;
    for (const boxes of cell.boxes.values()) brought += boxes.length / 4;
  }
  if (brought > DISSOLVE_LIMIT) {
    throw new DesignError({
      summary:
        `in cell "${from.name}", transistors or diffusion are formed across the edges of ${names[dissolved[0]]} ` +
        `and other instances, and flattening them would take more than ${DISSOLVE_LIMIT} shapes`,
      advice: "Draw each transistor whole in one cell, with its implant, select and well.",
    });
  }

  const lists = new Map<string, IntList>();
  const labels: Label[] = [];
  const instances: Instance[] = from.instances.filter((_, i) => !which.has(i));
  const kept = names.filter((_, i) => !which.has(i));
  const copy = (instance: Instance, path: string): void => {
    for (const [mask, boxes] of instance.cell.boxes) {
      const list = lists.get(mask) ?? new IntList();
      lists.set(mask, list);
      for (let i = 0; i < boxes.length / 4; i++) list.push4(...placeBox(instance, boxAt(boxes, i)));
    }
    for (const label of instance.cell.labels) {
      const [x, y] = placePoint(instance, label.x, label.y);
      labels.push({ text: path + label.text, mask: label.mask, x, y });
    }
  };
  copy({ cell: from, ...UNMOVED }, "");
  for (const i of dissolved) {
    const outer = from.instances[i];
    copy(outer, `${names[i]}/`);
    for (const inner of outer.cell.instances) instances.push({ cell: inner.cell, ...within(outer, inner) });
    for (const name of instanceNames(outer.cell)) kept.push(`${names[i]}/${name}`);
  }
  const boxes = new Map([...lists].map(([mask, list]) => [mask, list.view()]));
  return { name: from.name, boxes, labels, instances, from, dissolved, names: kept, brought };
}
