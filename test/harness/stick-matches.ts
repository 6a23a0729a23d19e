// Matches that a stick diagram's own grid meets, and their measurement in a layout.
import { align, evenly, symmetric } from "claywire";
import { compose, turnPoint } from "../../src/geometry/index.js";

/** Adds up to three matches among the wires and joints of one cell. Each is noted by the wires that it puts in place. */
export function addMatches(statement, frame) {
  const { random, matches } = statement;
  for (let count = 0; count < 3; count++) {
    const axis = random(2);
    const wires = [...frame.made]
      .filter(([planned]) => planned.axis !== axis)
      .map(([planned, item]) => ({ planned, item }));
    const joints = [...frame.boxes].flatMap(([joint, item]) => {
      const planned = joint.wires[1 - axis] ?? joint.wires[3 - axis];
      return planned ? { planned, item } : [];
    });
    const all = [...wires, ...joints];
    const on = (line) => {
      const found = all.filter(({ planned }) => planned.line === line);
      return found[random(found.length || 1)];
    };
    if (all.length === 0) continue;
    const [{ line }, step, kind] = [
      all[random(all.length)].planned,
      1 + random(2),
      ["align", "evenly", "symmetric"][random(3)],
    ];
    const lines = {
      align: [0, 0, 0],
      evenly: [-step, 0, step, 2 * step],
      symmetric: [-step, step, -2 * step, 2 * step, 0],
    }[kind];
    const picked = lines.map((offset) => on(line + offset));
    const end = picked.findIndex((each) => !each);
    const chosen = picked.slice(0, end < 0 ? undefined : kind === "symmetric" ? end & ~1 : end);
    const items = chosen.map(({ item }) => item);
    const side = statement.spoken(frame, axis);
    if (kind === "align") align("xy"[side & 1], items);
    else if (kind === "evenly") evenly(["LR", "BT", "RL", "TB"][side], items);
    else
      symmetric(
        "xy"[side & 1],
        [items.slice(0, 2), items.slice(2, 4)].filter(({ length }) => length > 0),
        { on: items.slice(4) },
      );
    const match = { kind, axis, wires: chosen.map(({ planned }) => `w${planned.id}`) };
    matches.set(JSON.stringify(match), match);
  }
}

/** The matches of a program that its layout does not meet. LVS has found each wire's probe on that wire's mask. */
export function unmetMatches({ matches = new Map() }, { finished, emitter }) {
  const places = new Map();
  const visit = (cell, turn, x, y) => {
    for (const points of matches.size > 0 ? (emitter.intents.get(cell)?.probes.values() ?? []) : []) {
      for (let at = 0; at < points.length; at += 4) {
        const [u, v] = turnPoint(turn, points[at], points[at + 1]);
        places.set(emitter.definitions.get(cell).wires[points[at + 3] >> 2].name, [x + u, y + v]);
      }
    }
    for (const instance of cell.instances) {
      const [u, v] = turnPoint(turn, instance.x, instance.y);
      visit(instance.cell, compose(turn, instance.orientation), x + u, y + v);
    }
  };
  visit(finished.plain.top, 0, 0, 0);
  return [...matches.values()].filter(({ kind, axis, wires }) => {
    const at = wires.map((name) => places.get(name)[axis]);
    const values = {
      align: at,
      evenly: at.slice(1).map((each, i) => each - at[i]),
      symmetric: [at[0] + at[1], at[2] + at[3], 2 * at[4]].filter((each) => !Number.isNaN(each)),
    }[kind];
    return new Set(values).size > 1;
  });
}
