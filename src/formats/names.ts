import { cellsUnder, type Layout, type LayoutCell, topCells } from "../geometry/index.js";

const MAX_NAME = 32;

/** FNV-1a, as six letters and digits. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36).padStart(6, "0").slice(-6);
}

/** A long name ends in a digest of the whole, so that it does not depend on which other names there are. */
function legalName(name: string): string {
  const legal =
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[^\w$]/gu, "_") || "cell";
  return legal.length <= MAX_NAME ? legal : `${legal.slice(0, MAX_NAME - 7)}_${digest(name)}`;
}

/**
 * Every cell, children first, with a name that CIF and GDSII both allow and no other cell has in either case.
 * The top cell chooses first, then cells whose names are legal already; those that clash get _2, _3 and so on.
 */
export function symbolNames(layout: Layout): Map<LayoutCell, string> {
  const cells = cellsUnder(topCells(layout));
  const names = new Map(cells.map((cell) => [cell, legalName(cell.name)]));
  const unchanged = cells.filter((cell) => names.get(cell) === cell.name);
  const lastSuffix = new Map<string, number>();
  const clashing: LayoutCell[] = [];
  for (const cell of new Set([layout.top, ...unchanged, ...cells])) {
    const key = (names.get(cell) as string).toLowerCase();
    if (lastSuffix.has(key)) clashing.push(cell);
    else lastSuffix.set(key, 1);
  }
  for (const cell of clashing) {
    const base = names.get(cell) as string;
    let suffix = lastSuffix.get(base.toLowerCase()) as number;
    let name: string;
    do {
      const tail = `_${++suffix}`;
      name = base.slice(0, MAX_NAME - tail.length) + tail;
    } while (lastSuffix.has(name.toLowerCase()));
    lastSuffix.set(base.toLowerCase(), suffix).set(name.toLowerCase(), 1);
    names.set(cell, name);
  }
  return names;
}
