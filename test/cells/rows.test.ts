import { build } from "claywire";
import { inverter, mirroredRows, port, riser } from "claywire/cells";
import { describe, test } from "vitest";
import { expectLogic } from "./support.js";

/** A chain of inverters that runs down the rows, one in each. */
const chain = (rows: number) => () => {
  const links = [port("a", "top"), ...Array.from({ length: rows - 1 }, () => riser()), port("y", "bottom")];
  mirroredRows(rows, (rails, i) => {
    const [input, output] = [{ a: links[i] }, { y: links[i + 1] }];
    const [top, bottom] = i % 2 === 0 ? [input, output] : [output, input];
    inverter({ left: rails, right: rails, top, bottom });
  });
};

describe.each(["nmos", "scmos", "sky130"])("mirrored rows in %s", (technology) => {
  test.each([1, 2, 3, 4])("%i of them are all powered", (rows) => {
    expectLogic(build(chain(rows), { technology }), ["a"], ({ a }) => ({ y: a + rows }));
  });
});
