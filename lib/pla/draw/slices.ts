// The buffers of a bank at a side, each slice as a cell, which is compacted across its width first to keep it narrow.
import { cell, connect, ordered, orient, type Wire } from "claywire";
import { metal, onGrid } from "../../kit/index.js";
import type { Buffers } from "../buffers/buffers.js";
import { cmosBuffers } from "../buffers/cmos.js";
import { decoder } from "../buffers/decoder.js";
import { nmosBuffers } from "../buffers/nmos.js";
import { Electrical, type Strengths } from "../electrical.js";
import { isMetal, isPoly } from "../wiring.js";

/** The longest jog from an inverter's input to its output, in pull-down widths, where that is limited. */
const MAX_JOG = 3;

/** @param limitsJogs For slices with no neighbour to hold them, which pins placed from outside could stretch. */
export function buffersFor(electrical: Electrical, limitsJogs = false): Buffers {
  const maxLength = limitsJogs ? onGrid(MAX_JOG * electrical.width) : undefined;
  return (electrical.isCmos ? cmosBuffers : nmosBuffers)(electrical, maxLength);
}

/** The plane is above. A line that has no device is left out. */
interface SliceSides {
  readonly top: readonly (Wire | undefined)[];
  readonly bottom: readonly Wire[];
  /** The rails and the bias, from the top. */
  readonly left: readonly Wire[];
  readonly right: readonly Wire[];
}

function railsAndBias({ left }: SliceSides): { rails: Wire[]; bias?: Wire } {
  return { rails: left.filter(isMetal), bias: left.find(isPoly) };
}

/** A driver or, if it `decodes`, a decoder. */
export const inputSlice = cell("plaInput", (sides: SliceSides, decodes: boolean, strengths?: Strengths) => {
  const electrical = new Electrical(strengths, "drivers");
  const { rails, bias } = railsAndBias(sides);
  const inward = rails.toReversed();
  orient("MX", () =>
    ordered("TB", () => {
      const { bottom: inputs, top: ports } = sides;
      const lines = decodes
        ? decoder(inputs, inward, bias, electrical)
        : buffersFor(electrical, true).driver(inputs[0], inward);
      ordered("LR", () => {
        for (const [at, top] of lines.entries()) connect({ top, bottom: ports[at] });
      });
    }),
  );
});

/** The buffers of one output or two. */
export const outputSlice = cell(
  "plaOutput",
  (sides: SliceSides, inversions: readonly number[], strengths?: Strengths) => {
    const { rails, bias } = railsAndBias(sides);
    const lines = inversions.map(() => metal());
    ordered("TB", () => {
      ordered("LR", () => {
        for (const [at, bottom] of lines.entries()) connect({ top: sides.top[at], bottom });
      });
      const leads = buffersFor(new Electrical(strengths, "buffers"), true).outputs(lines, inversions, rails, bias);
      ordered("LR", () => {
        for (const [at, top] of leads.entries()) connect({ top, bottom: sides.bottom[at] });
      });
    });
  },
);
