import type { State } from "../model.js";
import type { Build } from "./build.js";
import { el, figure } from "./dom.js";

const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The chip's name and figures, and how its build stands. */
export class Status {
  private readonly title = el("h1");
  private readonly figures = el("span", { id: "figures" });
  private readonly light = el("span", { id: "status", role: "status" });
  readonly element = el("div", { className: "title" }, this.title, this.light, this.figures);
  /** Lies over the layout, and says when that is not the program's as it stands. */
  readonly banner = el("div", { id: "banner" });
  private clock?: number;
  private began?: number;

  constructor(private readonly isLive: boolean) {}

  show({ title, phase, errors }: State, build: Build | undefined): void {
    document.title = `${title} – Claywire`;
    this.title.textContent = title;
    if (build) {
      const { technology, measure, transistors, rectangles } = build.picture;
      const [left, bottom, right, top] = build.tree.boundsOf();
      const size = `${figure(right - left)} × ${figure(top - bottom)} ${measure}`;
      const contents = transistors === undefined ? counted(rectangles, "shape") : counted(transistors, "transistor");
      this.figures.textContent = [technology, size, contents].filter(Boolean).join(" · ");
    }
    this.began = phase === undefined ? undefined : (this.began ?? Date.now());
    if (phase !== undefined) {
      const tick = (): void => {
        const seconds = Math.floor((Date.now() - (this.began ?? 0)) / 1000);
        this.set("building", seconds > 0 ? `Building: ${phase}, ${seconds} s. A save starts it again.` : "");
        this.clock = window.setTimeout(tick, 250);
      };
      tick();
    } else if (errors)
      this.set("failed", build ? "The build failed. This is the last good layout." : "The build failed.");
    else this.set(this.isLive ? "live" : "saved", "");
  }

  showLost(): void {
    this.set("stopped", "The command has stopped. This page will follow it when it starts again.");
  }

  private set(word: string, notice: string): void {
    clearTimeout(this.clock);
    this.light.textContent = this.light.className = this.banner.className = word;
    this.banner.textContent = notice;
  }
}
