// An nMOS NOR gate, with a pull-down on each side of its ground rail.
import { connect, label, ordered, position, pullup, transistor, wire } from "claywire";

export default function nor({
  /** The length of the load over its width. */
  ratio = 4,
} = {}) {
  const [Vdd, GND] = [wire("metal", { width: 4 }), wire("metal", { width: 4 })];
  const [a, b, out] = [wire("poly"), wire("poly"), wire("poly")];
  const [feed, load, drainA, sourceA, sourceB, drainB] = Array.from({ length: 6 }, () => wire("diff"));
  const [away, round, back] = [wire("diff"), wire("diff"), wire("diff")];
  ordered("TB", () => {
    connect({ left: Vdd, right: Vdd, bottom: feed });
    pullup({ top: feed, bottom: load, right: out }, { ratio });
    connect({ top: load, bottom: drainA, right: away });
    transistor({ top: drainA, bottom: sourceA, left: a });
    connect({ left: GND, right: GND, top: sourceA, bottom: sourceB });
    transistor({ top: sourceB, bottom: drainB, left: b });
    connect({ top: drainB, right: back });
  });
  connect({ left: away, bottom: round });
  connect({ left: back, top: round });

  for (const rail of [Vdd, GND]) position(rail, "left", "right");
  for (const input of [a, b]) position(input, "left");
  position(out, "right");
  for (const [name, net] of Object.entries({ Vdd, GND, a, b, out })) label(net, name);
}
