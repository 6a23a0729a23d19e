// An inverter, a chain of pass transistors that `on` and `off` control, and another inverter.
import { customCell, type Device, port, powered } from "claywire/cells";

const inverter = (gate: string, drain: string): Device[] => [
  { kind: "n", gate, source: "gnd", drain },
  { kind: "p", gate, source: "vdd", drain },
];

export default function passChain({ stages = 3, complementary = false } = {}) {
  const chain = Array.from({ length: stages }, (_, i): Device[] => {
    const ends = { source: `_${i}`, drain: `_${i + 1}` };
    return [
      { kind: "n", gate: "on", ...ends },
      ...(complementary ? [{ kind: "p" as const, gate: "off", ...ends }] : []),
    ];
  });
  const top = { a: port("a", "top"), on: port("on", "top"), ...(complementary && { off: port("off", "top") }) };
  const devices = [...inverter("a", "_0"), ...chain.flat(), ...inverter(`_${stages}`, "y")];
  powered(1, ([rails]) => customCell({ left: rails, right: rails, top, bottom: { y: port("y", "bottom") } }, devices));
}
