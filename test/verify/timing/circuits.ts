// Small circuits in each style, as SPICE for `scmos`, or for `nmos` where they have `efet`s.

const fet =
  (model: string, bulk: string, usual: number, least: number) =>
  (drain: string, gate: string, source: string, width = usual, length = least): string =>
    `M ${drain} ${gate} ${source} ${bulk} ${model} w=${width}u l=${length}u ad=${5 * width}p pd=${2 * width + 10}u as=${5 * width}p ps=${2 * width + 10}u`;

export const [n, p, e] = [fet("nfet", "GND", 6, 2), fet("pfet", "Vdd", 12, 2), fet("efet", "GND", 8, 4)];
export const load = (net: string, gate = net): string => fet("dfet", "GND", 4, 8)("Vdd", gate, net);
export const not = (a: string, y: string): string[] => [n(y, a, "GND"), p(y, a, "Vdd")];
export const ratioed = (a: string, y: string, width?: number): string[] => [e(y, a, "GND", width), load(y)];
const nand = (a: string, b: string, y: string): string[] => [
  n(y, a, `${y}_`),
  n(`${y}_`, b, "GND"),
  p(y, a, "Vdd"),
  p(y, b, "Vdd"),
];
const threeState = (a: string, on: string): string[] => [
  ...not(on, `${on}_`),
  n("bus", on, `${a}_n`),
  n(`${a}_n`, a, "GND"),
  p("bus", `${on}_`, `${a}_p`),
  p(`${a}_p`, a, "Vdd"),
];
const domino = [p("x", "clk", "Vdd"), n("x", "a", "s"), n("s", "b", "t"), n("t", "clk", "GND"), not("x", "y")];
const ring = (invert: typeof not, count: number): string[] =>
  Array.from({ length: count }, (_, i) => invert(i === 0 ? "y" : `r${i}`, i === count - 1 ? "y" : `r${i + 1}`)).flat();

/** Numbers the cards, which are each given as just their letter. */
export function subcircuit(ports: string, ...cards: (string | readonly (string | readonly string[])[])[]): string {
  const lines = cards.flat(2).map((card, i) => `${card[0]}${i}${card.slice(1)}`);
  return [`.subckt trial GND Vdd ${ports}`, ...lines, ".ends\n"].join("\n");
}

export const CIRCUITS = {
  domino: subcircuit("clk a b y", domino),
  keptDomino: subcircuit("clk a b y", domino, p("x", "y", "Vdd", 3, 8)),
  manchester: subcircuit(
    "clk cin p0 p1 p2 p3 g0 g1 g2 g3 y",
    [p("c0", "clk", "Vdd"), n("c0", "cin", "f"), n("f", "clk", "GND")],
    ...[0, 1, 2, 3].map((i) => [
      n(`c${i + 1}`, `p${i}`, `c${i}`),
      p(`c${i + 1}`, "clk", "Vdd"),
      n(`c${i + 1}`, `g${i}`, `f${i}`),
      n(`f${i}`, "clk", "GND"),
    ]),
    not("c4", "y"),
  ),
  bus: subcircuit("a b ea eb y", threeState("a", "ea"), threeState("b", "eb"), "C bus GND 200f", not("bus", "y")),
  jamLatch: subcircuit(
    "clk d y",
    [not("d", "in"), not("clk", "bar"), n("x", "clk", "in"), p("x", "bar", "in")],
    [not("x", "y"), n("x", "y", "GND", 3, 8), p("x", "y", "Vdd", 3, 8)],
  ),
  ring: subcircuit("y", ring(not, 5)),
  gatedRing: subcircuit(
    "on y",
    nand("y", "on", "r1"),
    not("r1", "r2"),
    not("r2", "r3"),
    not("r3", "r4"),
    not("r4", "y"),
  ),
  ratioedRing: subcircuit("y", ring(ratioed, 5)),
  ratioedChain: subcircuit("a y", ratioed("a", "r"), ratioed("r", "s"), ratioed("s", "y"), "C r GND 100f"),
  passChain: subcircuit("a on y", ratioed("a", "r"), e("s", "on", "r"), e("t", "on", "s"), ratioed("t", "y", 16)),
  superBuffer: subcircuit("a y", ratioed("a", "r"), e("y", "r", "GND"), load("y", "a"), "C y GND 500f"),
};
