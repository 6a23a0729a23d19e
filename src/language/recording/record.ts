import {
  type Axis,
  type Box,
  IntList,
  type LayoutCell,
  type Orientation,
  SIDES,
  type Side,
  turnSide,
} from "../../geometry/index.js";
import type { Stub, Template } from "../../technology/index.js";
import type { LabelOptions } from "../types.js";

/** Something in a definition: its index times four, plus one of these kinds. */
export type Ref = number;
export const [JOINT, INSTANCE, CONTEXT, WIRE] = [0, 1, 2, 3];
export const ref = (kind: number, index: number): Ref => index * 4 + kind;
export const kindOf = (item: Ref): number => item & 3;
export const indexOf = (item: Ref): number => item >> 2;

/** What a wire's end may be besides a Ref. Neither has the kind of a joint or an instance. */
export const OPEN = -1;
export const EDGE = -2;

/** A layer at one width. */
export interface WireType extends Stub {
  readonly layer: string;
  /** In lambda. */
  readonly width: number;
  /** The same for equal types. */
  readonly key: string;
}

export interface WireRecord {
  readonly id: number;
  readonly type: WireType;
  readonly name: string | undefined;
  readonly call: number;
  /** In grid steps. */
  readonly maxLength: number | undefined;
  /** The axis that it runs along, or -1 if it was never used. */
  readonly axis: Axis | -1;
  readonly low: Ref;
  readonly high: Ref;
  /** The calls that fixed its direction and that ended it. */
  readonly firstUse: number;
  readonly lowCall: number;
  readonly highCall: number;
}

/** Items that lie in order: a context, a call of `separate`, or the ports on one side of a cell. */
export interface Ordering {
  readonly kind: "ordered" | "separate" | "ports";
  readonly call: number;
  /** The side that the first item is nearest to; undefined in a "NONE" context. */
  readonly from: Side | undefined;
  /** Grid steps between the items' shapes, or undefined if only their order matters. */
  readonly gap: number | undefined;
  readonly items: Ref[];
  /** Only where cells were opened: the direction as the program wrote it, and the cell that a context stands for. */
  readonly written?: string;
  readonly cell?: string;
}

/** A call of `align`, `evenly`, `symmetric` or `alike`. An `align` of centres is of the kind "centre". */
export interface Match {
  readonly kind: "align" | "centre" | "evenly" | "symmetric" | "alike";
  readonly call: number;
  /** The edge that is shared, the side that the first item is nearest to, or just a side on the axis. */
  readonly side: Side;
  /** For `symmetric`: two for each of its `pairs`, and then those on its line. */
  readonly items: readonly Ref[];
  readonly pairs?: number;
  /** In grid steps. */
  readonly pitch?: number;
}

/** One layer and one box of a call of `keepOff`. The gap is in grid steps. */
export interface Fence {
  readonly material: number;
  readonly item: Ref;
  readonly gap: number;
  readonly call: number;
}

/** A wire's end on the boundary of its cell. A wire that passes through is two ports. */
export interface Port {
  readonly wire: number;
  readonly side: Side;
  /** The port at the other end of the same wire, or -1. */
  twin: number;
  /** How far inside the boundary the parent's wire must reach. */
  readonly depth: number;
}

export interface Placement {
  readonly definition: Definition;
  readonly orientation: Orientation;
  /** The wire at each of the definition's ports, or -1. */
  readonly wires: readonly number[];
  readonly call: number;
}

/** A layout read from a file, measured in grid steps from the file's origin. */
export interface RigidBody {
  readonly cell: LayoutCell;
  readonly box: Box;
  readonly hulls: ReadonlyMap<string, Box>;
  /** The centre line of each port. */
  readonly positions: readonly number[];
}

/** What `outline` asks of one axis, in grid steps. */
export interface Outline {
  readonly size: number | undefined;
  readonly pitch: number | undefined;
  readonly call: number;
}

/** What one run of a cell's body, or of the whole program, said. */
export class Definition {
  readonly wires: WireRecord[] = [];
  /** A joint is a point where wires meet, with the template that sits on it. */
  readonly templates: Template[] = [];
  /** Four wires a joint, by side; -1 for none. */
  readonly jointWires = new IntList();
  readonly jointCalls = new IntList();
  readonly instances: Placement[] = [];
  readonly orderings: Ordering[] = [];
  readonly matches: Match[] = [];
  readonly fences: Fence[] = [];
  /** Only where cells were opened. By joint on a wire that they share: that wire, and a number for its own cell. */
  readonly railJoints = new Map<number, { readonly rail: number; readonly part: number }>();
  readonly ports: Port[] = [];
  readonly labels: (LabelOptions & { readonly wire: number; readonly text: string; readonly call: number })[] = [];
  /** Pairs of a call and the orientation that holds after it. Only messages need them. */
  readonly turns: number[] = [];
  /** By axis. It holds where the definition is laid out alone. */
  readonly outline: (Outline | undefined)[] = [];
  /** Each port's wire is always continued by a wire of the parent. */
  portsAreWired = false;
  /** Laid out alone, and never stretched. */
  frozen = false;
  /** If `foldRows` made it from a context: the axis on which it is ordered among the other rows. */
  row: { readonly stackedOn: Axis | undefined } | undefined;
  rigid: RigidBody | undefined;
  /** The net of each wire, numbered from 0, once the body has run. */
  nets: { readonly count: number; readonly of: Int32Array } = { count: 0, of: new Int32Array() };

  constructor(
    readonly name: string,
    /** The call that first placed it; -1 for the top. */
    readonly call: number,
  ) {}

  /** What a call named a side of this definition: inside `orient` the two differ. */
  spoken(call: number, side: number): Side {
    const at = this.turns.findLastIndex((after, i) => i % 2 === 0 && after < call);
    const orientation = (at < 0 ? 0 : this.turns[at + 1]) as Orientation;
    return SIDES.find((each) => turnSide(orientation, each) === side) as Side;
  }

  /** The joints and instances in a context, at any depth. Any other item holds only itself. */
  contentsOf(item: Ref): Ref[] {
    const found: Ref[] = [];
    for (const pending = [item]; pending.length > 0; ) {
      const next = pending.pop() as Ref;
      if (kindOf(next) !== CONTEXT) found.push(next);
      else for (const inner of this.orderings[indexOf(next)].items) pending.push(inner);
    }
    return found.reverse();
  }

  /** What holds the ends of an item, if it is a wire that runs towards a side. */
  endsAlong(item: Ref, side: Side): Ref[] {
    const wire = kindOf(item) === WIRE ? this.wires[indexOf(item)] : undefined;
    return wire?.axis === (side & 1) ? [wire.low, wire.high] : [];
  }

  callOf(item: Ref): number {
    const index = indexOf(item);
    if (kindOf(item) === JOINT) return this.jointCalls.data[index];
    return [this.instances, this.orderings, this.wires][kindOf(item) - 1][index].call;
  }
}
