import { connect, label, ordered, position, pullup, transistor, wire } from "claywire";

export default function inverter({ ratio = 4 } = {}) {
  const [vdd, gnd] = [wire("metal", { width: 4 }), wire("metal", { width: 4 })];
  const [supply, drain, source] = [wire("diff"), wire("diff"), wire("diff")];
  const [input, output] = [wire("poly"), wire("poly")];
  ordered("TB", () => {
    connect({ left: vdd, right: vdd, bottom: supply });
    pullup({ top: supply, bottom: drain, right: output }, { ratio });
    transistor({ top: drain, bottom: source, left: input });
    connect({ left: gnd, right: gnd, top: source });
  });
  for (const rail of [vdd, gnd]) position(rail, "left", "right");
  position(input, "left");
  position(output, "right");
  for (const [name, net] of Object.entries({ Vdd: vdd, GND: gnd, in: input, out: output })) label(net, name);
}
