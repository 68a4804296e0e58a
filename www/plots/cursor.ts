/** The time cursor and its read-out. It lies over the canvas, so moving it draws nothing. */

import { TYPE_SIZE } from "../ui/appearance.ts";
import { formatNumber } from "../ui/format.ts";
import { html, moveTo, setText } from "./dom.ts";
import { clamp, type Drawn, isWithin, type Layout, leftOf, length, type Span, topOf } from "./drawn.ts";
import { type Box, placeInLanes, type Readout, sizeOf } from "./readouts.ts";

export interface CurveValue {
  name: string;
  value: number;
  /** What the value is multiplied by in the panel. */
  factor?: number;
  /** The part of the frame that its curve is in, if that is not the whole. */
  lane?: Layout | undefined;
  colour: string;
}

interface Reading extends Readout {
  colour: string;
}

/** A time, to as many decimals as tell neighbouring pixels of `window` apart. */
export function formatTime(time: number, window: Span): string {
  const decimals = 2 - Math.floor(Math.log10(length(window)));
  if (decimals > 8 || Math.abs(time) >= 1e6) return formatNumber(time, 6);
  return time.toFixed(Math.max(decimals, 0)).replace("-", "−");
}

export class Cursor {
  private readonly line = html("div", { class: "plot-cursor-line" });
  private readonly time = html("div", { class: "plot-cursor-time" });
  readonly element = html(
    "div",
    { class: "plot-cursor", "aria-hidden": "true", hidden: "" },
    this.line,
    this.time,
  );
  private readonly markers: { dot: HTMLElement; label: HTMLElement }[] = [];

  private clock: Box[] = [];
  private readouts: Box[] = [];

  /** The boxes in which it now writes. */
  boxes(withReadouts: boolean): Box[] {
    return this.element.hidden === false ? [...this.clock, ...(withReadouts ? this.readouts : [])] : [];
  }

  hide(): void {
    if (this.element.hidden === false) this.element.hidden = true;
  }

  showOnTimeAxis(layout: Layout, time: number, values: CurveValue[], scale: number): void {
    if (!isWithin(time, layout.x)) {
      this.hide();
      return;
    }
    const [left, em, clock] = [leftOf(layout, time), TYPE_SIZE * scale, formatTime(time, layout.x)];
    moveTo(this.line, left, layout.down.low);
    this.line.style.height = `${String(length(layout.down))}px`;
    moveTo(this.time, left, layout.down.high);
    setText(this.time, clock);
    const size = sizeOf(clock, em);
    this.clock = [{ ...size, left: left - size.width / 2, top: layout.down.high + 0.35 * em }];
    const readings = values.flatMap(({ name, value, factor = 1, lane = layout, colour }): Reading[] => {
      const [short, top] = [formatNumber(value, 4), topOf(lane, value * factor)];
      return Number.isFinite(value)
        ? [{ text: `${name} = ${short}`, short, colour, top, down: lane.down }]
        : [];
    });
    this.showReadings(readings, left, layout, em);
  }

  showOnPortrait({ layout }: Drawn, [x = NaN, y = NaN]: Float64Array, scale: number): void {
    this.line.hidden = this.time.hidden = true;
    const text = `(${formatNumber(x, 4)}, ${formatNumber(y, 4)})`;
    const reading = { text, short: text, colour: "var(--accent)", top: topOf(layout, y), down: layout.down };
    this.element.classList.add("on-portrait");
    this.showReadings(Number.isFinite(x + y) ? [reading] : [], leftOf(layout, x), layout, TYPE_SIZE * scale);
  }

  private showReadings(readings: Reading[], left: number, layout: Layout, em: number): void {
    this.element.hidden = false;
    readings.sort((a, b) => a.top - b.top);
    const placed = placeInLanes(readings, left, layout, em);
    this.readouts = [...placed.values()];
    while (this.markers.length < readings.length) {
      const marker = {
        dot: html("div", { class: "plot-dot" }),
        label: html("div", { class: "plot-reading" }),
      };
      // No dot lies over a number.
      this.line.after(marker.dot);
      this.element.append(marker.label);
      this.markers.push(marker);
    }
    this.markers.forEach(({ dot, label }, index) => {
      const reading = readings[index];
      const box = reading && placed.get(reading);
      label.hidden = box === undefined;
      dot.hidden = reading === undefined || !isWithin(reading.top, reading.down);
      if (reading === undefined) return;
      moveTo(dot, left, clamp(reading.top, reading.down));
      if (box !== undefined) {
        moveTo(label, box.left, box.top);
        setText(label, box.text);
      }
      dot.style.color = label.style.borderColor = reading.colour;
    });
  }
}
