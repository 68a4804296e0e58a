/** The title and legend above a figure. */

import { html, setAttributes, setText, svg } from "./dom.ts";
import type { LegendItem, Swatch } from "./drawn.ts";

/** A legend with more entries is set tighter. */
const MOST_ROOMY = 5;

/** A swatch this wide stands for a shaded stretch, not a curve. */
const SHADING = 8;

export interface LegendActions {
  toggle(id: string): void;
}

export class Header {
  private readonly title = html("span", { class: "plot-title" });
  readonly element = html("figcaption", { class: "plot-header" }, this.title);
  private entries = new Map<string, HTMLElement>();
  private readonly actions: LegendActions | undefined;

  constructor(actions?: LegendActions) {
    this.actions = actions;
  }

  setTitle(title: string): void {
    setText(this.title, title);
  }

  /** Entries that stay are left in place, so that they keep the focus. */
  setLegend(items: readonly LegendItem[]): void {
    const entries = new Map<string, HTMLElement>();
    for (const item of items) {
      const key = JSON.stringify([item.toggle?.id, item.toggle?.name ?? item.label, item.swatch]);
      const entry = this.entries.get(key) ?? this.createEntry(item);
      if (entry.lastElementChild) setText(entry.lastElementChild, item.label);
      if (item.toggle) setAttributes(entry, { "aria-pressed": String(item.toggle.shown), title: hint(item) });
      entries.set(key, entry);
    }
    for (const [key, entry] of this.entries) if (!entries.has(key)) entry.remove();
    let previous: Element = this.title;
    for (const entry of entries.values()) {
      if (previous.nextElementSibling !== entry) previous.after(entry);
      previous = entry;
    }
    this.entries = entries;
    this.element.classList.toggle("crowded", items.length > MOST_ROOMY);
  }

  private createEntry({ toggle, swatch }: LegendItem): HTMLElement {
    const parts = [drawSwatch(swatch), html("span")];
    if (toggle === null)
      return html("span", { class: swatch.width < SHADING ? "plot-key" : "plot-key shading" }, ...parts);
    const button = html("button", { type: "button", class: "plot-key" }, ...parts);
    button.addEventListener("click", () => this.actions?.toggle(toggle.id));
    return button;
  }
}

function hint({ toggle }: LegendItem): string {
  const magnified = toggle?.factor === 1 ? "" : " It is magnified here; the cursor reads its true value.";
  return `Show or hide this curve.${magnified}`;
}

function drawSwatch({ colour, dash, rings, width, opacity }: Swatch): SVGElement {
  const picture = svg("svg", {
    viewBox: "0 0 26 10",
    preserveAspectRatio: "xMinYMid slice",
    "aria-hidden": "true",
    stroke: colour,
    opacity,
  });
  const inset = Math.max(1, width / 2);
  const pattern = dash.map((part) => part * 0.8).join(" ") || "none";
  picture.append(
    svg("line", {
      x1: inset,
      x2: 26 - inset,
      y1: 5,
      y2: 5,
      "stroke-width": width,
      "stroke-dasharray": pattern,
    }),
  );
  if (rings) picture.append(svg("circle", { cx: 13, cy: 5, r: 2.6, "stroke-width": 1.5 }));
  return picture;
}
