/** The bar above the plots: play, the time cursor as a slider, zoom, and the choice of panels. */

import { formatTime } from "./cursor.ts";
import { html, setAttributes, setText, svg } from "./dom.ts";
import { length, type Span } from "./drawn.ts";
import { reducedMotion } from "./playback.ts";
import type { PanelId } from "./types.ts";
import { PANEL_NAMES } from "./view.ts";

const SLIDER_STEPS = 200;
const ICONS = {
  Play: "M8 5l11 7-11 7z",
  Pause: "M8.5 5v14M15.5 5v14",
  Step: "M6 5l9 7-9 7zM19 5v14",
  "Hide the cursor": "M7 7l10 10M17 7L7 17",
  "Zoom in": "M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.5 15.5L20 20M7.5 10.5h6M10.5 7.5v6",
  "Zoom out": "M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.5 15.5L20 20M7.5 10.5h6",
  "Reset zoom": "M4 9V5h4M20 9V5h-4M4 15v4h4M20 15v4h-4",
  Panels: "M4 5h16v14H4zM12 5v14M4 12h16",
};

export interface ToolbarActions {
  togglePlay(): void;
  scrub(time: number | null): void;
  zoomBy(factor: number): void;
  showPanel(id: PanelId, shown: boolean): void;
  showLaw(shown: boolean): void;
  /** The values at a time, in words. */
  readOut(time: number): string;
}

function icon(name: keyof typeof ICONS): SVGElement {
  return svg(
    "svg",
    { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );
}

function iconButton(name: keyof typeof ICONS, onClick: () => void): HTMLButtonElement {
  const button = html(
    "button",
    { type: "button", class: "button quiet small", "aria-label": name },
    icon(name),
  );
  button.title = name;
  button.addEventListener("click", onClick);
  return button;
}

export class Toolbar {
  readonly element = html("div", { class: "plots-toolbar" });
  private readonly play = html("button", { type: "button", class: "button small plots-play" });
  private readonly slider = html("input", {
    type: "range",
    "aria-label": "Time",
    max: SLIDER_STEPS,
    value: 0,
  });
  private readonly clock = html("span", { class: "plots-clock" });
  private readonly hideCursor: HTMLButtonElement;
  private readonly zoomsOut: HTMLButtonElement[];
  private readonly menu = html("div", { class: "plots-menu-items" });
  private readonly boxes = new Map<PanelId, HTMLInputElement>();
  private readonly law: HTMLInputElement;
  private readonly actions: ToolbarActions;
  private horizon: Span = { low: 0, high: 1 };

  constructor(actions: ToolbarActions, tools: HTMLElement) {
    this.actions = actions;
    this.play.addEventListener("click", () => {
      actions.togglePlay();
    });
    this.listenToSlider();
    this.hideCursor = iconButton("Hide the cursor", () => {
      actions.scrub(null);
      this.slider.focus();
    });
    const zoomButton = (name: keyof typeof ICONS, factor: number): HTMLButtonElement =>
      iconButton(name, () => {
        actions.zoomBy(factor);
      });
    const zoomIn = zoomButton("Zoom in", 0.5);
    zoomIn.title = "Zoom in, or drag across a plot";
    this.zoomsOut = [zoomButton("Zoom out", 2), zoomButton("Reset zoom", Infinity)];
    for (const [id, name] of Object.entries(PANEL_NAMES) as [PanelId, string][]) {
      const box = this.addCheckbox(name, (shown) => {
        actions.showPanel(id, shown);
      });
      this.boxes.set(id, box);
    }
    this.law = this.addCheckbox("−R⁻¹Bᵀλ behind the controls", (shown) => {
      actions.showLaw(shown);
    });
    this.element.append(
      html("div", { class: "plots-transport" }, this.play, this.slider, this.clock, this.hideCursor),
      html("div", { class: "plots-choices" }, zoomIn, ...this.zoomsOut, this.createMenu()),
      tools,
    );
  }

  showTime(time: number | null, horizon: Span, playing: boolean): void {
    this.horizon = horizon;
    const verb = playing ? "Pause" : reducedMotion.matches ? "Step" : "Play";
    if (this.play.textContent !== verb) this.play.replaceChildren(icon(verb), verb);
    const shown = time ?? horizon.low;
    const fraction = (shown - horizon.low) / length(horizon);
    this.slider.valueAsNumber = fraction * SLIDER_STEPS;
    this.slider.style.setProperty("--fill", `${(fraction * 100).toFixed(1)}%`);
    const clock = `t = ${formatTime(shown, horizon)}`;
    setText(this.clock, clock);
    const isRead = time !== null && !playing && document.activeElement === this.slider;
    setAttributes(this.slider, {
      "aria-valuetext": isRead ? `${clock}: ${this.actions.readOut(time)}` : clock,
    });
    this.hideCursor.classList.toggle("idle", time === null);
  }

  showView(panels: readonly PanelId[], view: { zoomed: boolean; law: boolean; hasScene: boolean }): void {
    for (const [id, box] of this.boxes) {
      box.checked = panels.includes(id);
      box.disabled = box.checked && panels.length === 1;
      box.parentElement?.toggleAttribute("hidden", id === "scene" && !view.hasScene);
    }
    this.law.checked = view.law;
    // Not `disabled`, which would take the focus from the button that was just pressed.
    for (const button of this.zoomsOut) setAttributes(button, { "aria-disabled": String(!view.zoomed) });
  }

  private listenToSlider(): void {
    this.slider.addEventListener("input", () => {
      const fraction = this.slider.valueAsNumber / SLIDER_STEPS;
      this.actions.scrub(this.horizon.low * (1 - fraction) + this.horizon.high * fraction);
    });
    this.slider.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.actions.scrub(null);
    });
  }

  private addCheckbox(name: string, onChange: (checked: boolean) => void): HTMLInputElement {
    const box = html("input", { type: "checkbox" });
    box.addEventListener("change", () => {
      onChange(box.checked);
    });
    this.menu.append(html("label", {}, box, name));
    return box;
  }

  private createMenu(): HTMLElement {
    const summary = html("summary", { class: "button quiet small" }, icon("Panels"), "Panels");
    const details = html("details", { class: "plots-menu" }, summary, this.menu);
    const closeFromOutside = (event: Event): void => {
      if (!event.composedPath().includes(details)) details.open = false;
    };
    details.addEventListener("toggle", () => {
      for (const type of ["pointerdown", "keyup"]) {
        if (details.open) document.addEventListener(type, closeFromOutside, true);
        else document.removeEventListener(type, closeFromOutside, true);
      }
    });
    details.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      details.open = false;
      summary.focus();
    });
    return details;
  }
}
