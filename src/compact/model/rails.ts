import { indexOf, JOINT, type Ref, ref, WIRE } from "../../language/index.js";
import type { Model } from "./model.js";

interface Member {
  readonly rail: number;
  readonly part: number;
  /** For a wire: the side of the rail that it leaves by. */
  readonly side?: number;
}

/**
 * The contacts and taps that different cells put on a rail that they share. They are on one net, so like shapes of
 * theirs may overlap: pads merge, and of two cuts that come too close only one is drawn.
 */
export class Rails {
  private readonly members = new Map<Ref, Member>();
  private readonly cuts: ReadonlySet<number>;

  constructor(private readonly model: Model) {
    const { railJoints, templates, jointWires, wires } = model.definition;
    const { process } = model;
    const contacts = railJoints.size > 0 ? Object.values(process.technology.contacts) : [];
    this.cuts = new Set(contacts.flatMap((contact) => ("cut" in contact ? process.id(contact.cut) : [])));
    for (const [joint, member] of railJoints) {
      if (templates[joint].device || templates[joint].drawing) continue;
      this.members.set(ref(JOINT, joint), member);
      for (const [side, wire] of jointWires.data.subarray(4 * joint, 4 * joint + 4).entries())
        if (wire >= 0 && wires[wire].axis !== wires[member.rail].axis)
          this.members.set(ref(WIRE, wire), { ...member, side });
    }
  }

  isCut(shape: number): boolean {
    return this.cuts.has(this.model.shapes.materials[shape]);
  }

  mayMerge(a: number, b: number): boolean {
    if (this.members.size === 0) return false;
    const { shapes, process, extras } = this.model;
    const [one, other] = [this.members.get(shapes.owners[a]), this.members.get(shapes.owners[b])];
    if (!one || !other || one.rail !== other.rail || one.part === other.part) return false;
    if (
      (one.side !== undefined && one.side === other.side) ||
      extras.unmerged?.has(shapes.owners[a]) ||
      extras.unmerged?.has(shapes.owners[b])
    )
      return false;
    if (this.isCut(a) && this.isCut(b) && this.padsOf(a, b).length < 2) return false;
    const [own, theirs] = [shapes.materials[a], shapes.materials[b]];
    return own === theirs || (process.family[own] >= 0 && process.family[own] === process.family[theirs]);
  }

  /** The like pads of the joints of two cuts, on the layers that those cuts join. */
  padsOf(a: number, b: number): [number, number][] {
    const { shapes, definition } = this.model;
    const padsAt = (cut: number): number[] => {
      const first = shapes.firstOf(indexOf(shapes.owners[cut]));
      const own = definition.templates[indexOf(shapes.owners[cut])].shapes;
      const { materials, contacts } = this.model.process.technology;
      const names = Object.values(contacts).flatMap((each) =>
        "cut" in each && this.model.process.id(each.cut) === shapes.materials[cut]
          ? [each.lower.material, each.upper.material]
          : [],
      );
      const joined = names
        .flatMap((name) => [name, materials[name].like ?? name])
        .map((name) => this.model.process.id(name));
      return own.flatMap(({ material }, at) => (joined.includes(material) ? first + at : []));
    };
    const theirs = padsAt(b);
    return padsAt(a).flatMap((own) =>
      theirs.flatMap((other): [number, number][] =>
        shapes.materials[own] === shapes.materials[other] ? [[own, other]] : [],
      ),
    );
  }

  /** By rail: the shapes that may merge on it. */
  shapes(): Map<number, number[]> {
    const { owners, firstKeepout } = this.model.shapes;
    const found = new Map<number, number[]>();
    for (let shape = 0; shape < firstKeepout && this.members.size > 0; shape++) {
      const rail = this.members.get(owners[shape])?.rail;
      if (rail !== undefined && !found.get(rail)?.push(shape)) found.set(rail, [shape]);
    }
    return found;
  }
}
