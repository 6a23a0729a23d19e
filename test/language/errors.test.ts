import {
  block,
  build,
  cell,
  connect,
  label,
  ordered,
  orient,
  place,
  position,
  pullup,
  separate,
  symbol,
  transistor,
  um,
  type Wire,
  wire,
} from "claywire";
import { describe, expect, test } from "vitest";
import { notesOf, refusal, sourceOf, thrownBy } from "./support.js";

/** Stacks are kept for the first 2,000 calls only. Later calls are found by running the program again. */
const PLACES: [string, (program: () => void) => () => void][] = [
  ["early in a program", (program) => program],
  [
    "after 2,500 calls",
    (program) => () => {
      for (let i = 0; i < 2500; i++) wire("metal");
      program();
    },
  ],
];

describe.each(PLACES)("%s", (_, at) => {
  test("a loose end names the wire, the end and both cures", () => {
    const program = (): void => {
      const stub = wire("poly");
      connect({ left: stub });
    };
    for (const turned of [program, () => orient("R90", program), () => orient("MY", program)]) {
      const fault = refusal(at(turned));
      expect(fault.summary).toBe('The poly wire "stub" has a loose end: nothing holds its left end.');
      expect(sourceOf(fault)).toBe('const stub = wire("poly");');
      expect(notesOf(fault)).toEqual([["connect({ left: stub });", "its right end is here"]]);
      expect(fault.advice).toMatch(/connect\(\{ right: \.\.\. \}\).*position\(\.\.\., "left"\)/);
    }
  });

  test("a wire used both ways shows both uses", () => {
    const fault = refusal(
      at(() => {
        const bent = wire("poly", { name: "clock" });
        connect({ left: bent });
        connect({ top: bent });
      }),
    );
    expect(fault.summary).toBe('The poly wire "clock" is used both ways: it is vertical here.');
    expect(sourceOf(fault)).toBe("connect({ top: bent });");
    expect(notesOf(fault)).toEqual([["connect({ left: bent });", "it is horizontal here"]]);
  });

  test("a wire ended twice shows both ends", () => {
    const fault = refusal(
      at(() => {
        const rail = wire("metal");
        connect({ left: rail });
        position(rail, "right");
      }),
    );
    expect(fault.summary).toBe('The metal wire "rail" is ended twice at its right end.');
    expect(sourceOf(fault)).toBe('position(rail, "right");');
    expect(notesOf(fault)).toEqual([["connect({ left: rail });", "it already ends here"]]);
  });

  test("a wire from another cell shows where it was made", () => {
    const fault = refusal(
      at(() => {
        const outer = wire("poly");
        cell("inner", () => {
          connect({ left: outer });
        })();
      }),
    );
    expect(fault.summary).toBe('The poly wire "outer" belongs to the top level, and cannot be used here.');
    expect(sourceOf(fault)).toBe("connect({ left: outer });");
    expect(notesOf(fault)).toEqual([['const outer = wire("poly");', "it was made here"]]);
  });

  test("a contradiction is a cycle of the designer's calls", () => {
    const program = (): void => {
      const strap = wire("poly");
      ordered("LR", () => {
        connect({ left: strap });
        connect({ right: strap });
      });
    };
    const [first, second] = ["left", "right"].map((side) => `the meeting (strap) <connect({ ${side}: strap });>`);
    const fault = refusal(at(program));
    expect(fault.summary).toMatch(/form a cycle that is [\d.]+ λ short in width/);
    expect(notesOf(fault)).toEqual([
      ['ordered("LR", () => {', expect.stringContaining(`ordered("LR") puts ${first} left of ${second}`)],
      ['const strap = wire("poly");', expect.stringContaining(`"strap" runs from ${second} right to ${first}`)],
    ]);
    const turned = refusal(at(() => orient("R90", program)));
    expect(notesOf(turned)[0][1]).toContain(`ordered("LR"), turned by orient(), puts ${first} below ${second}`);
  });

  test("a cycle names the straight wire that closes it", () => {
    const fault = refusal(
      at(() => {
        const level = wire("poly");
        ordered("TB", () => {
          connect({ right: level });
          connect({ left: level });
        });
      }),
    );
    expect(notesOf(fault).at(-1)).toEqual([
      'const level = wire("poly");',
      'the poly wire "level" is straight, so what it joins is in line',
    ]);
  });

  test("a maximum length that cannot hold gives the exact shortfall and the rule", () => {
    const fault = refusal(
      at(() => {
        const strap = wire("poly", { maxLength: 5 });
        ordered("LR", () => {
          place(symbol("metal-poly"), { right: strap });
          place(symbol("metal-poly"), { left: strap });
        });
      }),
    );
    expect(fault.summary).toContain("2 λ short in width");
    expect(
      notesOf(fault)
        .map(([, text]) => text)
        .sort(),
    ).toEqual([
      '-5 λ: the poly wire "strap" may be at most 5 λ long',
      expect.stringMatching(/^7 λ: .*metal to metal is 3 λ \(metal.space\)$/),
    ]);
    expect(fault.advice).toContain("2 λ more");
  });

  test.each([
    ["metal", "metal", /another layer/],
    ["poly", "diff", /transistor\(\)/],
  ])("%s forced across %s names both wires and a way out", (one, other, advice) => {
    const fault = refusal(
      at(() => {
        const row = wire(one);
        const column = wire(other);
        position(row, "left", "right");
        position(column, "top", "bottom");
      }),
    );
    expect(fault.summary).toContain("cannot be kept apart");
    expect(notesOf(fault).sort()).toEqual([
      ["const column = wire(other);", `the ${other} wire "column"`],
      ["const row = wire(one);", `the ${one} wire "row"`],
    ]);
    expect(fault.advice).toMatch(advice);
  });

  test("a strict build lists the pairs that were completed", () => {
    const program = at(() => {
      place(symbol("metal-poly"));
      place(symbol("metal-diff"));
    });
    const lines = ['place(symbol("metal-diff"));', 'place(symbol("metal-poly"));'];
    expect(refusal(program, { strict: true }).notes?.map(sourceOf).sort()).toEqual(lines);
    expect(build(program).completions.map(({ notes = [] }) => notes.map(sourceOf).sort())).toEqual([lines]);
  });

  test("one label on two nets shows both", () => {
    const fault = refusal(
      at(() => {
        const [upper, lower] = [wire("metal"), wire("metal")];
        for (const each of [upper, lower]) position(each, "left", "right");
        label(upper, "bus");
        label(lower, "bus");
      }),
    );
    expect([fault, ...(fault.notes ?? [])].map(sourceOf)).toEqual(['label(lower, "bus");', 'label(upper, "bus");']);
  });
});

test("a long cycle keeps its one rare step, and its steps add up to the shortfall", () => {
  const fault = refusal(() => {
    const long = wire("poly");
    ordered("LR", () => {
      connect({ left: long });
      for (let i = 0; i < 1500; i++) place(symbol("metal-poly"));
      connect({ right: long });
    });
  });
  const texts = (fault.notes ?? []).map(({ text }) => text);
  expect(texts.length).toBeLessThan(8);
  expect(texts).toContainEqual(expect.stringContaining('the poly wire "long" runs'));
  const steps = texts.map((text) => /^(?:(\d+) x )?([\d.]+) λ/.exec(text) as string[]);
  const total = steps.reduce((sum, [, count = 1, distance]) => sum + Number(count) * Number(distance), 0);
  expect(fault.summary).toContain(`${total} λ short`);
});

test("a cycle goes down into a cell", () => {
  const pair = cell("pair", (_: { left: Wire[]; right: Wire[] }) => {});
  const fault = refusal(() => {
    const [upper, lower] = [wire("metal"), wire("metal")];
    pair({ left: [upper, lower], right: [upper, lower] });
    separate("TB", [lower, upper]);
    for (const each of [upper, lower]) position(each, "left", "right");
  });
  expect(fault.notes?.map(({ text }) => text.replace(/[\d.]+ λ: /, ""))).toEqual(
    expect.arrayContaining([
      'separate("TB") puts the metal wire "upper" below the metal wire "lower"',
      '  the order of the cell\'s ports puts the metal wire "left[1]" below the metal wire "left[0]"',
    ]),
  );
});

const deeper = (): unknown => ordered("LR", deeper);
const endless = (n: number): number => endless(n + 1) + 1;
const selfish: (sides: object) => void = cell("selfish", () => selfish({}));
const takes = cell("takes", (_: object, __?: unknown) => {});
const poly = (): Wire => wire("poly");
const diff = (): Wire => wire("diff");
// biome-ignore lint/suspicious/noExplicitAny: these are the mistakes that the types would catch
const wrong = (value: unknown): any => value;

// biome-ignore format: each mistake is on the line that its message must point to
const MISTAKES: [summary: string, advice: string, program: () => unknown][] = [
  ['has no layer "metal2"', "diff, poly, metal", () => wire("metal2")],
  ["The width is -1", "from 0 to", () => wire("poly", { width: -1 })],
  ["The width is NaN", "from 0 to", () => wire("poly", { width: Number.NaN })],
  ["2.3 λ is off the grid", "use 2 or 3", () => wire("poly", { width: 2.3 })],
  ["4.3 µm is off the grid", "use 4 or 6", () => wire("poly", { width: um(4.3) })],
  ['no option "widht"', 'Did you mean "width"?', () => wire("poly", wrong({ widht: 4 }))],
  ['no side "up"', "left, bottom, right, top", () => connect(wrong({ up: poly() }))],
  ["on the left, not an array", "Only a cell", () => connect({ left: wrong([poly()]) })],
  ["has no wire to connect", "at least one", () => connect({})],
  ['no direction "lr"', 'Did you mean "LR"?', () => ordered(wrong("lr"), () => {})],
  ["cannot have a gap", "Give it a direction", () => ordered("NONE", () => {}, { gap: 1 })],
  ['no orientation "R45"', "MYR90", () => orient(wrong("R45"), () => {})],
  ['no edge "north"', "top", () => position(poly(), wrong("north"))],
  ["a wire or a box to separate", "a joint, a context or a cell", () => separate("LR", [wrong(undefined)])],
  ["A label must be some text", "Vdd", () => label(poly(), " ")],
  ["which is never used", "Connect or position", () => label(poly(), "idle")],
  ['no symbol "metal-ploy"', 'Did you mean "metal-poly"?', () => symbol("metal-ploy")],
  ["Expected a symbol or null", "symbol(", () => place(wrong("metal-poly"))],
  ["may not touch another layer", "connect()", () => place(null, { left: poly(), top: diff() })],
  ["A transistor cannot be made of", "two opposite sides", () => transistor({ left: poly(), top: diff() })],
  ["has no p transistor", "depletion", () => transistor({ left: poly(), top: diff(), bottom: diff() }, { kind: "p" })],
  ["The ratio is 0", "above 0", () => pullup({ top: diff(), bottom: diff() }, { ratio: 0 })],
  ["ordered() is async", "synchronous", () => ordered("LR", async () => {})],
  ["ordered() is a generator", "plain function", () => ordered("LR", function* () { yield 0; })],
  ["must be a function", "() =>", () => ordered("LR", wrong(undefined))],
  ["nothing holds its right end", 'cell "takes" must end each wire', () => takes({ left: poly() })],
  ["among a cell's parameters", "first argument", () => takes({}, { clock: poly() })],
  ["on the left, not 4", "second argument", () => takes({ left: 4 })],
  ["needs a name and a program", "default export", () => block("alu", wrong({}))()],
];

test.each(MISTAKES)("%s", (summary, advice, program) => {
  const fault = refusal(program);
  expect(fault.summary).toContain(summary);
  expect(fault.advice).toContain(advice);
  expect(sourceOf(fault)).toContain(summary);
});

test.each([
  ["nested more than 1000 deep|recurses without end", deeper, "const deeper"],
  ["recurses without end", () => endless(0), "const endless"],
  ['"selfish" recurses without end', () => selfish({}), "const selfish"],
])("runaway recursion: %s", (summary, program, line) => {
  const fault = refusal(program);
  expect(fault.summary).toMatch(new RegExp(summary));
  expect(sourceOf(fault)).toContain(line);
});

test("an async program is refused", () => {
  expect(refusal(async () => poly()).summary).toBe("The body of the program is async.");
});

test("a primitive outside a build is refused, also after a build has failed", () => {
  refusal(() => wire("none"));
  const fault = thrownBy(() => wire("metal"));
  expect(fault.summary).toBe("wire() was called outside a build.");
  expect(sourceOf(fault)).toContain("thrownBy");
});

test("a wire from another build is refused", () => {
  let kept: Wire | undefined;
  const program = (): void => {
    kept ??= wire("metal");
    position(kept, "left", "right");
  };
  build(program);
  expect(refusal(program).summary).toContain("was made in another build");
});
