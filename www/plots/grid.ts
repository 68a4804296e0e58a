/** The panels in their order. Those on the screen are drawn at once, and the rest when there is time. */

import type { Arrangement } from "./arrangement.ts";
import { EnlargeButton } from "./buttons.ts";
import { html } from "./dom.ts";
import type { Panel } from "./panel.ts";
import type { PanelId } from "./types.ts";
import { PANEL_NAMES } from "./view.ts";

/** How long the hand must rest before the panels off the screen catch up, in milliseconds. */
const REST = 200;

/** A panel that shows no more than this at the foot of the screen, in pixels, shows only its title. */
const HEADER = 32;

interface Cell {
  panel: Panel;
  enlarge: EnlargeButton;
  onScreen: boolean;
  behind: boolean;
}

export class Grid {
  readonly element = html("div", { class: "plots-grid" });
  /** In the order of the page. */
  private readonly cells = new Map<PanelId, Cell>();
  private readonly create: (id: PanelId) => Panel;
  private readonly onEnlarge: (id: PanelId) => void;
  private timer: number | undefined;
  private time: number | null = null;
  private readonly observer = new IntersectionObserver(
    (changes) => {
      for (const { target, isIntersecting } of changes) {
        const cell = [...this.cells.values()].find(({ panel }) => panel.element === target);
        if (cell !== undefined) cell.onScreen = isIntersecting;
      }
      this.catchUp(false);
    },
    { rootMargin: `0px 0px -${String(HEADER)}px` },
  );

  /** `onEnlarge` is told of a press on a panel's button, whether that enlarges it or brings the others back. */
  constructor(create: (id: PanelId) => Panel, onEnlarge: (id: PanelId) => void) {
    [this.create, this.onEnlarge] = [create, onEnlarge];
  }

  arrange({ shown, isEnlarged, isCrowded }: Arrangement): void {
    this.element.classList.toggle("enlarged", isEnlarged);
    this.element.classList.toggle("crowded-grid", isCrowded);
    this.element.classList.toggle("scene-third", shown[2] === "scene");
    this.keepOnly(shown);
    shown.forEach((id, place) => {
      const cell = this.cells.get(id) ?? this.createCell(id);
      cell.enlarge.show(isEnlarged);
      this.cells.delete(id);
      this.cells.set(id, cell);
      const there = this.element.children.item(place);
      if (there !== cell.panel.element) this.element.insertBefore(cell.panel.element, there);
    });
  }

  isExplained(label: string, before: PanelId): boolean {
    const earlier = [...this.cells.values()].slice(0, [...this.cells.keys()].indexOf(before));
    return earlier.some(({ panel }) => panel.explains?.(label));
  }

  /** Whether all of a panel can be seen without scrolling. */
  isInSight(id: PanelId): boolean {
    const box = this.cells.get(id)?.panel.element.getBoundingClientRect();
    return box !== undefined && box.top >= 0 && box.bottom <= innerHeight;
  }

  /** Draws every panel, or `only` one. */
  draw(only?: PanelId): void {
    for (const [id, cell] of this.cells) cell.behind ||= only === undefined || id === only;
    this.catchUp(false);
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => {
      this.catchUp(true);
    }, REST);
  }

  showCursor(time: number | null): void {
    this.time = time;
    for (const { panel } of this.cells.values()) panel.showCursor(time);
  }

  destroy(): void {
    clearTimeout(this.timer);
    this.keepOnly([]);
  }

  private keepOnly(ids: readonly PanelId[]): void {
    for (const [id, { panel }] of this.cells) {
      if (ids.includes(id)) continue;
      this.observer.unobserve(panel.element);
      this.cells.delete(id);
      panel.destroy();
    }
  }

  private createCell(id: PanelId): Cell {
    const panel = this.create(id);
    const enlarge = new EnlargeButton(PANEL_NAMES[id], () => {
      this.onEnlarge(id);
      panel.element.scrollIntoView({ block: "nearest" });
    });
    panel.header.element.append(enlarge.element);
    panel.showCursor(this.time);
    this.observer.observe(panel.element);
    return { panel, enlarge, onScreen: true, behind: true };
  }

  private catchUp(offScreenToo: boolean): void {
    for (const cell of this.cells.values()) {
      if (!cell.behind || !(cell.onScreen || offScreenToo)) continue;
      cell.behind = false;
      cell.panel.draw();
    }
  }
}
