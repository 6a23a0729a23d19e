// A row of nMOS inverters that share their supply rails.
import { cell, connect, label, ordered, position, pullup, transistor, type Wire, wire } from "claywire";

type Bus = { vdd: Wire; signal: Wire; gnd: Wire };

const inverter = cell("inverter", ({ left, right }: { left: Bus; right: Bus }, ratio: number) => {
  const [feed, node, foot] = [wire("diff"), wire("diff"), wire("diff")];
  const [tap, drop] = [wire("poly"), wire("poly")];
  ordered("TB", () => {
    connect({ left: left.vdd, right: right.vdd, bottom: feed });
    pullup({ top: feed, bottom: node, right: tap }, { ratio });
    transistor({ top: node, bottom: foot, left: left.signal });
    connect({ left: left.gnd, right: right.gnd, top: foot });
  });
  connect({ left: tap, bottom: drop });
  connect({ top: drop, right: right.signal });
});

export default function inverterChain({
  /** How many inverters. */
  stages = 3,
  /** The length of each load over its width. */
  ratio = 4,
} = {}) {
  if (!Number.isInteger(stages) || stages < 1)
    throw new RangeError(`stages is ${stages}, but must be a whole number from 1 up.`);
  const [vdd, gnd] = [wire("metal", { width: 4 }), wire("metal", { width: 4 })];
  const buses = Array.from({ length: stages + 1 }, () => ({ vdd, signal: wire("poly"), gnd }));
  ordered("LR", () => {
    for (let i = 0; i < stages; i++) inverter({ left: buses[i], right: buses[i + 1] }, ratio);
  });
  position(vdd, "left", "right");
  position(gnd, "left", "right");
  position(buses[0].signal, "left");
  position(buses[stages].signal, "right");
  label(vdd, "Vdd");
  label(gnd, "GND");
  label(buses[0].signal, "in");
  label(buses[stages].signal, "out");
}
