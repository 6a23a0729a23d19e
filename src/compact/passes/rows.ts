import { Graph, System } from "../../solver/index.js";
import { HIGH, LOW } from "../model/model.js";
import { Origin } from "./constraints.js";
import type { View } from "./pass.js";

/** Whether, in some view under `top`, every longest path runs lengthwise through a row that `foldRows` made a cell of. */
export function restsOnRows(top: View): boolean {
  const views = new Set([top]);
  for (const { model, axis, constraints, children, least } of views) {
    for (const child of children) views.add(child);
    const isLengthwise = model.children.map(({ definition: { row } }) => row !== undefined && row.stackedOn !== axis);
    if (!isLengthwise.includes(true)) continue;
    const { variables, size, from, to, distance } = constraints;
    const rest = new System(variables, size);
    for (let c = 0; c < size; c++) {
      const { origin, a } = constraints.originOf(c);
      if (origin !== Origin.Child || !isLengthwise[a]) rest.atLeast(from.data[c], to.data[c], distance.data[c]);
    }
    if (new Graph(rest).longestFrom(LOW)[HIGH] < least[HIGH]) return true;
  }
  return false;
}
