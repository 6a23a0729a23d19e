import { type Box, type Label, type Orientation, turnBox, turnPoint } from "../../geometry/index.js";
import { checkKeys, show } from "../arguments.js";
import { grouped } from "../grouped.js";
import type { Drawing, Member } from "../recording/drawing.js";
import type { Recorder } from "../recording/recorder.js";
import { conductorAt, maskUnder } from "./pins.js";

/** A file, or one that is to be mirrored left to right. */
export type RowMember = string | { readonly file: string; readonly mirrored?: boolean };

/** From left to right. In an array, a member's name is its index. */
export type RigidRow = readonly RowMember[] | Readonly<Record<string, RowMember>>;

/** From the top down. Every second row is turned over, so that neighbours share a rail. */
export interface RigidRows {
  readonly rows: readonly RigidRow[];
}

const [MOST_MEMBERS, MOST_ROWS] = [2000, 200];
const [MIRRORED, UPSIDE_DOWN]: Orientation[] = [6, 4];

/** A row, or rows. */
export function abut(recorder: Recorder, source: RigidRow | RigidRows, from: string | undefined): Drawing {
  if (!("rows" in source) || !Array.isArray(source.rows)) return abutRow(recorder, source as RigidRow, from);
  checkKeys(recorder, "field", source, ["rows"]);
  const rows: readonly RigidRow[] = source.rows;
  if (rows.length === 0 || rows.length > MOST_ROWS)
    recorder.fail(`There are ${rows.length} rows.`, `Give from 1 to ${MOST_ROWS}.`);
  let [width, height] = [0, 0];
  const members = rows.map((row, at): [string, Member] => {
    if (typeof row !== "object" || row === null)
      recorder.fail(
        `Row ${at} is ${show(row)}.`,
        'A row is an array or a record of files, as in { rows: [["inv.gds"]] }.',
      );
    const drawing = abutRow(recorder, row, from);
    const [, , right, top] = drawing.boundary as Box;
    const y = 0 - height - (at % 2 ? 0 : top);
    [width, height] = [Math.max(width, right), height + top];
    return [String(at), { drawing, orientation: at % 2 ? UPSIDE_DOWN : 0, x: 0, y }];
  });
  return assembled(recorder, "rows", members, [0, -height, width, 0]);
}

/** Files side by side, boundary to boundary. */
function abutRow(recorder: Recorder, row: RigidRow, from: string | undefined): Drawing {
  const { process } = recorder;
  const entries = Object.entries(row);
  if (entries.length === 0 || entries.length > MOST_MEMBERS) {
    recorder.fail(`The row has ${entries.length} cells.`, `Give it from 1 to ${MOST_MEMBERS}.`);
  }
  const members: [string, Member][] = [];
  let [width, height] = [0, 0];
  for (const [name, given] of entries) {
    const { drawing, orientation } = read(recorder, name, given, from);
    const [left, bottom, right, top] = turnBox(orientation, boundaryOf(recorder, drawing));
    if (members.length > 0 && top - bottom !== height) {
      recorder.fail(
        `The cell "${drawing.cell.name}" is ${process.format(top - bottom)} high, but "${members[0][1].drawing.cell.name}" ` +
          `in the same row is ${process.format(height)}.`,
        "Cells that abut share rails and wells, so they must be equally high. Make a row for each height.",
      );
    }
    members.push([name, { drawing, orientation, x: width - left, y: 0 - bottom }]);
    [width, height] = [width + right - left, top - bottom];
  }
  return assembled(recorder, "row", members, [0, 0, width, height]);
}

/** Each label is there as "member.label", and bare if that is one conductor. */
function assembled(recorder: Recorder, name: string, named: readonly [string, Member][], boundary: Box): Drawing {
  const members = named.map(([, member]) => member);
  const labels = named.flatMap(([own, { drawing, orientation, x: dx, y: dy }]) =>
    drawing.labels.map(({ text, mask, x, y }): Label => {
      const turned = turnPoint(orientation, x, y);
      return { text: `${own}.${text}`, mask, x: turned[0] + dx, y: turned[1] + dy };
    }),
  );
  const whole = recorder.setting.assemble({ name, members, shapes: [] });
  const texts = members.flatMap(({ drawing }) => drawing.labels.map(({ text }) => text));
  const byText = grouped(labels, (_, i) => texts[i]);
  const bare = [...byText].flatMap(([text, alike]) =>
    areJoined(recorder, whole, alike) ? [{ ...alike[0], text }] : [],
  );
  return { ...whole, boundary, labels: [...bare, ...labels] };
}

function read(recorder: Recorder, name: string, given: RowMember, from: string | undefined): Omit<Member, "x" | "y"> {
  const member = typeof given === "string" ? { file: given } : given;
  if (typeof member?.file !== "string") {
    recorder.fail(
      `The row's member "${name}" is ${show(given)}.`,
      'A member is the name of a file, or { file: "inv.gds", mirrored: true }.',
    );
  }
  checkKeys(recorder, "member field", member, ["file", "mirrored"]);
  return { drawing: recorder.read(member.file, from), orientation: member.mirrored ? MIRRORED : 0 };
}

function boundaryOf(recorder: Recorder, { boundary, cell }: Drawing): Box {
  if (boundary) return boundary;
  const { name, masks, abutment = [] } = recorder.process.technology;
  const layers = abutment.map((mask) => masks[mask].gds?.join("/") ?? mask);
  const remedy =
    layers.length > 0
      ? `Draw a box on layer ${layers.join(" or ")} of its file`
      : `Name a boundary mask in the "abutment" of ${name}`;
  return recorder.fail(
    `The cell "${cell.name}" has no boundary to abut by.`,
    `${remedy}, or give the cell a rigid() of its own.`,
  );
}

function areJoined(recorder: Recorder, drawing: Drawing, [first, ...others]: readonly Label[]): boolean {
  const mask = maskUnder(recorder, drawing, first);
  if (mask === undefined) return false;
  const conductor = conductorAt(drawing, mask, [first.x, first.y, first.x, first.y]);
  return others.every(({ x, y }) => drawing.boxes(mask, [x, y, x, y]).some((box) => conductor.has(box)));
}
