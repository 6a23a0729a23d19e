// What a chip made of rows of cells needs besides the cells: supplies and ports.

import { type Edge, label, ordered, orient, position, type Wire } from "claywire";
import { count, metal, riser, SUPPLIES, SUPPLY_LABELS, supplyPair } from "../lib/kit/index.js";
import { supplyComb } from "../lib/route/index.js";
import type { Rails } from "./ports.js";

const MAX_ROWS = 4096;
const [RAIL_WIDTH, SPINE_WIDTH] = [4, 8];

/** A riser that comes from an edge of the chip, and is labelled as a port. */
export function port(name: string, edge: Edge): Wire {
  const own = riser();
  position(own, edge);
  label(own, name);
  return own;
}

/**
 * Gives `body` the rails of so many rows, from the top down, to pass through what it puts down from left to right.
 * They are joined as the ports `Vdd` and `GND`, by a comb on each side. One row needs none, and runs out to both edges.
 */
export function powered(rows: number, body: (rails: Rails[]) => void): void {
  const rails = Array.from({ length: count("rows", rows, 1, MAX_ROWS) }, () => supplyPair(RAIL_WIDTH));
  const spines = rows === 1 ? rails[0] : supplyPair(SPINE_WIDTH);
  ordered("LR", () => {
    if (rows > 1) supplyComb({ top: { vdd: spines.vdd }, right: rails });
    body(rails);
    if (rows > 1) supplyComb({ top: { gnd: spines.gnd }, left: rails });
  });
  for (const supply of SUPPLIES) {
    if (rows > 1) position(spines[supply], "top");
    else position(spines[supply], "left", "right");
    label(spines[supply], SUPPLY_LABELS[supply]);
  }
}

/**
 * Stacks so many rows on shared rails, joined as the ports `Vdd` and `GND`. `row` is called for each, from the top down,
 * in a left-to-right context. Odd rows are put down under `orient("MX")`, so a cell's `top` faces down in them.
 */
export function mirroredRows(rows: number, row: (rails: Rails, index: number) => void): void {
  const rails = Array.from({ length: count("rows", rows, 1, MAX_ROWS) + 1 }, () => metal(RAIL_WIDTH));
  const teeth = rails.map((rail, i) => ({ [i % 2 === 0 ? "vdd" : "gnd"]: rail }));
  const spines = supplyPair(SPINE_WIDTH);
  ordered("LR", () => {
    supplyComb({ top: { vdd: spines.vdd }, right: teeth });
    ordered("TB", () => {
      for (let i = 0; i < rows; i++) {
        const put = (vdd: Wire, gnd: Wire) => ordered("LR", () => row({ vdd, gnd }, i));
        if (i % 2 === 0) put(rails[i], rails[i + 1]);
        else orient("MX", () => put(rails[i + 1], rails[i]));
      }
    });
    supplyComb({ top: { gnd: spines.gnd }, left: teeth });
  });
  for (const supply of SUPPLIES) {
    position(spines[supply], "top");
    label(spines[supply], SUPPLY_LABELS[supply]);
  }
}
