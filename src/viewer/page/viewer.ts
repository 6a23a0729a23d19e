import type { PartName, State } from "../model.js";
import { Build, type Pick, type Picked } from "./build.js";
import { button, coordinate, el } from "./dom.js";
import { openFeed } from "./feed.js";
import { followPointers, type Point } from "./gestures.js";
import { Inspector } from "./inspector.js";
import { instancesOf } from "./lighting.js";
import { Overlay } from "./overlay.js";
import { Ruler, snapped } from "./ruler.js";
import { Search } from "./search.js";
import { Sidebar } from "./sidebar.js";
import { Stage } from "./stage.js";
import { Status } from "./status.js";
import type { Drawing } from "./tiles.js";
import { Tree } from "./tree.js";

/** Pixels within which a click finds a shape, and a ruler an edge. */
const REACH = 5;
const PAN = 80;

/** The page: what has been built, what is chosen in it, and the panels that show both. */
export class Viewer {
  private readonly feed = openFeed(
    (state) => this.receive(state),
    () => this.status.showLost(),
  );
  private readonly stage = new Stage();
  private readonly status = new Status(this.feed.choose !== undefined);
  private readonly inspector = new Inspector((mask) => this.select(this.chosen && { ...(this.chosen as Pick), mask }));
  private readonly search = new Search(
    (pick) => this.showNet(pick),
    (name) => this.showCell(name),
  );
  private readonly sidebar = new Sidebar({
    choose: this.feed.choose,
    redraw: () => this.refresh(),
    showCell: (name) => this.showCell(name),
  });
  private readonly readout = el("output", { id: "readout" });
  private readonly rulerButton = button("Ruler", () => this.toggleRuler(), { title: "Measure (R)" });
  private readonly chainButtons = ["Width", "Height"].map((size, axis) =>
    button(size, () => this.toggleChain(axis), {
      title: `The chain that fixes the ${size.toLowerCase()} (${size[0]})`,
    }),
  );
  private readonly pathButton = button("Timing", () => this.togglePath(), { title: "The critical path (T)" });
  private state?: State;
  private build?: Build;
  /** The parts that have been asked for, of the build that the state names. */
  private asked = new Set<PartName>();
  private loading = Promise.resolve();
  /** A point, or the name of a cell. */
  private chosen?: Pick | string;
  private picked?: Picked;
  private drawing?: Drawing;
  private chainAxis?: number;
  private showsPath = false;
  private ruler?: Ruler;

  constructor(root: HTMLElement) {
    const { stage, status, search, sidebar, inspector } = this;
    const { camera, canvas } = stage;
    const menu = button("☰", () => root.classList.toggle("menu"), {
      id: "menu",
      ariaLabel: "Parameters, layers and cells",
    });
    const tools = el(
      "div",
      { className: "tools" },
      el(
        "div",
        { className: "group" },
        button("−", () => camera.zoom(1 / 2), { ariaLabel: "Zoom out" }),
        button("Fit", () => camera.fit(), { title: "Show it all (F)" }),
        button("+", () => camera.zoom(2), { ariaLabel: "Zoom in" }),
      ),
      el("div", { className: "group" }, this.rulerButton),
      el("div", { className: "group" }, ...this.chainButtons, this.pathButton),
    );
    root.append(
      el("header", {}, menu, status.element, search.element, tools),
      sidebar.element,
      el("main", {}, canvas, status.banner, this.readout),
      inspector.element,
    );
    stage.overlay = (context) => this.drawOver(context);
    followPointers(canvas, camera, {
      click: ([x, y]) => {
        root.classList.remove("menu");
        if (!this.ruler) return this.select({ x, y, reach: REACH / camera.scale });
        this.ruler.click([x, y]);
        this.report();
      },
      hover: (at) => {
        this.ruler?.hover(at);
        this.report(at);
      },
      drag: (from, to) => {
        this.ruler?.drag(from, to);
        this.report();
        return this.ruler !== undefined;
      },
    });
    root.addEventListener("keydown", (event) => this.press(event));
    this.showTools();
  }

  private receive(state: State): void {
    const hasFinished = this.state?.isFinishing && !state.isFinishing;
    if (state.build !== this.state?.build) this.asked = new Set();
    this.state = state;
    this.status.show(state, this.build);
    this.sidebar.showSettings(state);
    this.inspector.showProblems(state.errors, state.warnings);
    for (const name of state.parts.filter((part) => !this.asked.has(part))) {
      this.asked.add(name);
      this.loading = this.loading.then(() => this.load(state.build as string, name)).catch(reportError);
    }
    if (hasFinished && this.showsPath) this.loading.then(() => this.showTools());
    if (hasFinished) this.loading.then(() => this.picked && !this.build?.origins && this.refresh());
  }

  private async load(name: string, partName: PartName): Promise<void> {
    if (name !== this.state?.build) return;
    if (partName === "picture") {
      const picture = await this.feed.part(name, partName);
      if (!picture) return;
      this.build = new Build(name, picture);
      this.stage.camera.setLayout(this.build.tree.boundsOf(), picture.step);
      this.sidebar.showLayout(this.build.tree, picture.masks);
      this.status.show(this.state, this.build);
    }
    const { build } = this;
    if (build?.name !== name) return;
    if (partName === "nets") build.nets = await this.feed.part(name, partName).then((nets) => nets && new Tree(nets));
    if (partName === "origins") build.origins = await this.feed.part(name, partName);
    if (partName === "words") build.words = await this.feed.part(name, partName);
    if (partName === "timing") build.timing = await this.feed.part(name, partName);
    this.search.setBuild(build);
    this.showTools();
    if (partName === "picture" || (partName !== "timing" && this.chosen !== undefined)) this.refresh();
  }

  private select(chosen: Pick | string | undefined): void {
    this.chosen = chosen;
    this.refresh();
  }

  private showNet(pick: Pick): void {
    this.select(pick);
    const box = this.picked?.net?.lit.boundsOf() ?? this.picked?.box ?? [pick.x, pick.y, pick.x, pick.y];
    const { camera } = this.stage;
    const isInSight = camera.window.every((edge, side) => (side < 2 ? edge <= box[side] : edge >= box[side]));
    if (!isInSight || Math.max(box[2] - box[0], box[3] - box[1]) * camera.scale < 40) camera.show(box);
  }

  private showCell(name: string): void {
    const tree = this.build?.tree;
    const first = tree?.find((cell) => tree.cells[cell].name === name);
    // The second click goes to it.
    if (tree && first && (this.chosen === name || tree.summaries[first.cell].uses === 1)) {
      this.stage.camera.show(tree.boundsOf(first));
    }
    this.select(name);
  }

  /** Finds again what is chosen, and draws. */
  private refresh(): void {
    const { build, chosen, inspector, sidebar } = this;
    if (!build) return;
    const { tree, grain, picture } = build;
    const { masks } = picture;
    const hidden = new Set([...masks.keys()].filter((mask) => sidebar.hidden.has(masks[mask].name)));
    this.picked = typeof chosen === "object" ? build.pick(chosen, hidden) : undefined;
    const first = typeof chosen === "string" ? tree.find((cell) => tree.cells[cell].name === chosen) : undefined;
    if (this.picked) inspector.showShape(build, this.picked, this.state?.isFinishing === true);
    else if (first) inspector.showCell(build, chosen as string, first);
    else inspector.showNothing();
    const lit = first?.parent ? instancesOf(tree, chosen as string) : this.picked?.net?.lit;
    const isDimmed = lit !== undefined || this.chainAxis !== undefined || this.showsPath;
    this.drawing = { tree, masks, grain, hidden, depth: sidebar.depth, lit, isDimmed };
    this.stage.show(this.drawing, build.name);
  }

  private toggleRuler(): void {
    const snap = (at: Point): Point => {
      const reach = REACH / this.stage.camera.scale;
      const hits = this.drawing?.tree.hits(...at, reach).filter(({ mask }) => !this.drawing?.hidden.has(mask));
      return snapped(at, hits ?? [], reach, this.build?.picture.grid ?? 1);
    };
    this.ruler = this.ruler ? undefined : new Ruler(snap);
    this.showTools();
    this.report();
  }

  private toggleChain(axis: number): void {
    if (this.chainButtons[axis].disabled) return;
    this.chainAxis = this.chainAxis === axis ? undefined : axis;
    this.showTools();
    this.refresh();
  }

  private togglePath(): void {
    this.showsPath = !this.showsPath;
    this.showTools();
    this.refresh();
  }

  private showTools(): void {
    const { build, chainAxis = -1 } = this;
    this.rulerButton.ariaPressed = `${this.ruler !== undefined}`;
    this.stage.canvas.classList.toggle("measuring", this.ruler !== undefined);
    for (const [axis, each] of this.chainButtons.entries()) {
      each.ariaPressed = `${axis === chainAxis}`;
      // A mask file has no program, and so no count of transistors and no chains.
      each.disabled = build?.picture.transistors === undefined;
    }
    this.inspector.showChain(build?.words?.chains[chainAxis]?.account, build?.sources ?? {});
    this.pathButton.ariaPressed = `${this.showsPath}`;
    const waiting = { summary: this.state?.isFinishing ? "Timing…" : "This layout cannot be timed." };
    this.inspector.showPath(
      this.showsPath ? (build?.timing?.account ?? waiting) : undefined,
      build?.timing?.sources ?? {},
    );
    this.stage.redraw();
  }

  private report(at?: Point): void {
    const picture = this.build?.picture;
    if (!picture) return;
    const [x, y] = (at ?? []).map((value) => coordinate(Math.round(value / picture.grid) * picture.grid));
    this.readout.value = this.ruler?.reading(picture) ?? (at ? `${x}, ${y} ${picture.measure}` : "");
    if (this.ruler) this.stage.redraw();
  }

  private drawOver(context: CanvasRenderingContext2D): void {
    const { build, drawing, picked, ruler, chainAxis = -1 } = this;
    if (!build || !drawing) return;
    const overlay = new Overlay(context, this.stage.camera, build.picture);
    const chain = build.words?.chains[chainAxis];
    if (picked) overlay.outline(picked.box, picked.net !== undefined);
    if (chain) overlay.chain(chain.arrows, chainAxis);
    if (this.showsPath && build.timing) overlay.path(build.timing.stops);
    if (ruler?.ends) overlay.ruler(...ruler.ends);
    overlay.scaleBar();
    overlay.names(build.tree, drawing.depth, drawing.hidden, this.sidebar.showsLabels);
  }

  private press(event: KeyboardEvent): void {
    const isTyping = (event.target as Element).matches("input:not([type=checkbox]), select");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    const { camera } = this.stage;
    const action = {
      "+": () => camera.zoom(2),
      "=": () => camera.zoom(2),
      "-": () => camera.zoom(1 / 2),
      f: () => camera.fit(),
      r: () => this.toggleRuler(),
      w: () => this.toggleChain(0),
      h: () => this.toggleChain(1),
      t: () => this.togglePath(),
      "/": () => this.search.input.select(),
      arrowleft: () => camera.pan(PAN, 0),
      arrowright: () => camera.pan(-PAN, 0),
      arrowup: () => camera.pan(0, PAN),
      arrowdown: () => camera.pan(0, -PAN),
      escape: () => (this.ruler ? this.toggleRuler() : this.select(undefined)),
    }[event.key.toLowerCase()];
    if (action) event.preventDefault();
    action?.();
  }
}
