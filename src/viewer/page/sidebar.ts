import type { SceneMask, Settings, State } from "../model.js";
import { button, el, figure, muted, swatch } from "./dom.js";
import type { Tree } from "./tree.js";

/** Names under one cell; search finds the rest. */
const MOST_BRANCHES = 200;

export interface SidebarActions {
  /** Absent where nothing can be built. */
  readonly choose?: (settings: Settings) => void;
  /** The layers, the labels or the depth have changed. */
  readonly redraw: () => void;
  readonly showCell: (name: string) => void;
}

/** Parameters, layers and cells. What is switched off or unfolded goes by name, so it outlasts a build. */
export class Sidebar {
  readonly hidden = new Set<string>();
  depth = Infinity;
  private readonly labels = el("input", { type: "checkbox", checked: true, onchange: () => this.actions.redraw() });
  private readonly form = el("fieldset", { id: "parameters" });
  private readonly layers = el("div", { id: "layers" });
  private readonly slider = el("input", { type: "range", id: "depth", min: "0", oninput: () => this.setDepth() });
  private readonly levels = muted("");
  private readonly cells = el("div", { id: "cells" });
  private readonly unfolded = new Set<string>();
  private formText = "";
  readonly element = el(
    "nav",
    { id: "sidebar" },
    el("section", {}, el("h2", {}, "Parameters"), this.form),
    el("section", {}, el("h2", {}, "Layers"), this.layers, el("label", { className: "switch" }, this.labels, "labels")),
    el(
      "section",
      {},
      el("h2", {}, "Cells"),
      el("label", { className: "depth" }, "Depth", this.slider, this.levels),
      this.cells,
    ),
  );

  constructor(private readonly actions: SidebarActions) {
    this.form.disabled = !actions.choose;
  }

  get showsLabels(): boolean {
    return this.labels.checked;
  }

  /** An empty field leaves the program its default. */
  showSettings({ settings, fields, technologies }: State): void {
    const text = JSON.stringify([settings, fields, technologies]);
    if (text === this.formText) return;
    this.formText = text;
    const values = new Map(settings.param);
    // A setting of a parameter that is gone must still be there to clear.
    const strays = [...values.keys()].filter((name) => !fields.some((field) => field.name === name));
    const all = [...fields, ...strays.map((name): State["fields"][number] => ({ name, type: "" }))];
    const tech = choice("tech", technologies, settings.tech, "default");
    const inputs = all.map(({ name, type, default: value, choices }) => {
      const id = `param-${name}`;
      if (choices)
        return choice(id, choices, values.get(name), value ? `${value.replace(/^"|"$/g, "")} (default)` : "");
      return el("input", { id, value: values.get(name) ?? "", placeholder: value ?? type, spellcheck: false });
    });
    const onchange = (): void => {
      const param = all.flatMap(({ name }, i) => (inputs[i].value === "" ? [] : [[name, inputs[i].value] as const]));
      this.actions.choose?.({ tech: tech.value || undefined, param });
    };
    const focused = document.activeElement as HTMLInputElement;
    const isTyping = this.form.contains(focused);
    this.form.onchange = null;
    this.form.replaceChildren(
      el("label", {}, el("span", {}, "technology"), tech),
      ...all.map(({ name, type, comment }, i) =>
        el(
          "label",
          { title: [`${name}: ${type}`, comment].filter(Boolean).join("\n") },
          el("span", {}, name),
          inputs[i],
        ),
      ),
    );
    this.form.onchange = onchange;
    const again = isTyping && [tech, ...inputs].find(({ id }) => id === focused.id);
    if (!again) return;
    again.value = focused.value;
    again.focus();
  }

  showLayout(tree: Tree, masks: readonly SceneMask[]): void {
    const switches = masks.toReversed().map((mask) => {
      const box = el("input", { type: "checkbox", checked: !this.hidden.has(mask.name) });
      box.onchange = () => {
        this.hidden[box.checked ? "delete" : "add"](mask.name);
        this.actions.redraw();
      };
      return el("label", { className: "switch" }, box, swatch(mask), el("span", {}, mask.name));
    });
    this.layers.replaceChildren(...switches);
    const { height } = tree.summaries[tree.top.cell];
    Object.assign(this.slider, { max: `${height}`, value: `${Math.min(this.depth, height)}`, disabled: height === 0 });
    this.levels.textContent = this.depth >= height ? "all" : `${this.depth}`;
    this.cells.replaceChildren(this.branch(tree, "", new Map([[tree.top.cell, 1]])));
  }

  private setDepth(): void {
    const { value, max } = this.slider;
    this.depth = value === max ? Infinity : Number(value);
    this.levels.textContent = value === max ? "all" : value;
    this.actions.redraw();
  }

  /** @param counts Cells of one name, each with how often it is reached along `path`. */
  private branch(tree: Tree, path: string, counts: ReadonlyMap<number, number>): HTMLElement {
    const { name } = tree.cells[[...counts.keys()][0]];
    const key = `${path}\0${name}`;
    const total = [...counts.values()].reduce((sum, count) => sum + count);
    const row = [
      button(name, () => this.actions.showCell(name), { className: "link" }),
      muted(total > 1 ? ` ×${figure(total)}` : ""),
    ];
    if ([...counts.keys()].every((cell) => tree.cells[cell].children.length === 0)) {
      return el("div", { className: "leaf" }, ...row);
    }
    const details = el("details", { open: path === "" || this.unfolded.has(key) }, el("summary", {}, ...row));
    const fill = (): void => {
      this.unfolded[details.open ? "add" : "delete"](key);
      if (!details.open || details.children.length > 1) return;
      const byName = new Map<string, Map<number, number>>();
      for (const [cell, count] of counts) {
        for (const child of tree.cells[cell].children) {
          const alike = byName.get(tree.cells[child].name) ?? new Map<number, number>();
          byName.set(tree.cells[child].name, alike.set(child, (alike.get(child) ?? 0) + count));
        }
      }
      details.append(...[...byName.values()].slice(0, MOST_BRANCHES).map((alike) => this.branch(tree, key, alike)));
      if (byName.size > MOST_BRANCHES) details.append(muted(`and ${figure(byName.size - MOST_BRANCHES)} more`));
    };
    details.ontoggle = fill;
    if (details.open) fill();
    return details;
  }
}

function choice(id: string, choices: readonly string[], value: string | undefined, unset: string): HTMLSelectElement {
  const options = [...new Set([...choices, ...(value === undefined ? [] : [value])])];
  const items = options.map((text) => el("option", { value: text, selected: text === value }, text));
  return el("select", { id }, el("option", { value: "" }, unset), ...items);
}
