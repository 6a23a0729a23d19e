type Child = Node | string | false | undefined;

export const present = (children: readonly Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

/** Strings become text nodes. Nothing in the page is ever parsed as markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

export function button(text: string, onclick: () => void, more: Partial<HTMLButtonElement> = {}): HTMLButtonElement {
  return el("button", { type: "button", onclick, ...more }, text);
}

export const muted = (text: string): HTMLElement => el("span", { className: "muted" }, text);

export function swatch({ fill, outline }: { fill: string; outline: string }): HTMLElement {
  const element = el("span", { className: "swatch" });
  element.style.backgroundColor = fill;
  element.style.borderColor = outline;
  return element;
}

export const figure = (value: number): string =>
  (Number(value.toFixed(4)) + 0).toLocaleString("en-US", { maximumFractionDigits: 4 });

/** With no commas of its own, as it stands in a pair. */
export const coordinate = (value: number): string => figure(value).replaceAll(",", "");
