import { centreLine, type LayoutCell, matrixOf, type Path, pathBoxes, placementsIn } from "../../geometry/index.js";
import { checkLength } from "../limits.js";
import { short } from "./style.js";

/** XML parsers refuse very long attributes. */
const BOXES_PER_PATH = 10_000;

function boxPaths(boxes: ArrayLike<number>): string {
  let markup = "";
  for (let start = 0; start < boxes.length; start += 4 * BOXES_PER_PATH) {
    const parts: string[] = [];
    for (let i = start; i < Math.min(boxes.length, start + 4 * BOXES_PER_PATH); i += 4) {
      parts.push(`M${boxes[i]} ${boxes[i + 1]}H${boxes[i + 2]}V${boxes[i + 3]}H${boxes[i]}z`);
    }
    markup += `<path d="${parts.join("")}"/>`;
  }
  return markup;
}

function pathMarkup(path: Path): string {
  const boxes = pathBoxes(path);
  if (boxes) return boxPaths(boxes);
  const line = centreLine(path).map(short);
  if (line.length === 2) return `<circle cx="${line[0]}" cy="${line[1]}" r="${path.width / 2}"/>`;
  const cap = path.ends === "round" ? ' stroke-linecap="round"' : "";
  return `<polyline points="${line.join(" ")}" fill="none" stroke-width="${path.width}"${cap}/>`;
}

/**
 * A group for each cell and each mask in or under it, so that a mask can be tinted as a whole. `cells` has children
 * first. Returns the groups, and the id of the last cell's group for each mask that it shows.
 */
export function defineShapes(cells: readonly LayoutCell[]): { markup: string; ids: Map<string, string> } {
  const idsOf = new Map<LayoutCell, Map<string, string>>();
  const groups: string[] = [];
  let length = 0;
  let ids = new Map<string, string>();
  for (const cell of cells) {
    const contents = new Map<string, string>();
    const add = (mask: string, markup: string): void => {
      if (markup === "") return;
      length += markup.length;
      checkLength(length, cell, "SVG");
      contents.set(mask, (contents.get(mask) ?? "") + markup);
    };
    for (const [mask, boxes] of cell.boxes) add(mask, boxPaths(boxes));
    for (const { mask, points } of cell.polygons ?? []) add(mask, `<polygon points="${points.join(" ")}"/>`);
    for (const path of cell.paths ?? []) add(path.mask, pathMarkup(path));
    for (const placed of placementsIn(cell)) {
      const where =
        "orientation" in placed && placed.orientation === 0
          ? `x="${placed.x}" y="${placed.y}"`
          : `transform="matrix(${matrixOf(placed).map(short).join(" ")})"`;
      for (const [mask, id] of idsOf.get(placed.cell) ?? []) add(mask, `<use href="#${id}" ${where}/>`);
    }
    ids = new Map();
    for (const [mask, markup] of contents) {
      ids.set(mask, `s${groups.length}`);
      groups.push(`<g id="s${groups.length}">${markup}</g>`);
    }
    idsOf.set(cell, ids);
  }
  return { markup: groups.join("\n"), ids };
}
