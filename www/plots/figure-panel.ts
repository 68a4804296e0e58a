/** A panel that Rust draws, with its legend, cursor and handles. */

import type { PlotBoard } from "#wasm";
import { isHolding } from "../ui/hand.ts";
import { Cursor } from "./cursor.ts";
import { html, setAttributes } from "./dom.ts";
import type { Drawn, HandlePlace } from "./drawn.ts";
import { listenForGestures } from "./gestures.ts";
import { Handles } from "./handles.ts";
import { Header } from "./legend.ts";
import type { Panel, PanelHost } from "./panel.ts";
import { Surface } from "./surface.ts";
import type { PanelId } from "./types.ts";
import { PANEL_NAMES } from "./view.ts";

/** The panels on which the time cursor has no place. */
const UNTIMED: readonly PanelId[] = ["residual", "final-time"];

export class FigurePanel implements Panel {
  readonly element: HTMLElement;
  private readonly id: PanelId;
  private readonly host: PanelHost;
  readonly header: Header;
  private readonly surface = new Surface(() => {
    this.draw();
  });
  private readonly cursor = new Cursor();
  private readonly handles: Handles | undefined;
  private readonly axes: AxisChooser | undefined;
  private drawn: Drawn | undefined;
  private time: number | null = null;
  /** Whether a handle of this panel is being dragged, so that its axes must hold still. */
  private held = false;

  constructor(id: PanelId, host: PanelHost) {
    [this.id, this.host] = [id, host];
    this.header = new Header({
      toggle: (curve) => {
        const hidden = host.view().hidden ?? [];
        const others = hidden.filter((other) => other !== curve);
        host.changeView({ hidden: hidden.includes(curve) ? others : [...others, curve] });
      },
    });
    this.header.setTitle(PANEL_NAMES[id]);
    this.element = html(
      "figure",
      { class: "plot", "data-panel": id },
      this.header.element,
      this.surface.element,
    );
    this.surface.element.append(this.cursor.element);
    if (id === "phase") {
      this.axes = new AxisChooser(host);
      this.header.element.append(this.axes.element);
      this.handles = this.createHandles();
    } else if (!UNTIMED.includes(id)) {
      this.surface.element.classList.add("timed");
      listenForGestures(this.surface.element, {
        layout: () => this.drawn?.layout,
        point: (time) => {
          host.point(time);
        },
        zoom: (window) => {
          host.zoom(window);
        },
      });
      this.handles = this.createHandles();
    }
  }

  private createHandles(): Handles | undefined {
    const { host } = this;
    if (host.edit === undefined) return undefined;
    const handles = new Handles({
      grab: ({ grip, index, time }) => host.board()?.grab(grip, index, time),
      edit: host.edit,
      hold: (held) => {
        this.held = host.dragging = held;
        host.point(null);
      },
    });
    this.surface.element.append(handles.element);
    return handles;
  }

  draw(): void {
    this.paint();
    this.showCursor(this.time);
  }

  private paint(): void {
    const board = this.host.board();
    const device = board && this.surface.device();
    if (board === undefined || device === undefined) return;
    const [drawn, places] = board.draw(this.id, device, isHolding.peek(), this.held) as [
      Drawn,
      HandlePlace[],
    ];
    this.drawn = drawn;
    // What all panels share is explained once. A legend that wrapped would move the plot under the hand.
    const legend = drawn.legend.filter(
      ({ label, toggle }) => toggle !== null || !this.host.isExplained(label, this.id),
    );
    if (!this.host.dragging) this.header.setLegend(legend);
    this.header.setTitle(drawn.title);
    setAttributes(this.surface.canvas, { "aria-label": drawn.description });
    this.handles?.update(places, drawn);
    this.axes?.update(board);
  }

  explains(label: string): boolean {
    return this.drawn?.legend.some((item) => item.label === label) ?? false;
  }

  showCursor(time: number | null): void {
    this.time = time;
    this.placeCursor(time);
    if (this.drawn === undefined) return;
    const boxes = this.cursor.boxes(!this.host.playing);
    const sides = boxes.flatMap(({ left, top, width, height }) => [left, top, width, height]);
    // A label that the cursor would half hide is taken off the canvas.
    if (this.surface.device()?.cover(Float64Array.from(sides)) === true) this.paint();
  }

  private placeCursor(time: number | null): void {
    const board = this.host.board();
    if (time === null || board === undefined || this.drawn?.bare !== false || UNTIMED.includes(this.id)) {
      this.cursor.hide();
      return;
    }
    const [values, scale] = [board.read(this.id, time), this.surface.size()?.scale ?? 1];
    if (this.id === "phase") {
      this.cursor.showOnPortrait(this.drawn, values, scale);
      return;
    }
    const { layout, lanes, legend } = this.drawn;
    const curves = legend.flatMap(({ toggle, swatch: { colour } }, index) =>
      toggle?.shown === true
        ? [{ ...toggle, lane: lanes[toggle.lane], value: values[index] ?? NaN, colour }]
        : [],
    );
    this.cursor.showOnTimeAxis(layout, time, curves, scale);
  }

  destroy(): void {
    this.handles?.destroy();
    this.surface.destroy();
    this.element.remove();
  }
}

/** The two menus that choose what the phase portrait shows. */
class AxisChooser {
  private readonly across = html("select", { "aria-label": "Horizontal axis" });
  private readonly up = html("select", { "aria-label": "Vertical axis" });
  readonly element = html("span", { class: "plot-axes" }, this.up, "against", this.across);
  private shown = "";

  constructor(host: PanelHost) {
    this.element.addEventListener("change", () => {
      host.changeView({ phase: [this.across.value, this.up.value] });
    });
  }

  update(board: PlotBoard): void {
    const choices = board.coordinates() as [id: string, name: string][];
    const chosen = board.phaseAxes() as string[];
    const state = JSON.stringify([choices, chosen]);
    if (state === this.shown) return;
    this.shown = state;
    [this.across, this.up].forEach((menu, axis) => {
      menu.replaceChildren(...choices.map(([id, name]) => new Option(name, id, false, id === chosen[axis])));
    });
  }
}
