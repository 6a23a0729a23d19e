// The gates of a Weinberger array: columns of diffusion under the metal tracks, with a load at the top and ground at
// the bottom. A transistor lies beside the contact on its own track.

import { connect, pullup, transistor, wire } from "claywire";
import { nDiffusion, onGrid, poly, roles } from "../../kit/index.js";
import type { InvertingGate, PassGate } from "../circuit.js";
import { ASIDE, type Chain, chainOf } from "../place/pull-down.js";
import { BOTTOM, type Channel, type GateDrawer, TOP } from "./channel.js";
import type { Joint } from "./sticks.js";

const AT_LOAD = 2;

/** A vertical line of diffusion, with the joints that it has so far. */
interface Line {
  readonly x: number;
  readonly joints: Joint[];
}

class PullDown {
  constructor(
    private readonly channel: Channel,
    /** Of the transistors, and of the lines. */
    private readonly width: number,
    private readonly lineWidth?: number,
  ) {}

  /** Begins at the column `x`. Calls `enter` and `leave` for the joints by which its two ends are reached. */
  chain({ stages, tail }: Chain, x: number, enter: (x: number) => Joint[], leave: (x: number) => Joint): void {
    const { channel, width } = this;
    const first = stages.length === 0 ? x + 1 : x;
    let line: Line = { x: first, joints: enter(first) };
    for (const stage of stages) {
      const [left, right]: Line[] = [line, { x: line.x + stage.width + 1, joints: [] }];
      for (const { part, top, bottom, offset } of stage.branches) {
        if (typeof part === "number") this.branch(part, top, left, right);
        else
          this.chain(
            part,
            left.x + 1 + offset,
            (at) => [this.bar(left, at, top)],
            (at) => this.bar(right, at, bottom),
          );
      }
      this.close(left);
      line = right;
    }
    for (const [at, net] of tail.entries()) {
      const device = this.device(line.x, channel.trackOf(net));
      const gate = poly();
      device.sides.left = gate;
      channel.onTrack(net, line.x - 1, (sides) => {
        // A joint has one wire a side, so poly that lies along its track meets it through metal of no length.
        const link = wire(roles().rail, { maxLength: 0 });
        connect({ ...sides, bottom: link });
        connect({ top: link, right: gate });
      });
      this.close(
        { ...line, joints: [...line.joints, device] },
        at > 0 ? Math.max(width, this.lineWidth ?? 0) : undefined,
      );
      line = { ...line, joints: [device] };
    }
    this.close({ ...line, joints: [...line.joints, leave(line.x)] });
  }

  /** One horizontal transistor between two lines. */
  branch(net: number, y: number, left: Line, right: Line): void {
    const { channel, width } = this;
    const device = this.device(left.x + 1, y);
    channel.sticks.vertical(poly(), [channel.onTrack(net, device.x), device]);
    for (const line of [left, right]) channel.sticks.horizontal(nDiffusion(width), [this.on(line, y), device]);
  }

  close({ joints }: Line, width = this.lineWidth): void {
    this.channel.sticks.vertical(nDiffusion(width), joints);
  }

  private device(x: number, y: number): Joint {
    return this.channel.sticks.joint(x, y, (sides) => transistor(sides, { width: this.width }));
  }

  private on(line: Line, y: number): Joint {
    const joint = this.channel.sticks.joint(line.x, y);
    line.joints.push(joint);
    return joint;
  }

  /** Diffusion from a line to a column, and the corner there. */
  private bar(line: Line, x: number, y: number): Joint {
    const corner = this.channel.sticks.joint(x, y);
    this.channel.sticks.horizontal(nDiffusion(this.lineWidth), [this.on(line, y), corner]);
    return corner;
  }
}

export function nmosGates(channel: Channel): GateDrawer {
  const { sticks, sizes, trackOf } = channel;

  function inverting(gate: InvertingGate): void {
    const chain = chainOf(gate.tree, trackOf, trackOf(gate.output));
    const size = { ratio: sizes.load(gate), width: onGrid(nDiffusion().width * sizes.strength(gate)) };
    const enter = (x: number): Joint[] => {
      const load = sticks.joint(x, channel.beyond(TOP, AT_LOAD), (sides) => pullup(sides, size));
      sticks.vertical(nDiffusion(), [channel.onRail(TOP, x), load]);
      return [load, channel.onTrack(gate.output, x)];
    };
    const pullDown = new PullDown(channel, sizes.width(gate), sizes.line(gate, channel.row.tracks));
    pullDown.chain(chain, channel.take(chain.width), enter, (x) => channel.onRail(BOTTOM, x));
  }

  function pass(gate: PassGate): void {
    const first = channel.take(3);
    const [left, right] = [gate.source, gate.output].map((net, side): Line => {
      const x = first + 2 * side;
      return { x, joints: [channel.onTrack(net, x)] };
    });
    const pullDown = new PullDown(channel, sizes.width(gate));
    pullDown.branch(gate.control, trackOf(gate.control) - ASIDE, left, right);
    for (const line of [left, right]) pullDown.close(line);
  }

  return { gate: (gate) => (gate.kind === "pass" ? pass(gate) : inverting(gate)) };
}
