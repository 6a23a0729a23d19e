import { type Instance, type Intent, IntList, type LayoutCell, type StatedTransistor } from "../../geometry/index.js";
import { isDissolved } from "./dissolve.js";
import { placePoint, UNMOVED } from "./placement.js";
import type { Tagged } from "./types.js";

/** The intent of a cell as it was extracted, with the intents of its dissolved instances merged in. */
export interface Statement extends Intent {
  /** Where a tag of this statement came from. */
  readonly origin: (tag: number) => Tagged;
  /** The dissolved instances that had no intent. */
  readonly foreign: readonly Instance[];
}

export function statementOf(cell: LayoutCell, intents: ReadonlyMap<LayoutCell, Intent>): Statement | undefined {
  if (!isDissolved(cell)) {
    const intent = intents.get(cell);
    if (!intent) return undefined;
    const { nets, probes, transistors, pins } = intent;
    return { nets, probes, transistors, pins, origin: (tag) => ({ cell, tag }), foreign: [] };
  }
  const { from, dissolved } = cell;
  const host = statementOf(from, intents);
  if (!host) return undefined;

  const joined = new Map(dissolved.map((i) => [i, new Map<number, number>()]));
  let kept = 0;
  const renumbered = from.instances.map((_, i) => (joined.has(i) ? -1 : kept++));
  const pins = new IntList();
  const pin = (instance: number, inner: number, outer: number): void => {
    for (const value of [instance, inner, outer]) pins.push(value);
  };
  for (let k = 0; k < host.pins.length; k += 3) {
    const [i, inner, outer] = host.pins.subarray(k, k + 3);
    if (renumbered[i] < 0) joined.get(i)?.set(inner, outer);
    else pin(renumbered[i], inner, outer);
  }

  const origins: Tagged[] = [];
  const probes = new Map<string, IntList>();
  const transistors: StatedTransistor[] = [];
  const merge = (part: Statement, instance: Instance, netOf: (net: number) => number): void => {
    const tagOf = (tag: number): number => origins.push(part.origin(tag)) - 1;
    for (const [mask, points] of part.probes) {
      const list = probes.get(mask) ?? new IntList();
      probes.set(mask, list);
      for (let k = 0; k < points.length; k += 4) {
        list.push4(...placePoint(instance, points[k], points[k + 1]), netOf(points[k + 2]), tagOf(points[k + 3]));
      }
    }
    for (const stated of part.transistors) {
      const [x, y] = placePoint(instance, stated.x, stated.y);
      const [gate, source, drain] = [stated.gate, stated.source, stated.drain].map(netOf);
      transistors.push({ ...stated, x, y, gate, source, drain, tag: tagOf(stated.tag) });
    }
  };
  merge(host, { cell: from, ...UNMOVED }, (net) => net);

  let { nets } = host;
  const foreign = [...host.foreign];
  for (const [i, ports] of joined) {
    const instance = from.instances[i];
    const part = statementOf(instance.cell, intents);
    if (part) {
      const first = nets;
      const netOf = (net: number): number => ports.get(net) ?? first + net;
      merge(part, instance, netOf);
      for (let k = 0; k < part.pins.length; k += 3) pin(kept + part.pins[k], part.pins[k + 1], netOf(part.pins[k + 2]));
      nets += part.nets;
    } else foreign.push(instance);
    kept += instance.cell.instances.length;
  }
  const views = new Map([...probes].map(([mask, list]) => [mask, list.view()]));
  return { nets, probes: views, transistors, pins: pins.view(), origin: (tag) => origins[tag], foreign };
}
