import type { Diagnostic } from "../../diagnostics/index.js";
import type { Problems, Sources, Thing } from "../model.js";
import type { Build, Picked } from "./build.js";
import { button, coordinate, el, figure, muted, present, swatch } from "./dom.js";
import { account, listings, placeOf } from "./listing.js";
import type { Place } from "./tree.js";

const HINTS = [
  ["Click", "light a net, and see the line that made the shape"],
  ["Drag", "pan"],
  ["Wheel, + −", "zoom"],
  ["F", "fit"],
  ["R", "ruler"],
  ["W, H", "what fixes the width, the height"],
  ["T", "the critical path"],
  ["/", "search"],
  ["Esc", "clear"],
];

const facts = (rows: readonly (readonly [string, ...(Node | string)[]])[]): HTMLElement =>
  el("dl", {}, ...rows.flatMap(([name, ...value]) => [el("dt", {}, name), el("dd", {}, ...value)]));

/** The panel of words: errors, what was clicked, the chain and warnings. */
export class Inspector {
  private readonly errors = el("section", { id: "errors", role: "alert" });
  private readonly selection = el("section", { id: "selection" });
  private readonly chain = el("section", { id: "chain" });
  private readonly path = el("section", { id: "path" });
  private readonly warnings = el("section", { id: "warnings" });
  private readonly hints = el("section", { id: "hints" }, facts(HINTS.map(([keys, what]) => [keys, what])));
  readonly element = el(
    "aside",
    { id: "inspector" },
    this.errors,
    this.selection,
    this.chain,
    this.path,
    this.warnings,
    this.hints,
  );
  private readonly shown = new Map<HTMLElement, string | undefined>();

  constructor(private readonly onMask: (name: string) => void) {}

  showProblems(errors: Problems | undefined, warnings: Problems | undefined): void {
    for (const [section, problems, title] of [
      [this.errors, errors, "Error"],
      [this.warnings, warnings, "Warning"],
    ] as const) {
      const text = JSON.stringify(problems);
      if (this.shown.get(section) === text) continue;
      this.shown.set(section, text);
      const { diagnostics = [], sources = {} } = problems ?? {};
      const heading = el("h2", {}, diagnostics.length > 1 ? `${title}s` : title);
      section.replaceChildren(...(diagnostics.length > 0 ? [heading] : []));
      section.append(...diagnostics.map((each) => account(each, sources)));
      if (section === this.errors) this.element.scrollTop = 0;
    }
  }

  showChain(chain: Diagnostic | undefined, sources: Sources): void {
    this.chain.replaceChildren(...(chain ? [el("h2", {}, "Chain"), account(chain, sources)] : []));
  }

  showPath(path: Diagnostic | undefined, sources: Sources): void {
    this.path.replaceChildren(...(path ? [el("h2", {}, "Critical path"), account(path, sources)] : []));
  }

  showNothing(): void {
    this.selection.replaceChildren();
  }

  showCell(build: Build, name: string, first: Place): void {
    const { tree, picture } = build;
    const uses = tree.summaries.filter((_, cell) => tree.cells[cell].name === name).map((each) => each.uses);
    const [left, bottom, right, top] = tree.boundsOf(first);
    const count = figure(uses.reduce((sum, each) => sum + each));
    this.selection.replaceChildren(
      el("h2", {}, "Cell"),
      el("h3", {}, name),
      facts([
        ["Instances", uses.length > 1 ? `${count}, in ${uses.length} forms` : count],
        ["First", `${figure(right - left)} × ${figure(top - bottom)} ${picture.measure}`],
      ]),
      ...sourceOf(build, build.placing(first)),
    );
  }

  /** @param isFinishing More parts of the build are on their way. */
  showShape(build: Build, { masks, mask, place, box, thing, net }: Picked, isFinishing: boolean): void {
    const { picture, tree, origins, nets } = build;
    const source = el("div", { id: "source" });
    const path: Place[] = [];
    for (let at: Place | undefined = place; at; at = at.parent) path.unshift(at);
    const crumbs = path.flatMap((at) => {
      const [{ name }, placing] = [tree.cells[at.cell], build.placing(at)];
      const show = (): void => source.replaceChildren(...sourceOf(build, placing));
      const crumb = placing?.site ? button(name, show, { className: "link", title: "Show where it is placed" }) : name;
      return at.parent ? [muted(" › "), crumb] : [crumb];
    });
    const layers = masks.map((each) => {
      const { name } = picture.masks[each];
      const chip = button(name, () => this.onMask(name), { className: "chip", ariaPressed: `${each === mask}` });
      chip.prepend(swatch(picture.masks[each]));
      return chip;
    });
    const within = net?.root.parent && nets ? ` inside ${nets.cells[net.root.cell].name}` : "";
    const netName = net ? [net.label ?? "unlabelled", muted(within)] : [muted(!nets && isFinishing ? "…" : "none")];
    const [left, bottom, right, top] = box.map(coordinate);
    const size = `${figure(box[2] - box[0])} × ${figure(box[3] - box[1])} ${picture.measure} `;

    // A shape that no call asked for is traced to the nearest instance that one did.
    const origin = thing ?? path.map((at) => build.placing(at)).findLast((placing) => placing?.site);
    const isAdded = !thing && origins?.marks[place.cell];
    source.append(
      ...present([
        Boolean(isAdded) && el("p", { className: "muted" }, "Claywire drew this round the program's shapes."),
        !origins && isFinishing && el("p", { className: "muted" }, "Finding its line…"),
      ]),
      ...sourceOf(build, origin),
    );
    this.selection.replaceChildren(
      el("h2", {}, "Shape"),
      el("h3", {}, thing?.title ?? picture.masks[mask].name, thing?.name !== undefined && el("code", {}, thing.name)),
      facts([
        ["Net", el("span", { id: "net" }, ...netName)],
        ["Cell", ...crumbs],
        ["Size", size, muted(`from (${left}, ${bottom}) to (${right}, ${top})`)],
        ["Layer", ...layers],
      ]),
      source,
    );
    if (!this.errors.hasChildNodes()) source.querySelector(".marked")?.scrollIntoView({ block: "nearest" });
  }
}

function sourceOf(build: Build, thing: Thing | undefined): HTMLElement[] {
  if (!thing?.site) return [];
  const [listing] = listings([thing.site], build.sources, 5);
  listing?.firstElementChild?.replaceChildren(placeOf(thing.site));
  return [listing ?? el("p", {}, placeOf(thing.site))];
}
