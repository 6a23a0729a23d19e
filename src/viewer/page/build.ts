import { boxAt } from "../../geometry/boxes.js";
import type { Box } from "../../geometry/orientation.js";
import { applyMatrix } from "../../geometry/transform.js";
import type { NetCell, Parts, Picture, Sources, Thing } from "../model.js";
import { type Net, netAt } from "./lighting.js";
import { type Hit, inverse, meet, moveBox, type Place, Tree } from "./tree.js";

/** Of things that lie at one point, a contact or transistor says most, and a wire that a cell was given least. */
const RANKS: Record<Thing["kind"], number> = { joint: 0, wire: 1, port: 2, instance: 3 };
/** Masks fainter than this are wells and selects, which are picked last. */
const FAINT = 0.4;

/** Where a click fell, and the layer that was chosen there, if any. It outlasts a build. */
export interface Pick {
  readonly x: number;
  readonly y: number;
  readonly reach: number;
  readonly mask?: string;
}

export interface Picked {
  /** Every mask at the point. */
  readonly masks: readonly number[];
  readonly mask: number;
  readonly place: Place;
  readonly box: Box;
  readonly thing?: Thing;
  readonly net?: Net;
}

/** One build, with as many of its parts as have come. */
export class Build {
  readonly tree: Tree;
  /** In the measure: the width of a typical shape. */
  readonly grain: number;
  nets?: Tree<NetCell>;
  origins?: Parts["origins"];
  words?: Parts["words"];
  timing?: Parts["timing"];

  constructor(
    readonly name: string,
    readonly picture: Picture,
  ) {
    this.tree = new Tree(picture);
    const widths = picture.cells.flatMap(({ boxes, masks }) =>
      Array.from({ length: Math.min(masks.length, 50) }, (_, k) => {
        const [left, bottom, right, top] = boxAt(boxes, Math.floor((k * masks.length) / Math.min(masks.length, 50)));
        return Math.min(right - left, top - bottom);
      }),
    );
    this.grain = (widths.sort((a, b) => a - b)[widths.length >> 2] ?? Infinity) * picture.step;
  }

  get sources(): Sources {
    return { ...this.words?.sources, ...this.origins?.sources };
  }

  /** With its variable for a name, if it has no other. */
  thing(index: number | undefined): Thing | undefined {
    const thing = this.origins?.things[index ?? -1];
    return thing && { ...thing, name: thing.name ?? this.words?.names[index as number] ?? undefined };
  }

  /** What put an instance down. */
  placing({ parent, instance }: Place): Thing | undefined {
    return parent && this.thing(this.origins?.marks[parent.cell]?.instances[instance]);
  }

  /** The uppermost conductor at a point, or else the uppermost shape. */
  pick({ x, y, reach, mask: wanted }: Pick, hidden: ReadonlySet<number>): Picked | undefined {
    const styles = this.picture.masks;
    const isSolid = ({ mask }: Hit): boolean => styles[mask].opacity >= FAINT;
    const [exact, near] = [0, reach].map((within) =>
      this.tree.hits(x, y, within).filter(({ mask }) => !hidden.has(mask)),
    );
    const hits = exact.some(isSolid) ? exact : near;
    // A point that is well inside the shape, whatever the click's own.
    const inside = ({ box }: Hit): [number, number] => {
      const margin = this.picture.step / 8;
      const clamp = (value: number, axis: number): number =>
        Math.max(box[axis] + margin, Math.min(box[axis + 2] - margin, value));
      return [clamp(x, 0), clamp(y, 1)];
    };
    const conductors = new Set(this.nets?.hits(x, y, hits === exact ? 0 : reach).map(({ mask }) => mask));
    const merit = (hit: Hit): number =>
      4 * Number(styles[hit.mask].name === wanted) + 2 * Number(conductors.has(hit.mask)) + Number(isSolid(hit));
    const [best] = hits.toSorted((a, b) => merit(b) - merit(a) || b.mask - a.mask);
    if (!best) return undefined;
    const { mask } = best;
    const point = inside(best);
    const marked = hits.flatMap((hit) => (hit.mask === mask ? this.marksAt(hit.place, mask, point) : []));
    const [mark] = marked.sort((a, b) => RANKS[a.thing.kind] - RANKS[b.thing.kind]);
    return {
      masks: [...new Set(hits.map((hit) => hit.mask))].sort((a, b) => b - a),
      mask,
      ...(mark ?? { place: best.place, box: best.box }),
      net: this.nets && netAt(this.nets, mask, ...point),
    };
  }

  private marksAt(place: Place, mask: number, point: [number, number]): { place: Place; box: Box; thing: Thing }[] {
    const marks = this.origins?.marks[place.cell];
    const [x, y] = applyMatrix(inverse(place.matrix), ...point);
    const found = [];
    for (let i = 0; marks && i < marks.masks.length; i++) {
      if (marks.masks[i] !== mask || !meet(boxAt(marks.boxes, i), [x, y, x, y])) continue;
      found.push({
        place,
        box: moveBox(place.matrix, boxAt(marks.boxes, i)),
        thing: this.thing(marks.things[i]) as Thing,
      });
    }
    return found;
  }
}
