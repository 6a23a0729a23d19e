// Fits the timing analyser's transistor models to ngspice, and rewrites src/technology/NAME/corners.json.
// Usage: node scripts/calibrate/transistors.js sky130|scmos|nmos [FOLDER OF MODELS] [MODEL...]
// If models are named, the others keep their figures.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { importTypeScript } from "../run-typescript.js";
import { ngspice, PROCESSES } from "./ngspice.js";

const { drainCurrent } = await importTypeScript(new URL("../../src/verify/timing/transistor.ts", import.meta.url));
const [name, folder, ...named] = process.argv.slice(2);
if (!Object.hasOwn(PROCESSES, name)) throw new Error(`Name one of ${Object.keys(PROCESSES).join(", ")}.`);
const { corners, library, models, sizes: usualSizes, areSubcircuits } = PROCESSES[name];

/** Parts of the supply. */
const [STEP, SOURCES] = [1 / 18, [0, 5 / 18, 0.5]];
/** An error is relative to the current plus this part of the greatest, so that leakage does not steer the fit. */
const FLOOR = 0.01;
/** Holds each fit near that of the size before, so that the sizes between them can be interpolated. */
const STIFFNESS = 0.03;
/** A fit with a greater error is tried again from a fresh start. */
const GOOD_ENOUGH = 0.04;
const HERTZ = 1e6;

const short = (value) => Number(value.toPrecision(4));

function device(id, nets, model, length, width, area = 0, perimeter = 0) {
  const [letter, u, p] = areSubcircuits ? ["X", "", ""] : ["M", "u", "p"];
  return `${letter}${id} ${nets} 0 ${model} l=${length}${u} w=${width}${u} ad=${area}${p} pd=${perimeter}${u}`;
}

/** For each size, rows of the gate's, drain's and source's voltages and the milliamps in a square of channel. */
function sweep(setting, volts, model, sign, sizes) {
  const circuit = [...setting, "Vg g 0 0", "Vd d 0 0", "Vs s 0 0"];
  for (const [i, [length, width]] of sizes.entries())
    circuit.push(`V${i} d d${i} 0`, device(i, `d${i} g s`, model, length, width));
  const range = `0 ${sign * volts * 1.001} ${sign * volts * STEP}`;
  // Each run appends to the same file.
  const vectors = ["v(g)", "v(d)", "v(s)", ...sizes.map((_, i) => `i(V${i})`)];
  const runs = SOURCES.map((part) => `alter Vs ${sign * volts * part}\ndc Vd ${range} Vg ${range}`);
  const between = `\nset wr_singlescale\nwrdata rows ${vectors.join(" ")}\n`;
  const rows = ngspice(circuit, `set appendwrite\n${runs.join(between)}`, vectors)
    .map((row) => row.slice(1).map((value) => sign * value))
    .filter(([, drain, source]) => drain > source + 1e-6);
  return sizes.map(([length, width], i) =>
    rows.map((row) => [...row.slice(0, 3), (1e3 * row[3 + i] * length) / width]),
  );
}

function fitCurrent(points, start) {
  const most = Math.max(...points.map((point) => point[3]));
  const scales = start.map((value, at) => (at === 0 ? value : Math.max(0.2, Math.abs(value))));
  const residual = (scaled) => {
    const fit = [0, 0, ...scaled.map((value, at) => value * scales[at])];
    return (i) => {
      if (i < 0) return STIFFNESS * (scaled[-1 - i] - start[-1 - i] / scales[-1 - i]);
      const [gate, drain, source, current] = points[i];
      return (drainCurrent(fit, gate, drain, source) - current) / (current + FLOOR * most);
    };
  };
  const x = [...points.keys(), ...start.map((_, at) => -1 - at)];
  const { parameterValues } = levenbergMarquardt({ x, y: x.map(() => 0) }, residual, {
    initialValues: start.map((value, at) => value / scales[at]),
    minValues: [1e-3, -100, 0, 0, 0.05, 0, 0, 0.05, 0],
    maxValues: start.map(() => 100),
    damping: 1,
    gradientDifference: 1e-5,
    maxIterations: 30,
  });
  const errors = points.map((_, i) => residual(parameterValues)(i) ** 2);
  const error = Math.sqrt(errors.reduce((sum, each) => sum + each) / errors.length);
  return { fit: parameterValues.map((value, at) => value * scales[at]), error };
}

function fitCurrents(setting, volts, model, { sign, offAt = 0, sizes = usualSizes }) {
  const sweeps = sweep(setting, volts, model, sign, sizes);
  const gain = Math.max(...sweeps[0].map((point) => point[3])) / (volts - offAt) ** 2;
  const guess = [0.3 * volts + offAt, 0.15, 0.02, 0.08, 0.5, 0.05, 1, 0.5];
  const fits = [];
  let worst = 0;
  for (const [i, [length, width]] of sizes.entries()) {
    const near = fits.findLast((fit) => fit[0] === length) ?? fits.findLast((fit) => fit[1] === width);
    const from = (start) => fitCurrent(sweeps[i], fitCurrent(sweeps[i], start).fit);
    const starts = [near?.slice(2), ...[3, 10, 1].map((factor) => [factor * gain, ...guess])].filter(Boolean);
    const { fit, error } = starts.reduce(
      (best, start) => (best.error < GOOD_ENOUGH ? best : [best, from(start)].sort((a, b) => a.error - b.error)[0]),
      { error: Infinity },
    );
    if (!(error < 2 * GOOD_ENOUGH)) throw new Error(`No fit was found for ${model} at ${width} by ${length} µm.`);
    fits.push([length, width, ...fit.map((value) => Number(short(value).toFixed(6)))]);
    worst = Math.max(worst, error);
  }
  return { currents: fits, worst };
}

/** From small-signal currents. Each probe is a transistor of its own, with one terminal shaken and one measured. */
function fitCapacitances(setting, volts, model, { sign, offAt = 0 }) {
  const length = usualSizes[0][0];
  const [width, long] = [6 * length, 6 * length];
  const [area, perimeter] = [width * width, 4 * width];
  const off = { g: offAt + volts / 10, d: volts / 2, shaken: "g", measured: "g" };
  const on = { ...off, g: volts, d: 0 };
  const junction = (d) =>
    [
      [area, perimeter],
      [2 * area, perimeter],
      [area, 2 * perimeter],
    ].map((drain) => ({ g: offAt, d, shaken: "d", measured: "d", drain }));
  const probes = [
    { ...off, measured: "d" },
    on,
    { ...on, length: long },
    off,
    { ...off, length: long },
    ...junction(volts / 4),
    ...junction((3 * volts) / 4),
  ];
  const circuit = probes.flatMap((probe, i) => [
    ...["g", "d"].map((pin) => `V${pin}${i} ${pin}${i} 0 dc ${sign * probe[pin]} ac ${Number(probe.shaken === pin)}`),
    device(i, `d${i} g${i} 0`, model, probe.length ?? length, width, ...(probe.drain ?? [])),
  ]);
  const vectors = probes.map(({ measured }, i) => `imag(i(V${measured}${i}))`);
  const [row] = ngspice([...setting, ...circuit], `ac lin 1 ${HERTZ} ${HERTZ}`, vectors);
  const [across, onShort, onLong, offShort, offLong, ...ends] = row
    .slice(-probes.length)
    .map((current) => (1e15 * Math.abs(current)) / (2 * Math.PI * HERTZ));
  const overlap = across / width;
  const gateOn = (onLong - onShort) / width / (long - length);
  const junctions = [ends.slice(0, 3), ends.slice(3)].map(([plain, larger, longer]) => {
    const [byArea, byEdge] = [(larger - plain) / area, (longer - plain) / perimeter];
    return [byArea, byEdge, (plain - across - byArea * area - byEdge * (perimeter - width)) / width].map(short);
  });
  return {
    gateOn: short(gateOn),
    gateOff: short((offLong - offShort) / width / (long - length)),
    shortening: short(length - (onShort / width - 2 * overlap) / gateOn),
    overlap: short(overlap),
    ...Object.fromEntries(
      ["Area", "Edge", "Gate"].map((part, at) => [`junction${part}`, junctions.map((each) => each[at])]),
    ),
  };
}

const file = fileURLToPath(new URL(`../../src/technology/${name}/corners.json`, import.meta.url));
const earlier = named.length > 0 ? JSON.parse(readFileSync(file, "utf8")) : undefined;
const fitted = Object.entries(corners).map(([corner, [volts, celsius]]) => {
  const setting = [library(folder, corner), `.temp ${celsius}`];
  const transistors = Object.entries(models).map(([model, kind]) => {
    if (earlier && !named.includes(model)) return [model, earlier[corner].transistors[model]];
    const { currents, worst } = fitCurrents(setting, volts, model, kind);
    console.log(`${corner} ${model}: currents within ${(100 * worst).toFixed(1)}% rms at the worst size`);
    return [model, { ...fitCapacitances(setting, volts, model, kind), currents }];
  });
  return [corner, { volts, celsius, transistors: Object.fromEntries(transistors) }];
});
writeFileSync(file, JSON.stringify(Object.fromEntries(fitted)));
execFileSync("npx", ["biome", "format", "--write", file]);
