// What a folding must respect, as plain data.

import { type Edge, parseJson, type Site, suggest } from "claywire";
import { EDGES, refuse, textOf } from "../kit/index.js";

/** The first and the last position allowed, counted from 1 at the top or the left of the folded array. */
export type Bounds = readonly [number, number];

/** Signals go by name, and terms by their number in the cover, from 1. */
export interface FoldConstraints {
  readonly version?: 1;
  /** The planes from left to right, such as `and-or-and`. One that stays empty is left out. */
  readonly planes?: string;
  /** The side on which a signal has its pin, or several to choose from. */
  readonly sides?: Readonly<Record<string, Edge | readonly Edge[]>>;
  /** Pins that are on a side in this order, from left to right or from top to bottom. Others may come between. */
  readonly order?: { readonly [edge in Edge]?: readonly string[] };
  /** Terms that must be the leftmost or the rightmost of their row. */
  readonly termSides?: Readonly<Record<number, "left" | "right">>;
  /** Signals that keep a column to themselves, and terms that keep a row. */
  readonly unfolded?: readonly (string | number)[];
  /** Groups of signals, from left to right. A signal shares its column only within its group. */
  readonly groups?: readonly (readonly string[])[];
  readonly rowBounds?: Readonly<Record<number, Bounds>>;
  readonly columnBounds?: Readonly<Record<string, Bounds>>;
  /** Signals that are fed from the left or the right, by a connection row just above one of these rows. */
  readonly connectionBounds?: Readonly<Record<string, Bounds>>;
  /** The most signals that may be fed from the left and the right together. */
  readonly sideFeeds?: number;
}

export const MAX_PLANES = 9;

/** What the constraints may speak of. */
interface Subject {
  readonly signals: readonly string[];
  readonly terms: number;
}

type Check = (value: unknown, path: string) => void;

const shown = (value: unknown): string => {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
};

/** Refuses anything that is not a set of constraints; with a subject, also unknown signals and terms. */
export function checkConstraints(value: unknown, subject?: Subject, site?: Site): asserts value is FoldConstraints {
  const expect =
    (wanted: string, holds: (value: unknown) => boolean): Check =>
    (value, path) =>
      holds(value) || refuse(`${path} is ${shown(value)}.`, `Give ${wanted}.`, site);
  const among =
    (noun: string, known: readonly string[] | undefined): Check =>
    (value, path) => {
      expect(`a ${noun} in quotes`, (text) => typeof text === "string")(value, path);
      if (known?.includes(value as string) === false)
        refuse(`${path} names ${shown(value)}, but there is no such ${noun}.`, suggest(value as string, known), site);
    };
  const list =
    (item: Check): Check =>
    (value, path) => {
      expect("a list in square brackets", Array.isArray)(value, path);
      for (const each of value as unknown[]) item(each, path);
    };
  const record =
    (key: Check, item: (key: string) => Check): Check =>
    (value, path) => {
      const isRecord = (value: unknown): boolean => typeof value === "object" && !!value && !Array.isArray(value);
      expect("names and values in braces", isRecord)(value, path);
      for (const [name, each] of Object.entries(value as object)) {
        key(name, path);
        if (each !== undefined) item(name)(each, `${path}.${name}`);
      }
    };
  const distinct =
    (check: Check): Check =>
    (value, path) => {
      check(value, path);
      const twice = (value as string[]).flat().find((name, at, names) => names.indexOf(name) < at);
      if (twice !== undefined) refuse(`${path} names "${twice}" twice.`, "Name it once.", site);
    };

  const signal = among("signal", subject?.signals);
  const edge = among("side", EDGES);
  const term: Check = (value, path) => {
    if (/^[1-9]\d*$/.test(String(value)) && Number(value) <= (subject?.terms ?? Infinity)) return;
    const last = subject ? ` to ${subject.terms}` : "";
    refuse(`${path} names term ${shown(value)}, but there is no such term.`, `Terms are numbered from 1${last}.`, site);
  };
  const bounds = expect(
    "the first and the last position, counted from 1, as in [1, 4]",
    (pair) =>
      Array.isArray(pair) && pair.length === 2 && pair.every(Number.isInteger) && 1 <= pair[0] && pair[0] <= pair[1],
  );
  const fields: Record<keyof FoldConstraints, Check> = {
    version: expect("1, the only version that this Claywire reads", (version) => version === 1),
    planes: expect(
      `2 to ${MAX_PLANES} planes of the two kinds in turn, as in "and-or-and"`,
      (text) =>
        typeof text === "string" &&
        /^(or-)?(and-or-)*(and|and-or)$/.test(text) &&
        text.includes("-") &&
        text.split("-").length <= MAX_PLANES,
    ),
    sides: record(signal, () => (value, path) => list(edge)([value].flat(), path)),
    order: record(edge, () => distinct(list(signal))),
    termSides: record(term, () => among("side of a row", ["left", "right"])),
    unfolded: list((value, path) => (typeof value === "number" ? term : signal)(value, path)),
    groups: distinct(list(list(signal))),
    rowBounds: record(term, () => bounds),
    columnBounds: record(signal, () => bounds),
    connectionBounds: record(signal, () => bounds),
    sideFeeds: expect("a whole number from 0 up", (count) => Number.isInteger(count) && (count as number) >= 0),
  };
  const field = among("kind of constraint", Object.keys(fields));
  record(field, (key) => fields[key as keyof FoldConstraints])(value, "constraints");
}

/** Reads constraints from JSON. Their names are checked when `fold` meets the cover. */
export function readFoldConstraints(source: Uint8Array | string, file = "constraints"): FoldConstraints {
  const value = parseJson(textOf(source, file), file);
  const { version = 1 } = (value ?? {}) as FoldConstraints;
  checkConstraints({ version }, undefined, { file });
  checkConstraints(value, undefined, { file });
  if (value.version === undefined) {
    refuse("The constraints do not give the version of their format.", 'Add "version": 1.', { file });
  }
  return value;
}
