/** The bar above the plots: play, the time cursor as a slider, zoom, and the choice of panels. */

import { icon, iconButton, type IconName, PlayButton } from "./buttons.ts";
import { formatTime } from "./cursor.ts";
import { html, setAttributes, setText } from "./dom.ts";
import { length, type Span } from "./drawn.ts";
import type { PanelId } from "./types.ts";
import { type Offer, PANEL_NAMES } from "./view.ts";

const SLIDER_STEPS = 200;

export interface ToolbarActions {
  /** Plays or pauses, and brings what moves into sight. */
  playInSight(): void;
  scrub(time: number | null): void;
  zoomBy(factor: number): void;
  showPanel(id: PanelId, shown: boolean): void;
  showLaw(shown: boolean): void;
  showGuides(shown: boolean): void;
  /** The values at a time, in words. */
  readOut(time: number): string;
}

export class Toolbar {
  readonly element = html("div", { class: "plots-toolbar" });
  private readonly play: PlayButton;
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
  private readonly guides: HTMLInputElement;
  private readonly actions: ToolbarActions;
  private horizon: Span = { low: 0, high: 1 };

  constructor(actions: ToolbarActions, tools: HTMLElement) {
    this.actions = actions;
    this.play = new PlayButton(() => {
      actions.playInSight();
    });
    this.listenToSlider();
    this.hideCursor = iconButton("Hide the cursor", () => {
      actions.scrub(null);
      this.slider.focus();
    });
    const zoomButton = (name: IconName, factor: number): HTMLButtonElement =>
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
    this.guides = this.addCheckbox("Switching curve and reachable set", (shown) => {
      actions.showGuides(shown);
    });
    this.element.append(
      html("div", { class: "plots-transport" }, this.play.element, this.slider, this.clock, this.hideCursor),
      html("div", { class: "plots-choices" }, zoomIn, ...this.zoomsOut, this.createMenu()),
      tools,
    );
  }

  showTime(time: number | null, horizon: Span, playing: boolean): void {
    this.horizon = horizon;
    this.play.show(playing);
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

  showView(
    panels: readonly PanelId[],
    offer: Offer,
    view: { zoomed: boolean; law: boolean; guides: boolean; hasScene: boolean },
  ): void {
    const offered = [...offer.usual, ...offer.further].filter((id) => id !== "scene" || view.hasScene);
    for (const [id, box] of this.boxes) {
      box.checked = panels.includes(id);
      box.disabled = box.checked && panels.length === 1;
      box.parentElement?.toggleAttribute("hidden", !offered.includes(id));
    }
    this.law.checked = view.law;
    this.law.parentElement?.toggleAttribute("hidden", !offer.hasLaw);
    this.guides.checked = view.guides;
    this.guides.parentElement?.toggleAttribute("hidden", !offer.hasGuides);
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
