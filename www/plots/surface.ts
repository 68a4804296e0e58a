/** A box that knows its size, and a canvas in it with one pixel for each of the screen's. */

import { PlotCanvas } from "#wasm";
import { onAppearanceChange } from "../ui/appearance.ts";
import { html } from "./dom.ts";

export interface Size {
  width: number;
  height: number;
  /** How much type and lines are enlarged, as for a projector. */
  scale: number;
}

/** Calls `onChange` when it has to be drawn again. The size is kept, since measuring forces a layout. */
export class Box {
  readonly element = html("div", { class: "plot-surface" });
  private known: Size | undefined;
  private readonly observer: ResizeObserver;
  private readonly listening = new AbortController();

  constructor(onChange: () => void) {
    const remeasure = (): void => {
      this.known = undefined;
      onChange();
    };
    this.observer = new ResizeObserver(() => {
      const { clientWidth, clientHeight } = this.element;
      if (clientWidth !== this.known?.width || clientHeight !== this.known.height) remeasure();
    });
    this.observer.observe(this.element);
    const { signal } = this.listening;
    signal.addEventListener("abort", onAppearanceChange(remeasure));
    // The window may be moved to a screen of another density, such as a projector.
    const watchDensity = (): void => {
      const onDensity = (): void => {
        remeasure();
        watchDensity();
      };
      const density = matchMedia(`(resolution: ${String(devicePixelRatio)}dppx)`);
      density.addEventListener("change", onDensity, { once: true, signal });
    };
    watchDensity();
  }

  /** The same object until something changes; nothing while the box is not laid out. */
  size(): Size | undefined {
    this.known ??= {
      width: this.element.clientWidth,
      height: this.element.clientHeight,
      scale: Number(getComputedStyle(this.element).getPropertyValue("--scale")) || 1,
    };
    return this.known.width > 0 && this.known.height > 0 ? this.known : undefined;
  }

  destroy(): void {
    this.observer.disconnect();
    this.listening.abort();
  }
}

export class Surface extends Box {
  readonly canvas = html("canvas", { role: "img", "aria-label": "Plot" });
  private prepared: { size: Size; device: PlotCanvas | undefined } | undefined;

  constructor(onChange: () => void) {
    super(onChange);
    this.element.append(this.canvas);
    // A canvas that the browser has had to rebuild is blank, and has forgotten its scale.
    this.canvas.addEventListener("contextrestored", () => {
      this.forget();
      onChange();
    });
  }

  /** The canvas as Rust draws on it. */
  device(): PlotCanvas | undefined {
    const size = this.size();
    if (size === undefined) return undefined;
    if (this.prepared?.size !== size) {
      this.forget();
      const dark = document.documentElement.dataset.theme === "dark";
      this.prepared = { size, device: prepareCanvas(this.canvas, size, devicePixelRatio, dark) };
      this.canvas.style.width = `${String(this.canvas.width / devicePixelRatio)}px`;
      this.canvas.style.height = `${String(this.canvas.height / devicePixelRatio)}px`;
    }
    return this.prepared.device;
  }

  override destroy(): void {
    super.destroy();
    this.forget();
  }

  private forget(): void {
    this.prepared?.device?.free();
    this.prepared = undefined;
  }
}

export function prepareCanvas(
  canvas: HTMLCanvasElement,
  size: Size,
  density: number,
  dark: boolean,
): PlotCanvas | undefined {
  canvas.width = Math.round(size.width * density);
  canvas.height = Math.round(size.height * density);
  const context = canvas.getContext("2d");
  if (context === null) return undefined;
  context.scale(density, density);
  const family = getComputedStyle(document.body).fontFamily;
  return new PlotCanvas(context, size.width, size.height, density, family, dark, size.scale);
}
