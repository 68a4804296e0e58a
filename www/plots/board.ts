/** Passing solutions and views to Rust, and taking images back. */

import { PlotBoard, type PlotSheet, PlotSolution } from "#wasm";
import type { FlatSolution } from "../solution.ts";
import { penCode } from "./pen.ts";
import { densityFor, pngOf } from "./png.ts";
import { sketchOf } from "./sketch.ts";
import { prepareCanvas } from "./surface.ts";
import type { PlotData, PlotView } from "./types.ts";

/** Owns what the plots keep in WebAssembly's memory. */
export class Board {
  current: PlotBoard | undefined;
  /** A solution is copied in once, however often it is shown, and once more if the first copy was a sketch. */
  private readonly loaded = new Map<FlatSolution, { copy: PlotSolution; exact: boolean }>();
  private view: PlotView = {};
  private data: PlotData | undefined;

  /** Takes a time that does not grow with the grid, since a long solution is only sketched until `refine`. */
  show(data: PlotData, exactly = false): void {
    const { problem, solution, overlays = [], extras = [] } = (this.data = data);
    const inUse = [solution, ...overlays.map((overlay) => overlay.solution)];
    for (const [flat, { copy, exact }] of this.loaded) {
      if (inUse.includes(flat) && (exact || !exactly)) continue;
      copy.free();
      this.loaded.delete(flat);
    }
    const load = (flat: FlatSolution): PlotSolution => this.load(flat, exactly);
    if (this.current === undefined) {
      this.current = new PlotBoard(problem, load(solution));
      this.setView(this.view);
    } else {
      this.current.update(problem, load(solution));
    }
    for (const overlay of overlays) {
      this.current.overlay(overlay.problem, load(overlay.solution), overlay.label, overlay.kind === "pinned");
    }
    for (const extra of extras) {
      const pen = penCode(extra, extra.component);
      this.current.extra(extra.panel, extra.component, extra.label, extra.t, extra.values, pen);
    }
  }

  /** Replaces sketches by the solutions themselves. Returns whether there were any. */
  refine(): boolean {
    const isRough = [...this.loaded.values()].some(({ exact }) => !exact);
    if (isRough && this.data !== undefined) this.show(this.data, true);
    return isRough;
  }

  setView(view: PlotView): void {
    this.view = view;
    const { hidden = [], phase = [], zoom = [NaN, NaN], law = false, guides } = view;
    this.current?.setView(hidden.join(" "), phase.join(" "), zoom[0], zoom[1], law, guides);
  }

  toSvg(title: string, panels: readonly string[]): string {
    return this.withSheet(title, panels, (sheet) => sheet.svg());
  }

  toPng(title: string, panels: readonly string[]): Promise<Blob> {
    const canvas = document.createElement("canvas");
    this.withSheet(title, panels, (sheet) => {
      const [width = 0, height = 0] = sheet.size();
      const device = prepareCanvas(canvas, { width, height, scale: 1 }, densityFor(width), false);
      if (device === undefined) throw new Error("The browser gave no canvas to draw the image on.");
      sheet.draw(device);
      device.free();
    });
    return pngOf(canvas);
  }

  destroy(): void {
    for (const { copy } of this.loaded.values()) copy.free();
    this.loaded.clear();
    this.current?.free();
    this.current = undefined;
  }

  private load(solution: FlatSolution, exactly: boolean): PlotSolution {
    let entry = this.loaded.get(solution);
    if (entry === undefined) {
      const sketch = exactly ? undefined : sketchOf(solution, this.view.zoom);
      entry = { copy: new PlotSolution(sketch ?? solution), exact: sketch === undefined };
      this.loaded.set(solution, entry);
    }
    return entry.copy;
  }

  private withSheet<T>(title: string, panels: readonly string[], use: (sheet: PlotSheet) => T): T {
    if (this.current === undefined) throw new Error("There are no plots to export yet.");
    this.refine();
    const sheet = this.current.sheet(title, panels.join(" "));
    try {
      return use(sheet);
    } finally {
      sheet.free();
    }
  }
}
