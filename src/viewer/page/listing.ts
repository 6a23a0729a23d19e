import type { Diagnostic, Site } from "../../diagnostics/index.js";
import type { Sources } from "../model.js";
import { button, el } from "./dom.js";

/** Characters of a line that are shown. */
const WIDEST = 400;

export const placeOf = ({ file, line }: Site): string => (line === undefined ? file : `${file}:${line}`);

/** The lines of the sites, marked, each with `context` lines round it. `data-place` names each line. */
export function listings(sites: readonly Site[], sources: Sources, context: number): HTMLElement[] {
  return [...new Set(sites.map(({ file }) => file))].flatMap((file) => {
    const text = Object.hasOwn(sources, file) ? sources[file] : "";
    const marked = new Set(sites.flatMap((site) => (site.file === file ? (site.line ?? []) : [])));
    if (!text || marked.size === 0) return [];
    const lines = text.split(/\r\n?|\n/);
    const near = [...marked].flatMap((line) => Array.from({ length: 2 * context + 1 }, (_, i) => line - context + i));
    const shown = [...new Set(near)].filter((line) => line >= 1 && line <= lines.length).sort((a, b) => a - b);
    const indents = shown.map((line) => lines[line - 1].search(/\S/)).filter((indent) => indent >= 0);
    const indent = Math.min(...indents, WIDEST);
    const rows = shown.map((line, i) => {
      const classes = ["line", marked.has(line) && "marked", i > 0 && shown[i - 1] < line - 1 && "after-gap"];
      const code = lines[line - 1].slice(indent, indent + WIDEST);
      const row = el(
        "div",
        { className: classes.filter(Boolean).join(" ") },
        el("i", {}, `${line}`),
        el("code", {}, code),
      );
      row.dataset.place = placeOf({ file, line });
      return row;
    });
    return el("figure", { className: "listing" }, el("figcaption", {}, file), ...rows);
  });
}

/** The summary, the notes and the advice, then the lines that they speak of. */
export function account({ summary, site, notes = [], advice }: Diagnostic, sources: Sources): HTMLElement {
  const link = (to: Site): HTMLElement => {
    const go = (): void => {
      for (const row of whole.querySelectorAll<HTMLElement>(".line")) {
        if (row.classList.toggle("current", row.dataset.place === placeOf(to)))
          row.scrollIntoView({ block: "nearest" });
      }
    };
    return button(placeOf(to), go, { className: "link" });
  };
  const items = notes.map((note) => {
    const text = note.text.trimStart();
    const item = el("li", {}, text, " ", note.site && link(note.site));
    item.style.marginLeft = `${Math.min(note.text.length - text.length, 12) / 2}em`;
    return item;
  });
  const sites = [site, ...notes.map((note) => note.site)].filter((each) => each !== undefined);
  const whole = el(
    "article",
    {},
    el("p", { className: "summary" }, summary, " ", site && link(site)),
    items.length > 0 && el("ul", {}, ...items),
    advice !== undefined && el("p", { className: "advice" }, advice),
    ...listings(sites, sources, sites.length > 4 ? 0 : 2),
  );
  return whole;
}
