/** A chart of any lines, points, bands and arrows, in the style of the panels. */

import "./plots.css";

import { PlotChart } from "#wasm";
import { html, setAttributes } from "./dom.ts";
import { clamp, type Drawn, type Layout, leftOf, topOf, xAt, yAt } from "./drawn.ts";
import { Header } from "./legend.ts";
import { inkCode, penCode } from "./pen.ts";
import { Surface } from "./surface.ts";
import type { Chart, ChartAxis, ChartOptions, ChartSpec, Range } from "./types.ts";

const EVERYWHERE: Range = [-Infinity, Infinity];
const UNIT = { low: 0, high: 1 };

const toPosition = (value: number, axis?: ChartAxis): number =>
  axis?.log === true ? Math.log10(value) : value;
const toValue = (position: number, axis?: ChartAxis): number =>
  axis?.log === true ? 10 ** position : position;

export function createChart(container: HTMLElement, { onPick }: ChartOptions = {}): Chart {
  let spec: ChartSpec | undefined;
  let layout: Layout = { across: UNIT, down: UNIT, x: UNIT, y: UNIT };
  const listeners: (() => void)[] = [];
  const header = new Header();
  const surface = new Surface(draw);
  const element = html("figure", { class: "plot chart" }, header.element, surface.element);
  container.append(element);

  function draw(): void {
    const device = spec && surface.device();
    if (spec === undefined || device === undefined) return;
    const chart = build(spec);
    const drawn = chart.draw(device) as Drawn;
    chart.free();
    layout = drawn.layout;
    header.setLegend(drawn.legend);
    for (const listener of listeners) listener();
  }

  function fromPixel(left: number, top: number): [number, number] {
    return [toValue(xAt(layout, left), spec?.x), toValue(yAt(layout, top), spec?.y)];
  }

  if (onPick !== undefined) {
    surface.canvas.classList.add("pickable");
    surface.canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      onPick(...fromPixel(clamp(offsetX, layout.across), clamp(offsetY, layout.down)));
    });
  }

  return {
    surface: surface.element,
    show(next) {
      spec = next;
      header.setTitle(next.title);
      setAttributes(surface.canvas, { "aria-label": next.description });
      draw();
    },
    toPixel: (x, y) => [leftOf(layout, toPosition(x, spec?.x)), topOf(layout, toPosition(y, spec?.y))],
    fromPixel,
    onDraw(listener) {
      listeners.push(listener);
    },
    destroy() {
      spec = undefined;
      surface.destroy();
      element.remove();
    },
  };
}

function build({
  x,
  y,
  lines = [],
  points = [],
  bands = [],
  arrows = [],
  equalAspect,
}: ChartSpec): PlotChart {
  const chart = new PlotChart(equalAspect ?? false);
  [x, y].forEach(({ label, range = [NaN, NaN], log = false, integer = false }, axis) => {
    chart.axis(axis === 1, label, range[0], range[1], log, integer);
  });
  const numbers = (list: ArrayLike<number>): Float64Array =>
    list instanceof Float64Array ? list : Float64Array.from(list);
  lines.forEach((line, index) => {
    chart.line(numbers(line.x), numbers(line.y), line.label ?? "", penCode(line, index), line.dots ?? false);
  });
  for (const point of points) {
    chart.point(point.x, point.y, point.label ?? "", inkCode(point.ink ?? "text"), point.hollow ?? false);
  }
  for (const band of bands) {
    chart.band(
      ...(band.x ?? EVERYWHERE),
      ...(band.y ?? EVERYWHERE),
      band.label ?? "",
      inkCode(band.ink ?? "muted"),
    );
  }
  for (const arrow of arrows) {
    chart.arrow(...arrow.from, ...arrow.to, arrow.label ?? "", inkCode(arrow.ink ?? "text"));
  }
  return chart;
}
