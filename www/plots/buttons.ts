/** The buttons of the plots. */

import { html, setAttributes, svg } from "./dom.ts";
import { reducedMotion } from "./playback.ts";

const ICONS = {
  Play: "M8 5l11 7-11 7z",
  Pause: "M8.5 5v14M15.5 5v14",
  Step: "M6 5l9 7-9 7zM19 5v14",
  "Hide the cursor": "M7 7l10 10M17 7L7 17",
  "Zoom in": "M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.5 15.5L20 20M7.5 10.5h6M10.5 7.5v6",
  "Zoom out": "M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.5 15.5L20 20M7.5 10.5h6",
  "Reset zoom": "M4 9V5h4M20 9V5h-4M4 15v4h4M20 15v4h-4",
  Enlarge: "M14 5h5v5M19 5l-5.5 5.5M10 19H5v-5M5 19l5.5-5.5",
  Shrink: "M19 10h-5V5M14 10l5.5-5.5M5 14h5v5M10 14l-5.5 5.5",
  Panels: "M4 5h16v14H4zM12 5v14M4 12h16",
};

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): SVGElement {
  return svg(
    "svg",
    { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );
}

export function iconButton(name: IconName, onClick: () => void): HTMLButtonElement {
  const button = html(
    "button",
    { type: "button", class: "button quiet small", "aria-label": name },
    icon(name),
  );
  button.title = name;
  button.addEventListener("click", onClick);
  return button;
}

export class PlayButton {
  readonly element = html("button", { type: "button", class: "button small plots-play" });
  private readonly object: string;

  /** `object` follows the verb in its accessible name. */
  constructor(onClick: () => void, object = "") {
    this.object = object;
    this.element.addEventListener("click", onClick);
    this.show(false);
  }

  show(playing: boolean): void {
    const verb = playing ? "Pause" : reducedMotion.matches ? "Step" : "Play";
    if (this.element.textContent === verb) return;
    this.element.replaceChildren(icon(verb), verb);
    setAttributes(this.element, { "aria-label": `${verb} ${this.object}`.trim() });
  }
}

/** Enlarges a panel, and brings the others back. */
export class EnlargeButton {
  readonly element = html("button", { type: "button", class: "button quiet small plot-enlarge" });
  private readonly panel: string;

  constructor(panel: string, onClick: () => void) {
    this.panel = panel;
    this.element.addEventListener("click", onClick);
  }

  show(enlarged: boolean): void {
    const name = enlarged ? "All panels" : `Enlarge the ${this.panel.toLowerCase()}`;
    if (this.element.title === name) return;
    setAttributes(this.element, { "aria-label": name, title: name });
    this.element.replaceChildren(...(enlarged ? [icon("Shrink"), name] : [icon("Enlarge")]));
  }
}
