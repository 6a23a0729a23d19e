import { DesignError } from "../../diagnostics/index.js";
import type { Frame } from "../../formats/index.js";
import { type Box, bounds, flatten, hullOf, invert, microns, moved, turnBox } from "../../geometry/index.js";
import { Process, withImpliedRules } from "../../technology/index.js";
import { extract } from "../../verify/circuit/index.js";
import { describeAntenna, supplyResistance } from "../../verify/nets/index.js";
import { NO_ACCESS } from "../access/index.js";
import { type Chip, chipOf, type Finished, finishedOf, once } from "../chip.js";
import { Assembly } from "./assembly.js";
import { checkSupplies, staticCurrent } from "./current.js";
import { metalsOf } from "./metals.js";
import { type Fixed, fixedOf, type Port, portsOf, terminalOf } from "./nets.js";
import { facing, type Link, type Position, placedBox, placedPoint, placeInColumn } from "./placement.js";
import { type Net, pitchOf } from "./router.js";
import { wireFrame } from "./wiring.js";

/** A chip, and the net of each port that is not to join the pin or the ports of its own name. Null leaves it open. */
export interface FramePart {
  readonly chip: Chip;
  readonly nets?: Readonly<Record<string, string | null>>;
}

export interface FrameOptions {
  /** By default, that of the last part. */
  readonly name?: string;
  /** Milliamps that the supplies must carry, if that is more than the static loads draw. */
  readonly current?: number;
  readonly check?: boolean;
  readonly flat?: boolean;
}

/** A strap carries this many times its current, and is at least this many pitches wide. */
const [STRAP_MARGIN, STRAP_PITCHES] = [2, 2];
const MOST_LISTED = 10;

/** Puts chips in a frame, from the top down. Their ports are routed by name, and their supplies strapped to the stripes. */
export function inFrame(frame: Frame, parts: readonly FramePart[], options: FrameOptions = {}): Chip {
  const start = performance.now();
  const given = [parts].flat().map((part) => ({ finished: finishedOf(part?.chip), nets: part.nets ?? {} }));
  const all = given.map(({ finished }) => finished);
  const core = all.at(-1);
  if (!core || all.some(({ technology }) => technology.name !== core.technology.name)) {
    throw new DesignError({
      summary: "A frame needs one or more parts, all in one technology.",
      advice: "Write inFrame(frame, [{ chip }]).",
    });
  }
  const { technology } = core;
  const { name = core.name, check = true, current: stated = 0 } = options;
  if (!(stated >= 0))
    throw new DesignError({ summary: `The current is ${stated}.`, advice: "Give a number of milliamps." });
  const process = new Process(withImpliedRules(technology));
  const step = technology.lambda * technology.grid;
  const { outline, fixed } = fixedOf(frame, technology, metalsOf(process));
  const metals = metalsOf(process).slice(0, 1 + Math.max(1, ...fixed.map(({ metal }) => metal)));
  const pitch = pitchOf(process, metals);
  const ports = portsOf(given, fixed);

  let target = centreOf([outline]);
  const items = all.map(({ plain, boundary }, part) => {
    const edges = hullOf([boundary, bounds(plain.top) as Box]);
    const box = edges.map((edge, side) =>
      (side < 2 ? Math.floor : Math.ceil)((edge * plain.unit) / 1000 / step + (side < 2 ? 1e-6 : -1e-6)),
    );
    const own = ports.filter((port) => port.part === part);
    const joined = fixed.filter((pin) => !pin.supply && own.some(({ net }) => net === pin.name));
    // A part that joins no pin stays by the one above it.
    target = joined.length > 0 ? centreOf(joined.map(({ box }) => box)) : target;
    return { box: box as unknown as Box, nets: own.length, target };
  });
  const positions = placeInColumn(process, items, outline, clearOfStripes(outline, fixed), pitch);
  positions[all.length - 1] = facing(
    positions[all.length - 1],
    items[all.length - 1].box,
    linksOfLast(all, positions, ports, fixed),
  );

  const currents = [parts].flat().map(({ chip }) => staticCurrent(chip) / 1000);
  const idle = currents.reduce((sum, each) => sum + each, 0);
  const current = Math.max(idle, stated);
  const widthFor = (milliamps: number): number => milliamps / (technology.electrical?.metalCurrent ?? Infinity) / step;
  const strapFor = (milliamps: number): number =>
    Math.ceil(Math.max(STRAP_MARGIN * widthFor(milliamps), STRAP_PITCHES * pitch) / 2);
  const names = new Set([...fixed.map((pin) => pin.name), ...ports.map(({ net }) => net)]);
  const nets = [...names].map((net): Net => {
    const own = fixed.filter((pin) => pin.name === net);
    const isSupply = own.some(({ supply }) => supply);
    // The core's strap comes first, and is the trunk for the other parts'.
    const theirs = ports.filter((port) => port.net === net).reverse();
    const terminals = theirs.map((port) => ({
      ...terminalOf(port, all[port.part], positions[port.part], metals, own[0]?.box ?? outline),
      half: isSupply && port.part < all.length - 1 ? strapFor(currents[port.part]) : undefined,
    }));
    return { name: net, terminals: [...own, ...terminals], half: isSupply ? strapFor(current) : 0 };
  });
  const assembly = new Assembly(name, process, metals, all, positions, fixed);
  const busy = items.map(({ box }, at) => placedBox(positions[at], box));
  const { shapes, plain, antennas, halves } = wireFrame(
    assembly,
    { process, metals, outline, nets, busy },
    fixed,
    check,
  );

  const stripes = fixed.filter(({ supply }) => supply);
  const trunks = nets.filter(({ half }) => half > 0);
  const narrowPorts = checkSupplies(process, trunks, halves, stripes, current, widthFor(current));
  const { factor } = assembly;
  const scaled = (box: Box): Box => box.map((edge) => edge * factor) as unknown as Box;
  const resistanceOf = (supply: Fixed["supply"]): number =>
    supplyResistance(
      antennas.nets,
      stripes.flatMap((each) =>
        each.supply === supply ? { mask: metals[each.metal].mask, box: scaled(each.box) } : [],
      ),
    );
  const resistance = resistanceOf("power") + resistanceOf("ground");
  const rounded = (value: number): number => Number(value.toPrecision(3));
  const notes = antennas.violations.slice(0, MOST_LISTED).map((antenna) => ({
    text: `${describeAntenna(antenna)}, for the gate at (${microns(antenna.gate[0], plain.unit)}, ${microns(antenna.gate[1], plain.unit)}) µm`,
  }));
  const advice = "Give those gates a buffer or a diode, close by.";
  const layout = assembly.with(shapes, "layout");
  const seconds = { ...core.figures.seconds, frame: Number(((performance.now() - start) / 1000).toFixed(4)) };
  const finished: Finished = {
    ...core,
    name,
    layout: options.flat ? flatten(layout) : layout,
    plain,
    boundary: scaled(outline),
    ports: new Map(fixed.map(({ name: pin, direction, supply }) => [pin, { direction, supply }])),
    access: NO_ACCESS,
    hasFixedPins: true,
    transistors: undefined,
    warnings: [
      ...all.flatMap(({ warnings }) => warnings),
      ...narrowPorts,
      ...(notes.length > 0
        ? [{ summary: `The framed chip breaks the antenna rules of ${technology.name}.`, notes, advice }]
        : []),
    ],
    figures: {
      ...core.figures,
      supply: {
        staticCurrent: rounded(1000 * idle),
        resistance: rounded(resistance),
        drop: rounded(current * resistance),
      },
      seconds,
    },
    extraction: once(() => extract(plain, technology)),
    antennas: () => antennas,
    sitesAt(channels) {
      const found = all.map((part, at) => {
        const { orientation, x, y } = plain.top.instances[at];
        const inner = channels.map((box) => turnBox(invert(orientation), moved(box, -x, -y)));
        return part.sitesAt(
          inner.map((box) => box.map((edge) => (edge * plain.unit) / part.plain.unit) as unknown as Box),
        );
      });
      return channels.map((_, i) => found.find((sites) => sites[i])?.[i]);
    },
  };
  return chipOf(finished);
}

/** The signals of the last part, each with the pins and the other parts' ports on its net. */
function linksOfLast(
  parts: readonly Finished[],
  positions: readonly Position[],
  ports: readonly Port[],
  fixed: readonly Fixed[],
): Link[] {
  const pointOf = ({ part, label }: Port): number[] => {
    const { plain, technology } = parts[part];
    return [label.x, label.y].map((value) => (value * plain.unit) / (1000 * technology.lambda * technology.grid));
  };
  const isLast = ({ part }: Port): boolean => part === parts.length - 1;
  return ports.filter(isLast).flatMap((port) => {
    const pins = fixed.filter(({ name }) => name === port.net);
    const others = ports.filter((other) => other.net === port.net && !isLast(other));
    const ends = [
      ...pins.map(({ box }) => centreOf([box])),
      ...others.map((other) => placedPoint(positions[other.part], pointOf(other))),
    ];
    return ends.length === 0 || pins.some(({ supply }) => supply) ? [] : [{ port: pointOf(port), ends }];
  });
}

/** The widest run of the outline that no upright stripe crosses. */
function clearOfStripes(outline: Box, fixed: readonly Fixed[]): Box {
  const upright = fixed
    .filter(({ supply, box }) => supply && box[3] - box[1] > box[2] - box[0])
    .sort((a, b) => a.box[0] - b.box[0]);
  const starts = [outline[0], ...upright.map(({ box }) => box[2])];
  const runs = starts.map((left, at): Box => [left, outline[1], upright[at]?.box[0] ?? outline[2], outline[3]]);
  return runs.reduce((best, run) => (run[2] - run[0] > best[2] - best[0] ? run : best));
}

const centreOf = (boxes: readonly Box[]): number[] =>
  [0, 1].map((axis) => boxes.reduce((sum, box) => sum + box[axis] + box[axis + 2], 0) / (2 * boxes.length));
