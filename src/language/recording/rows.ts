import { type Axis, IntList, type Side } from "../../geometry/index.js";
import { findNets } from "./nets.js";
import type { Placement, WireRecord } from "./record.js";
import { CONTEXT, Definition, EDGE, INSTANCE, indexOf, JOINT, kindOf, type Ref, ref, WIRE } from "./record.js";

/** A definition with fewer instances than this is quick enough. Joints do not count: rows of them pack closer than cells. */
const LARGE = 20_000;
/** Fewer rows than this, alike, are not worth a cell. */
const FEWEST_ROWS = 4;
/** The most of its like rows that a sample may hold, and still be much quicker than the whole. */
const SAMPLE_SHARE = 1 / 4;
const OUTSIDE = -1;

/** A program with cells for its rows. */
export interface Folding {
  /** Every row that is like others is an instance. */
  readonly folded: Definition;
  /** The same, but for one of each different run of three rows, which stays as written. Undefined if that is too many. */
  sample(): Definition | undefined;
}

/**
 * The same program, with a cell for each context that a large definition repeats; undefined if there is none. A cell
 * says more than a context: it has edges, and nothing overlaps it. So any layout of the result is one of the program,
 * but the result may have none, or only larger ones.
 */
export function foldRows(top: Definition): Folding | undefined {
  const known = new Map<Definition, Rows>();
  const rowsOf = (definition: Definition): Rows =>
    known.get(definition) ?? (known.set(definition, new Rows(definition)).get(definition) as Rows);
  const folded = replaceLarge(top, (definition) => rowsOf(definition).folded());
  if (folded === top) return undefined;
  const sample = (): Definition | undefined =>
    [...known.values()].every((rows) => rows.hasSmallSample())
      ? replaceLarge(top, (definition) => rowsOf(definition).sampled())
      : undefined;
  return { folded, sample };
}

function replaceLarge(top: Definition, replace: (large: Definition) => Definition): Definition {
  const done = new Map<Definition, Definition>();
  const fold = (definition: Definition): Definition => {
    const known = done.get(definition);
    if (known) return known;
    const { instances } = definition;
    let result = definition;
    if (instances.some(({ definition: inner }, i) => inner !== instances[i - 1]?.definition && fold(inner) !== inner)) {
      result = copyOf(definition, {
        instances: instances.map((each) => ({ ...each, definition: fold(each.definition) })),
      });
    }
    if (instances.length >= LARGE && definition.matches.length + definition.fences.length === 0)
      result = replace(result);
    done.set(definition, result);
    return result;
  };
  return fold(top);
}

function copyOf(definition: Definition, changes: Partial<Definition>): Definition {
  return Object.assign(new Definition(definition.name, definition.call), definition, changes);
}

function withEnds(wire: WireRecord, id: number, low: Ref, high: Ref): WireRecord {
  const { type, name, call, maxLength, axis, firstUse, lowCall, highCall } = wire;
  return { id, type, name, call, maxLength, axis, low, high, firstUse, lowCall, highCall };
}

/** A context that may become an instance. */
interface Row {
  readonly context: Ref;
  /** The ordering that holds it and its neighbours. */
  readonly stack: number;
  /** Its joints, instances and contexts, in the order that they were put down. It is the first itself. */
  readonly items: Ref[];
  /** The wires that touch those, in order of first touch. */
  readonly wires: number[];
  /** Equal for rows that say the same. */
  readonly text: IntList;
}

class Rows {
  private readonly rows: Row[] = [];
  /** By Ref: the row that holds an item, or OUTSIDE. For a wire, the latest row to have read it. */
  private readonly rowOf: Int32Array;
  /** By Ref: an item's place in its row, and a wire's in the row that is being read. */
  private readonly placeOf: Int32Array;
  private readonly ids = new Map<unknown, number>();
  /** Of the rows that are like enough others. */
  private readonly placements = new Map<Row, Placement>();

  constructor(private readonly source: Definition) {
    const { wires, templates, instances, orderings } = source;
    const size = 4 * Math.max(wires.length, templates.length, instances.length, orderings.length);
    this.rowOf = new Int32Array(size).fill(OUTSIDE);
    this.placeOf = new Int32Array(size);
    // A context is recorded before those inside it, so the outermost run of contexts is found first.
    for (const [index, { kind, items }] of orderings.entries()) {
      if (kind !== "ordered" || this.rowOf[ref(CONTEXT, index)] !== OUTSIDE) continue;
      const contexts = items.filter((item) => kindOf(item) === CONTEXT);
      if (contexts.length >= FEWEST_ROWS) for (const context of contexts) this.addRow(context, index);
    }
    this.group();
  }

  folded(): Definition {
    return this.parentOf(this.placements);
  }

  sampled(): Definition {
    const sample = this.sample();
    return this.parentOf(new Map([...this.placements].filter(([row]) => !sample.has(row))));
  }

  hasSmallSample(): boolean {
    const count = (rows: Iterable<Row>): number =>
      [...rows].reduce((sum, row) => sum + (this.placements.has(row) ? row.items.length : 0), 0);
    return count(this.sample()) <= SAMPLE_SHARE * count(this.rows);
  }

  /** The first of each different run of a row and its two neighbours, in each stack. */
  private sample(): Set<Row> {
    const runs = new Map<string, Row[]>();
    for (const [at, { stack }] of this.rows.entries()) {
      const run = this.rows.slice(Math.max(0, at - 1), at + 2).filter((row) => row.stack === stack);
      const key = `${stack} ${run.map((row) => this.idOf(this.placements.get(row)?.definition ?? row))}`;
      if (!runs.has(key)) runs.set(key, run);
    }
    return new Set([...runs.values()].flat());
  }

  private group(): void {
    const held = this.heldRows();
    const groups = new Map<string, Row[]>();
    for (const [index, row] of this.rows.entries()) {
      if (held.has(index) || !this.read(row, index)) continue;
      const { buffer, byteLength } = row.text.view();
      const key = Buffer.from(buffer, 0, byteLength).toString("latin1");
      if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    }
    for (const rows of [...groups.values()].filter(({ length }) => length >= FEWEST_ROWS)) {
      const definition = this.cellOf(rows[0]);
      for (const row of rows) {
        const wires = definition.ports.map(({ wire }) => row.wires[wire]);
        this.placements.set(row, { definition, orientation: 0, wires, call: this.source.callOf(row.context) });
      }
    }
  }

  private addRow(context: Ref, stack: number): void {
    const items = [context];
    for (let place = 0; place < items.length; place++) {
      const item = items[place];
      this.rowOf[item] = this.rows.length;
      this.placeOf[item] = place;
      if (kindOf(item) === CONTEXT) for (const inner of this.source.orderings[indexOf(item)].items) items.push(inner);
    }
    this.rows.push({ context, stack, items, wires: [], text: new IntList(8 * items.length) });
  }

  private wiresAt(item: Ref): ArrayLike<number> {
    const { instances, jointWires } = this.source;
    return kindOf(item) === JOINT ? jointWires.data.subarray(item, item + 4) : instances[indexOf(item)].wires;
  }

  /** The row that holds both ends of a wire, which would then be the cell's own; or else OUTSIDE. */
  private homeOf({ low, high }: WireRecord): number {
    return low >= 0 && high >= 0 && this.rowOf[low] === this.rowOf[high] ? this.rowOf[low] : OUTSIDE;
  }

  /** The rows whose insides something outside them speaks of. */
  private heldRows(): Set<number> {
    const { wires, templates, instances, orderings, labels } = this.source;
    const held = new Set(labels.map(({ wire }) => this.homeOf(wires[wire])));
    for (const { kind, from, items } of orderings) {
      for (const item of kind === "ordered" ? [] : items) {
        if (kindOf(item) !== WIRE) {
          if (kindOf(item) !== CONTEXT || this.placeOf[item] > 0) held.add(this.rowOf[item]);
          continue;
        }
        const wire = wires[indexOf(item)];
        held.add(this.homeOf(wire));
        if (wire.axis === ((from as Side) & 1)) held.add(this.rowOf[wire.low]).add(this.rowOf[wire.high]);
      }
    }
    const touch = (item: Ref): void => {
      const touching = this.wiresAt(item);
      for (let i = 0; i < touching.length; i++) {
        const home = touching[i] < 0 ? OUTSIDE : this.homeOf(wires[touching[i]]);
        if (home !== OUTSIDE && home !== this.rowOf[item]) held.add(home).add(this.rowOf[item]);
      }
    };
    for (let joint = 0; joint < templates.length; joint++) touch(ref(JOINT, joint));
    for (let instance = 0; instance < instances.length; instance++) touch(ref(INSTANCE, instance));
    return held;
  }

  private axisOf(stack: number): Axis | undefined {
    const { from } = this.source.orderings[stack];
    return from === undefined ? undefined : ((from & 1) as Axis);
  }

  private idOf(thing: unknown): number {
    return this.ids.get(thing) ?? this.ids.set(thing, this.ids.size).size - 1;
  }

  /** Fills in a row's wires and text. False if it cannot be a cell. */
  private read({ stack, items, wires, text }: Row, index: number): boolean {
    const { source, rowOf, placeOf } = this;
    text.push(this.axisOf(stack) ?? -1);
    for (const item of items) {
      const at = indexOf(item);
      if (kindOf(item) === CONTEXT) {
        const { from = -1, gap = -1, items: inner } = source.orderings[at];
        text.push4(CONTEXT, from, gap, inner.length);
        continue;
      }
      if (kindOf(item) === JOINT) text.push2(JOINT, this.idOf(source.templates[at]));
      else text.push2(INSTANCE, 8 * this.idOf(source.instances[at].definition) + source.instances[at].orientation);
      const touching = this.wiresAt(item);
      for (let i = 0; i < touching.length; i++) {
        const wire = ref(WIRE, touching[i]);
        if (wire >= 0 && rowOf[wire] !== index) {
          rowOf[wire] = index;
          placeOf[wire] = wires.push(touching[i]) - 1;
        }
        text.push(wire < 0 ? -1 : placeOf[wire]);
      }
    }
    for (const id of wires) {
      const wire = source.wires[id];
      if (wire.maxLength !== undefined && this.homeOf(wire) !== index) return false;
      text.push2(this.idOf(wire.type), wire.maxLength ?? -1);
    }
    return true;
  }

  private cellOf({ context, stack, items, wires }: Row): Definition {
    const { source } = this;
    const cell = new Definition(`${source.name}_row`, source.callOf(context));
    const local = new Map(wires.map((wire, place) => [wire, place]));
    const counts = [0, 0, 0];
    const moved = new Map(items.map((item) => [item, ref(kindOf(item), counts[kindOf(item)]++)]));
    const inside = (item: Ref): Ref => moved.get(item) ?? EDGE;
    for (const item of items) {
      if (kindOf(item) === CONTEXT) {
        const ordering = source.orderings[indexOf(item)];
        cell.orderings.push({ ...ordering, items: ordering.items.map(inside) });
      } else this.copyItem(item, cell, (wire) => local.get(wire) ?? -1);
    }
    for (const [id, outer] of wires.entries()) {
      const wire = withEnds(source.wires[outer], id, inside(source.wires[outer].low), inside(source.wires[outer].high));
      const [first, passes] = [cell.ports.length, wire.low === EDGE && wire.high === EDGE];
      cell.wires.push(wire);
      for (const [end, item] of [wire.low, wire.high].entries()) {
        const twin = passes ? first + 1 - end : -1;
        if (item === EDGE) cell.ports.push({ wire: id, side: (wire.axis + 2 * end) as Side, twin, depth: 0 });
      }
    }
    for (const turn of source.turns) cell.turns.push(turn);
    cell.portsAreWired = true;
    cell.row = { stackedOn: this.axisOf(stack) };
    cell.nets = findNets(cell);
    return cell;
  }

  private copyItem(item: Ref, into: Definition, renumber: (wire: number) => number): Ref {
    const { instances, templates } = this.source;
    const wires = Array.from(this.wiresAt(item), renumber);
    if (kindOf(item) === INSTANCE)
      return ref(INSTANCE, into.instances.push({ ...instances[indexOf(item)], wires }) - 1);
    for (const wire of wires) into.jointWires.push(wire);
    into.jointCalls.push(this.source.callOf(item));
    return ref(JOINT, into.templates.push(templates[indexOf(item)]) - 1);
  }

  /** Contexts keep their numbers: those that went into a cell are left empty. */
  private parentOf(placements: ReadonlyMap<Row, Placement>): Definition {
    const { source, rowOf } = this;
    if (placements.size === 0) return source;
    const isFolded = this.rows.map((row) => placements.has(row));
    const wires = source.wires.filter((wire) => !isFolded[this.homeOf(wire)]);
    const numbers = new Map(wires.map(({ id }, number) => [id, number]));
    const renumber = (wire: number): number => numbers.get(wire) ?? -1;
    const parent = copyOf(source, {
      wires: [],
      templates: [],
      jointWires: new IntList(),
      jointCalls: new IntList(),
      instances: [],
      orderings: [],
      ports: source.ports.map((port) => ({ ...port, wire: renumber(port.wire) })),
      labels: source.labels.map((label) => ({ ...label, wire: renumber(label.wire) })),
    });
    const instanceOf = this.rows.map((row) => {
      const placement = placements.get(row);
      if (!placement) return undefined;
      return ref(INSTANCE, parent.instances.push({ ...placement, wires: placement.wires.map(renumber) }) - 1);
    });
    const kept = new Map<Ref, Ref>();
    for (const [kind, { length }] of [source.templates, source.instances].entries()) {
      for (let item = kind; item < 4 * length; item += 4) {
        if (!isFolded[rowOf[item]]) kept.set(item, this.copyItem(item, parent, renumber));
      }
    }
    const moved = (item: Ref): Ref => {
      if (item < 0) return item;
      return kindOf(item) === WIRE
        ? ref(WIRE, renumber(indexOf(item)))
        : (instanceOf[rowOf[item]] ?? kept.get(item) ?? item);
    };
    for (const [index, ordering] of source.orderings.entries()) {
      parent.orderings.push({
        ...ordering,
        items: isFolded[rowOf[ref(CONTEXT, index)]] ? [] : ordering.items.map(moved),
      });
    }
    for (const [id, wire] of wires.entries()) parent.wires.push(withEnds(wire, id, moved(wire.low), moved(wire.high)));
    parent.nets = findNets(parent);
    return parent;
  }
}
