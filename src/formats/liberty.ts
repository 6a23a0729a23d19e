// A macro's timing as a Liberty library of one cell. Times are in ns, capacitances in pF and power in nW.
import type { Characterisation, Constraint, DelayArc, Table } from "../verify/timing/index.js";
import { type Macro, type MacroPin, type Port, portsOf } from "./macro.js";

const EDGES = ["fall", "rise"] as const;

const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
const number = (value: number): number => Number(value.toPrecision(5));
const list = (values: readonly number[]): string => quoted(values.map(number).join(", "));

const group = (head: string, name: string, body: readonly string[]): string[] => [
  `${head} (${name && quoted(name)}) {`,
  ...body.map((line) => `  ${line}`),
  "}",
];

const attributes = (values: Readonly<Record<string, string | number | undefined>>): string[] =>
  Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : `${name} : ${typeof value === "number" ? number(value) : quoted(value)};`,
  );

/** A point at which an edge did not happen takes the table's worst value. */
function table(name: string, template: string, values: Table, rows: number, columns: number): string[] {
  const most = Math.max(...values.flat());
  const lines = Array.from({ length: rows }, (_, row) =>
    list(Array.from({ length: columns }, (_, column) => values[row]?.[column] ?? most)),
  );
  return group(name, template, [`values (${lines.join(", ")});`]);
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/**
 * @param spell The name of a port in the macro's other files.
 * @param current The static current, in microamps.
 */
export function writeLiberty(
  macro: Macro,
  timing: Characterisation,
  spell: (port: string) => string,
  current: number,
): string {
  const { slews, loads, volts, celsius, corner, period } = timing;
  const clocks = new Set(timing.clocks.map(spell));
  const capacitances = new Map([...timing.capacitances].map(([port, value]) => [spell(port), value]));
  const arcsInto = new Map(grouped(timing.arcs, ({ to }) => to).map((arcs) => [spell(arcs[0].to), arcs]));
  const constraintsOn = new Map(
    grouped(timing.constraints, ({ pin }) => pin).map((each) => [spell(each[0].pin), each]),
  );
  const supplies = macro.pins.filter(({ use }) => use !== "signal");
  const supplyOf = (wanted: MacroPin["use"]): string | undefined => supplies.find(({ use }) => use === wanted)?.name;

  const kindOf = ({ from, inputEdge, outputEdge }: DelayArc): Record<string, string> =>
    clocks.has(spell(from))
      ? { related_pin: spell(from), timing_type: `${inputEdge === 1 ? "rising" : "falling"}_edge` }
      : { related_pin: spell(from), timing_sense: `${inputEdge === outputEdge ? "positive" : "negative"}_unate` };
  const delayGroup = (arcs: readonly DelayArc[]): string[] =>
    group("timing", "", [
      ...attributes(kindOf(arcs[0])),
      ...arcs.flatMap(({ outputEdge, delays, transitions }) => [
        ...table(`cell_${EDGES[outputEdge]}`, "delay", delays, slews.length, loads.length),
        ...table(`${EDGES[outputEdge]}_transition`, "delay", transitions, slews.length, loads.length),
      ]),
    ]);
  const checkOf = ({ kind, clock, clockEdge }: Constraint): Record<string, string> => ({
    related_pin: spell(clock),
    timing_type: `${kind}_${clockEdge === 1 ? "rising" : "falling"}`,
  });
  const checkGroup = (checks: readonly Constraint[]): string[] =>
    group("timing", "", [
      ...attributes(checkOf(checks[0])),
      ...checks.flatMap(({ pinEdge, times }) =>
        table(`${EDGES[pinEdge]}_constraint`, "check", times, slews.length, slews.length),
      ),
    ]);
  const pinGroup = ({ name, direction }: MacroPin): string[] => {
    const [capacitance, arcs] = [capacitances.get(name), arcsInto.get(name)];
    const isInput = capacitance !== undefined;
    return group("pin", name, [
      ...attributes({
        direction,
        related_power_pin: supplyOf("power"),
        related_ground_pin: supplyOf("ground"),
        capacitance: isInput ? capacitance / 1000 : undefined,
        max_transition: isInput ? slews.at(-1) : undefined,
        max_capacitance: arcs && (loads.at(-1) as number) / 1000,
        clock: clocks.has(name) ? "true" : undefined,
        min_period: clocks.has(name) ? period : undefined,
      }),
      ...grouped(arcs ?? [], (arc) => JSON.stringify(kindOf(arc))).flatMap(delayGroup),
      ...grouped(constraintsOn.get(name) ?? [], (check) => JSON.stringify(checkOf(check))).flatMap(checkGroup),
    ]);
  };
  const ports = portsOf(macro.pins.filter(({ use }) => use === "signal"));
  const typeOf = ({ name }: Port): string => `${macro.name}_${name}`;
  const types = ports.flatMap((port) => {
    if (!port.range) return [];
    const [high, low] = port.range;
    return group(
      "type",
      typeOf(port),
      attributes({ base_type: "array", data_type: "bit", bit_width: high - low + 1, bit_from: high, bit_to: low }),
    );
  });
  const template = (name: string, variables: readonly string[], second: readonly number[]): string[] =>
    group("lu_table_template", name, [
      ...attributes({ variable_1: variables[0], variable_2: variables[1] }),
      `index_1 (${list(slews)});`,
      `index_2 (${list(second)});`,
    ]);
  const thresholds = EDGES.flatMap((edge) =>
    attributes({
      [`input_threshold_pct_${edge}`]: 50,
      [`output_threshold_pct_${edge}`]: 50,
      [`slew_lower_threshold_pct_${edge}`]: 20,
      [`slew_upper_threshold_pct_${edge}`]: 80,
    }),
  );
  const cell = group("cell", macro.name, [
    ...attributes({
      area: (macro.size[0] * macro.size[1] * macro.unit ** 2) / 1e6,
      cell_leakage_power: 1000 * current * volts,
      interface_timing: "true",
      is_macro_cell: "true",
      dont_use: "true",
      dont_touch: "true",
    }),
    ...supplies.flatMap(({ name, use }) =>
      group("pg_pin", name, attributes({ voltage_name: name, pg_type: `primary_${use}` })),
    ),
    ...ports.flatMap((port) =>
      port.range
        ? group("bus", port.name, [
            ...attributes({ bus_type: typeOf(port), direction: port.pins[0].direction }),
            ...port.pins.flatMap(pinGroup),
          ])
        : pinGroup(port.pins[0]),
    ),
  ]);
  const library = group("library", `${macro.name}_${corner}`, [
    ...attributes({
      delay_model: "table_lookup",
      time_unit: "1ns",
      voltage_unit: "1V",
      current_unit: "1mA",
      pulling_resistance_unit: "1kohm",
      leakage_power_unit: "1nW",
    }),
    "capacitive_load_unit (1, pf);",
    ...attributes({ nom_process: 1, nom_voltage: volts, nom_temperature: celsius, slew_derate_from_library: 1 }),
    ...thresholds,
    ...supplies.map(({ name, use }) => `voltage_map (${quoted(name)}, ${use === "power" ? volts : 0});`),
    ...group("operating_conditions", corner, attributes({ process: 1, voltage: volts, temperature: celsius })),
    ...attributes({ default_operating_conditions: corner }),
    ...template(
      "delay",
      ["input_net_transition", "total_output_net_capacitance"],
      loads.map((load) => load / 1000),
    ),
    ...template("check", ["related_pin_transition", "constrained_pin_transition"], slews),
    ...types,
    ...cell,
  ]);
  return `/* Written by Claywire. */\n${library.join("\n")}\n`;
}
