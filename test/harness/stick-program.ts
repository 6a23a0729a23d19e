// A stick diagram as a program, in each of the styles in which a designer might state it.
import {
  block,
  cell,
  connect,
  label,
  ordered,
  orient,
  outline,
  place,
  position,
  pullup,
  separate,
  symbol,
  transistor,
  wire,
} from "claywire";
import { SIDE_NAMES, turnSide } from "../../src/geometry/index.js";
import { seeded } from "./random.js";
import { stickDiagram } from "./stick-diagram.js";
import { addMatches } from "./stick-matches.js";
import { workingsOf } from "./workings.js";

export const STYLES = [
  "full order",
  "rows",
  "columns",
  "slices",
  "partly unordered",
  "unordered",
  "cells",
  "unordered cells",
  "turned",
  "frozen",
  "maxLength",
  "outline",
  "matched",
  "matched cells",
  "shared rail",
];
const ORIENTATIONS = ["R0", "R90", "R180", "R270", "MX", "MXR90", "MY", "MYR90"];
const RISING = ["LR", "BT"];

/** A frame is `wireOf`, which makes each wire when it is first asked for, and the `turn` that the program speaks in. */
class Statement {
  constructor(diagram, seed, { loose = 0, cells = 0, turns = 0, lengths = new Map(), isInline = false, matches }) {
    Object.assign(this, { diagram, loose, cells, turns, lengths, isInline, matches, random: seeded(seed) });
  }

  chance(percent) {
    return this.random(100) < percent;
  }

  frame(made = new Map()) {
    const wireOf = (planned) => {
      const { id, layer, width } = planned;
      if (!made.has(planned))
        made.set(planned, wire(layer, { width, name: `w${id}`, maxLength: this.lengths.get(`w${id}`) }));
      return made.get(planned);
    };
    return { wireOf, made, boxes: new Map(), turn: 0 };
  }

  /** The side that must be named, in a turned frame, to mean one of the diagram's. */
  spoken({ turn }, side) {
    return [0, 1, 2, 3].find((each) => turnSide(turn, each) === side);
  }

  put(frame, joint) {
    frame.boxes.set(joint, this.drawn(frame, joint));
  }

  drawn(frame, { kind, wires, options, tap, flow }) {
    // A pull-up has its supply at the top, so it is turned to lie along its diffusion.
    const turn = kind === "pullup" ? (flow === 1 ? 0 : 3) : frame.turn;
    const sides = Object.fromEntries(
      wires.flatMap((each, side) => (each ? [[SIDE_NAMES[this.spoken({ turn }, side)], frame.wireOf(each)]] : [])),
    );
    if (kind === "connect") return connect(sides);
    if (kind === "tap") return place(symbol(tap), sides);
    if (kind === "transistor") return transistor(sides, options);
    return this.unturned(frame, () => orient(ORIENTATIONS[turn], () => pullup(sides, options)));
  }

  unturned({ turn }, body) {
    return orient(ORIENTATIONS[turn === 1 || turn === 3 ? 4 - turn : turn], body);
  }

  context(frame, axis, parts) {
    const isBackwards = this.chance(50);
    const direction = this.chance(this.loose)
      ? "NONE"
      : ["LR", "BT", "RL", "TB"][this.spoken(frame, axis + 2 * isBackwards)];
    return ordered(direction, () => (isBackwards ? parts.toReversed() : parts).map((part) => part()));
  }

  lines(axis) {
    const { size, joints } = this.diagram;
    return Array.from({ length: size[axis] }, (_, line) => joints.filter(({ at }) => at[axis] === line));
  }

  nested(frame, axis) {
    const line = (joints) => () =>
      this.context(
        frame,
        1 - axis,
        joints.map((joint) => () => this.put(frame, joint)),
      );
    this.context(frame, axis, this.lines(axis).map(line));
  }

  fullOrder(frame) {
    const boxes = new Map(this.diagram.joints.map((joint) => [joint, ordered("NONE", () => this.put(frame, joint))]));
    for (const axis of [0, 1]) {
      const lines = this.lines(axis).filter(({ length }) => length > 0);
      for (let i = 1; i < lines.length; i++) {
        for (const a of lines[i - 1]) for (const b of lines[i]) separate(RISING[axis], [boxes.get(a), boxes.get(b)]);
      }
    }
  }

  shuffled(frame) {
    const keyed = this.diagram.joints.map((joint, index) => [joint, index]);
    if (this.chance(50)) for (const entry of keyed) entry[1] = this.random(1_000_000);
    for (const [joint] of keyed.sort((a, b) => a[1] - b[1])) this.put(frame, joint);
  }

  /** A region is left, bottom, right and top, of which the last two lie outside it. */
  region(frame, region) {
    const inside = this.diagram.joints.filter(({ at }) =>
      at.every((v, axis) => v >= region[axis] && v < region[axis + 2]),
    );
    if (inside.length === 0) return;
    if (this.chance(this.cells)) this.asCell(frame, region, inside);
    else this.sliced(frame, region, inside);
  }

  sliced(frame, region, inside) {
    if (frame.turn === 0 && this.chance(this.turns)) {
      const turn = 1 + this.random(7);
      return orient(ORIENTATIONS[turn], () => this.sliced({ ...frame, turn }, region, inside));
    }
    if (inside.length === 1) return this.put(frame, inside[0]);
    const spans = [0, 1].map((axis) => region[axis + 2] - region[axis]);
    const axis = this.random(spans[0] + spans[1] - 2) < spans[0] - 1 ? 0 : 1;
    const cut = region[axis] + 1 + this.random(spans[axis] - 1);
    const halves = [region.with(axis + 2, cut), region.with(axis, cut)];
    return this.context(
      frame,
      axis,
      halves.map((half) => () => this.region(frame, half)),
    );
  }

  /** The wires that cross one side of a region, in rising order. */
  crossing(region, side) {
    const axis = side & 1;
    const crosses = ({ axis: own, line, from, to }) =>
      own === axis && line >= region[1 - axis] && line < region[3 - axis] && from < region[side] && to >= region[side];
    return this.diagram.wires.filter(crosses).sort((a, b) => a.line - b.line);
  }

  /** The cell's own frame is the caller's, so a turned caller places it turned. */
  asCell(frame, region, inside) {
    const ports = [0, 1, 2, 3].map((side) => {
      const outer = turnSide(frame.turn, side);
      const rises = turnSide(frame.turn, side & 1 ? 0 : 3) < 2;
      return rises ? this.crossing(region, outer) : this.crossing(region, outer).toReversed();
    });
    const seed = this.random(1_000_000);
    if (this.isInline) return new Statement(this.diagram, seed, this).sliced(frame, region, inside);
    const part = cell("part", (given) => {
      const made = new Map(ports.flatMap((wires, side) => wires.map((each, i) => [each, given[SIDE_NAMES[side]][i]])));
      const inner = new Statement(this.diagram, seed, this);
      const own = { ...inner.frame(made), turn: frame.turn };
      inner.sliced(own, region, inside);
      if (this.matches) addMatches(inner, own);
    });
    part(Object.fromEntries(ports.map((wires, side) => [SIDE_NAMES[side], wires.map(frame.wireOf)])));
  }

  /** Runs wires out to the edges, and labels them by their nets. */
  finish(frame) {
    const { diagram } = this;
    for (const side of [0, 1, 2, 3]) {
      for (const each of this.crossing([0, 0, ...diagram.size], side)) {
        position(frame.wireOf(each), SIDE_NAMES[side]);
        if (!diagram.diffusions.includes(each.layer)) label(frame.wireOf(each), `n${diagram.net(each)}`);
      }
    }
  }
}

const SETTINGS = {
  "partly unordered": { loose: 40 },
  cells: { cells: 30 },
  "cells inline": { cells: 30, isInline: true },
  "unordered cells": { cells: 30, loose: 60 },
  turned: { cells: 20, turns: 40 },
};

function stated(diagram, seed, style, lengths, matches) {
  return function sticks() {
    const statement = new Statement(diagram, seed, { ...SETTINGS[style], lengths, matches });
    const frame = statement.frame();
    if (style === "full order") statement.fullOrder(frame);
    else if (style === "rows" || style === "columns") statement.nested(frame, style === "rows" ? 1 : 0);
    else if (style === "unordered") statement.shuffled(frame);
    else statement.region(frame, [0, 0, ...diagram.size]);
    statement.finish(frame);
    if (statement.matches) addMatches(statement, frame);
  };
}

/** The block is turned, a wire goes on from each labelled port, and a free wire lies beside it. */
function frozen(program, random) {
  const part = block("part", program, { frozen: true });
  const orientation = ORIENTATIONS[random(8)];
  return function sticks() {
    orient(orientation, () => {
      const sides = { left: {}, bottom: {}, right: {}, top: {} };
      for (const { name, edge, layer, width } of part.footprint().ports) {
        sides[edge][name] = wire(layer, { width });
        position(sides[edge][name], edge);
      }
      ordered("LR", () => [part(sides), place(null, {})]);
    });
  };
}

/** The length in lambda of each named wire, and the size, that a program has when nothing bounds it. */
function measured(program, technology) {
  const lengths = new Map();
  const { emitter, compaction } = workingsOf(program, { technology });
  for (const { model, coordinates } of emitter.variants.values()) {
    for (const each of model.definition.wires.filter(({ axis }) => axis >= 0)) {
      const [low, high] = [0, 1].map((end) => coordinates[each.axis][model.endOf(each, end)]);
      lengths.set(each.name, Math.max(0, high - low) * technology.grid);
    }
  }
  return { lengths, size: compaction.size.map((steps) => steps * technology.grid) };
}

/** Two diagrams, or one and its mirror image, as cells that join the wires at their tops to one rail between them. */
function sharedRail(diagrams, seed, { rail: layer, wellTap }) {
  const halfOf = (diagram) => {
    for (const joint of diagram.joints) if (joint.kind === "tap") joint.kind = "connect";
    const whole = [0, 0, ...diagram.size];
    const crossing = (side) => new Statement(diagram, seed, {}).crossing(whole, side);
    const ports = [crossing(0).toReversed(), crossing(1), crossing(2).toReversed()];
    const half = cell("half", ({ left: [rail, ...left], bottom, right: [, ...right] }) => {
      const statement = new Statement(diagram, seed, { cells: 15 });
      const frame = statement.frame(
        new Map([left, bottom, right].flatMap((wires, side) => wires.map((each, i) => [ports[side][i], each]))),
      );
      ordered("TB", () => {
        ordered("LR", () => {
          for (const each of crossing(3)) connect({ left: rail, right: rail, bottom: frame.wireOf(each) });
          if (wellTap) place(symbol(wellTap), { left: rail, right: rail });
        });
        statement.region(frame, whole);
      });
    });
    return (rail) => {
      const { wireOf } = new Statement(diagram, seed, {}).frame();
      const [left, bottom, right] = ports.map((wires) => wires.map(wireOf));
      const box = half({ left: [rail, ...left], bottom, right: [rail, ...right] });
      for (const [side, wires] of ports.entries()) for (const each of wires) position(wireOf(each), SIDE_NAMES[side]);
      return box;
    };
  };
  const halves = [...new Set(diagrams)].map(halfOf);
  return function sticks() {
    const rail = wire(layer, { width: 6 });
    ordered("BT", () => [halves[0](rail), orient("MX", () => halves.at(-1)(rail))]);
    position(rail, "left", "right");
  };
}

/**
 * A program of about so many joints that has a layout. The seed chooses its style. Once it has run, its `matches` are
 * what `unmetMatches` should find in its layout.
 */
export function stickProgram(seed, technology, joints, style = STYLES[seed % STYLES.length]) {
  const diagram = stickDiagram(seed, technology, joints);
  const random = seeded(seed + 1);
  if (style === "shared rail")
    return sharedRail([diagram, random(2) ? diagram : stickDiagram(seed + 1, technology, joints)], seed, diagram.roles);
  if (style.startsWith("matched")) {
    const matches = new Map();
    const base = style === "matched" ? STYLES[random(6)] : ["cells", "turned"][random(2)];
    return Object.assign(stated(diagram, seed, base, undefined, matches), { matches });
  }
  if (!["frozen", "maxLength", "outline"].includes(style)) return stated(diagram, seed, style);
  const base = STYLES[random(9)];
  const free = stated(diagram, seed, base);
  if (style === "frozen") return frozen(free, random);
  const { lengths, size } = measured(free, technology);
  if (style === "outline") {
    return function sticks() {
      free();
      outline({ width: size[0], height: size[1] });
    };
  }
  const share = [10, 40, 100][random(3)];
  return stated(diagram, seed, base, new Map([...lengths].filter(() => random(100) < share)));
}
