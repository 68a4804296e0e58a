/** Passing solutions and views to Rust, and taking images back. */

import { PlotBoard, type PlotSheet, PlotSolution } from "#wasm";
import type { FlatSolution } from "../solution.ts";
import { penCode } from "./pen.ts";
import { prepareCanvas } from "./surface.ts";
import type { PlotData, PlotView } from "./types.ts";

/** The pixels of an exported PNG for each of the figure's: enough for a slide or a page. */
const PNG_DENSITY = 2;

/** Owns what the plots keep in WebAssembly's memory. */
export class Board {
  current: PlotBoard | undefined;
  /** A solution is copied in once, however often it is shown. */
  private loaded = new Map<FlatSolution, PlotSolution>();
  private view: PlotView = {};

  show({ problem, solution, overlays = [], extras = [] }: PlotData): void {
    const inUse = [solution, ...overlays.map((overlay) => overlay.solution)];
    for (const [flat, copy] of this.loaded) {
      if (inUse.includes(flat)) continue;
      copy.free();
      this.loaded.delete(flat);
    }
    if (this.current === undefined) {
      this.current = new PlotBoard(problem, this.load(solution));
      this.setView(this.view);
    } else {
      this.current.update(problem, this.load(solution));
    }
    for (const overlay of overlays) {
      this.current.overlay(this.load(overlay.solution), overlay.label, overlay.kind === "pinned");
    }
    for (const extra of extras) {
      const pen = penCode(extra, extra.component);
      this.current.extra(extra.panel, extra.component, extra.label, extra.t, extra.values, pen);
    }
  }

  setView(view: PlotView): void {
    this.view = view;
    const { hidden = [], phase = [], zoom = [NaN, NaN], law = false } = view;
    this.current?.setView(hidden.join(" "), phase.join(" "), zoom[0], zoom[1], law);
  }

  toSvg(title: string, panels: readonly string[]): string {
    return this.withSheet(title, panels, (sheet) => sheet.svg());
  }

  toPng(title: string, panels: readonly string[]): Promise<Blob> {
    return new Promise((resolve, reject) => {
      const canvas = document.createElement("canvas");
      this.withSheet(title, panels, (sheet) => {
        const [width = 0, height = 0] = sheet.size();
        const device = prepareCanvas(canvas, { width, height, scale: 1 }, PNG_DENSITY, false);
        if (device === undefined) throw new Error("The browser gave no canvas to draw the image on.");
        sheet.draw(device);
        device.free();
      });
      canvas.toBlob((blob) => {
        if (blob === null) reject(new Error("The browser could not make the image."));
        else resolve(blob);
      });
    });
  }

  destroy(): void {
    for (const copy of this.loaded.values()) copy.free();
    this.loaded.clear();
    this.current?.free();
    this.current = undefined;
  }

  private load(solution: FlatSolution): PlotSolution {
    const copy = this.loaded.get(solution) ?? new PlotSolution(solution);
    this.loaded.set(solution, copy);
    return copy;
  }

  private withSheet<T>(title: string, panels: readonly string[], use: (sheet: PlotSheet) => T): T {
    if (this.current === undefined) throw new Error("There are no plots to export yet.");
    const sheet = this.current.sheet(title, panels.join(" "));
    try {
      return use(sheet);
    } finally {
      sheet.free();
    }
  }
}
