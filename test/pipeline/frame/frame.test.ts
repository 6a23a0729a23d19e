import { build, type Frame, inFrame, readFrame, simulate } from "claywire";
import { inverter, port, powered } from "claywire/cells";
import { describe, expect, test } from "vitest";
import { cornerPatches } from "../../../src/pipeline/well-corners.js";
import { sky130 } from "../../../src/technology/index.js";
import { lefPins } from "../macro/support.js";

const DEF = `VERSION 5.8 ;
DESIGN slot ; # a comment
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 30000 24000 ) ;
PINS 2 ;
  - a + NET a + DIRECTION INPUT + USE SIGNAL
    + PORT + LAYER met2 ( -150 -500 ) ( 150 500 ) + PLACED ( 10000 23500 ) N ;
  - y\\[0\\] + NET y\\[0\\] + DIRECTION OUTPUT + LAYER met3 ( -150 -500 ) ( 150 500 ) + FIXED ( 29500 5000 ) E ;
END PINS
SPECIALNETS 2 ;
  - VPWR ( * VPWR ) + USE POWER + ROUTED met4 2000 + SHAPE STRIPE ( 2000 1000 ) ( * 23000 ) ;
  - VGND ( * VGND ) + USE GROUND + ROUTED met4 2000 + SHAPE STRIPE ( 5000 1000 ) ( * 23000 )
    NEW met4 0 ( 5000 3000 ) via4 ;
END SPECIALNETS
END DESIGN
`;

const FRAME: Frame = {
  width: 30,
  height: 24,
  pins: [
    { name: "a", layer: "met2", box: [9.85, 23, 10.15, 24], direction: "input" },
    { name: "y[0]", layer: "met3", box: [29, 4.85, 30, 5.15], direction: "output" },
  ],
  stripes: [
    { name: "VPWR", layer: "met4", box: [1, 1, 3, 23], supply: "power" },
    { name: "VGND", layer: "met4", box: [4, 1, 6, 23], supply: "ground" },
  ],
};

describe("readFrame", () => {
  test("reads the die, the pins as they are turned, and the stripes", () => expect(readFrame(DEF)).toEqual(FRAME));

  test("reads a file as Windows saves it", () =>
    expect(readFrame(Buffer.from(`\ufeff${DEF.replaceAll("\n", "\r\n")}`, "utf16le"))).toEqual(FRAME));

  test.each([
    ["", "no UNITS and DIEAREA"],
    [DEF.replace("+ PLACED ( 10000 23500 ) N", ""), 'The pin "a" has no placed shape'],
    [DEF.replace("( 30000 24000 )", "( 0 9 ) ( 5 9 ) ( 5 4 ) ( 9 4 ) ( 9 0 )"), "not a rectangle"],
    [DEF.replace("- VPWR", "VPWR"), 'Expected a "-" in SPECIALNETS'],
    [DEF.replace("23500", "high"), 'not "high"'],
    [DEF.slice(0, DEF.indexOf("  - y")), "ends inside PINS"],
  ])("refuses a faulty file (%#)", (text, message) => expect(() => readFrame(text)).toThrow(message));
});

describe("inFrame", () => {
  const core = () =>
    powered(1, ([rails]) => inverter({ left: rails, right: rails, top: { a: port("a", "top"), y: port("y", "top") } }));
  const chip = build(core, { technology: "sky130", pinAccess: false });
  const parts = [{ chip, nets: { y: "y[0]" } }];
  const framed = inFrame(FRAME, parts, { current: 1 });

  test("has exactly the frame's size and pins, and works through them", () => {
    expect(framed.report.microns).toMatchObject({ width: 30, height: 24 });
    expect(lefPins(framed)).toEqual({
      VGND: { role: "ground", boxes: { met4: [[4000, 1000, 6000, 23000]] } },
      VPWR: { role: "power", boxes: { met4: [[1000, 1000, 3000, 23000]] } },
      a: { role: "input", boxes: { met2: [[9850, 23000, 10150, 24000]] } },
      "y[0]": { role: "output", boxes: { met3: [[29000, 4850, 30000, 5150]] } },
    });
    const sim = simulate(framed);
    expect([0, 1].map((a) => sim.set({ a }).read("y[0]"))).toEqual([1, 0]);
  });

  test("gives the gate area behind a pin in the LEF", () => {
    const area = chip.netlist.transistors.reduce((sum, { width, length }) => sum + width * length, 0);
    expect(Number(/PIN a\b.*?ANTENNAGATEAREA (\S+)/s.exec(framed.lef())?.[1])).toBeCloseTo(area, 3);
  });

  test("reports a drop that grows with the distance to the stripes", () => {
    const pins = FRAME.pins.map((pin) => ({ ...pin, box: pin.box.map((edge, side) => edge + (side & 1 ? 0 : 200)) }));
    const near = framed.report.supply;
    const far = inFrame({ ...FRAME, width: 230, pins } as Frame, parts, { current: 1 }).report.supply;
    expect(near).toEqual({ staticCurrent: 0, resistance: near?.drop, drop: expect.any(Number) });
    // Two straps, each 200 µm longer, about 1.4 µm wide and of 0.047 ohms in a square.
    expect(Number(far?.drop) - Number(near?.drop)).toBeCloseTo(13.5, -0.7);
  });

  test("joins parts by name", () => {
    const chain = [
      { chip, nets: { y: "between" } },
      { chip, nets: { a: "between", y: "y[0]" } },
    ];
    const sim = simulate(inFrame({ ...FRAME, height: 40 }, chain));
    expect([0, 1].map((a) => sim.set({ a }).read("y[0]"))).toEqual([0, 1]);
  });

  test("flips a core whose ports face away from their pins", () => {
    const pins = FRAME.pins.map((pin, at) => ({ ...pin, layer: "met2", box: [14 + at, 23, 14.3 + at, 24] }));
    const isWellOnTop = (["top", "bottom"] as const).map((edge) => {
      const sides = (rails) => ({ left: rails, right: rails, [edge]: { a: port("a", edge), y: port("y", edge) } });
      const own = build(() => powered(1, ([rails]) => inverter(sides(rails))), {
        technology: "sky130",
        pinAccess: false,
      });
      const shapes = inFrame({ ...FRAME, pins } as Frame, [{ chip: own, nets: { y: "y[0]" } }]).shapes();
      const [well, poly] = ["nwell", "poly"].map((mask) =>
        Math.max(...shapes.flatMap((s) => (s.mask === mask ? s.top : []))),
      );
      return well > poly;
    });
    // The well is at the top of the cell as it is drawn.
    expect(isWellOnTop).toEqual([true, false]);
  });

  const withPin = (change: object) => ({ ...FRAME, pins: [{ ...FRAME.pins[0], ...change }, FRAME.pins[1]] });
  test.each([
    [FRAME, [{ chip }], {}, 'no pin "y"'],
    [FRAME, [{ chip, nets: { z: "a" } }], {}, 'has no port "z"'],
    [FRAME, [], {}, "one or more parts"],
    [{ ...FRAME, stripes: [] }, parts, {}, "no stripe for the supply"],
    [withPin({ layer: "poly" }), parts, {}, "no routing metal"],
    [withPin({ box: [1.001, 1, 2, 2] }), parts, {}, "off the grid"],
    [withPin({ box: [9, 23, 10, 25] }), parts, {}, "outside the frame"],
    [FRAME, [...parts, ...parts, ...parts], {}, /does not fit its frame: it is .* µm by .* has room for/],
    [FRAME, parts, { current: 6 }, "must be 2.145 µm wide for 6 mA"],
  ])("refuses what cannot be made (%#)", (frame, given, options, message) =>
    expect(() => inFrame(frame, given, options)).toThrow(message),
  );
});

test.each([
  [415, [[1995, 3200, 2000, 3205]]],
  [425, []],
])("inside corners of a well that are %i by 1,200 nm apart get the patches %j", (dx, expected) => {
  const boxes = new Map([["nwell", Int32Array.of(0, 2000, 5000, 3200, 0, 0, 2000 + dx, 2000, 2000, 3200, 5000, 5000)]]);
  const layout = { unit: 1, masks: new Map(), top: { name: "top", boxes, labels: [], instances: [] } };
  const patches = cornerPatches(layout, sky130).map(({ box }) => box);
  expect(patches).toEqual(expected);
});
