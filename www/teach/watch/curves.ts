/** The chart of one state or control in one iteration. */

import type { ChartBand, ChartLine, ChartSpec, Range } from "../../plots/types.ts";
import { formatNumber } from "../../ui/format.ts";
import { GHOST } from "../../plots/ChartView.tsx";
import { clamp } from "../../plots/drawn.ts";
import { column } from "../../rows.ts";
import type { FlatSeries } from "../../solution.ts";
import type { Watched } from "../../solver/teaching-jobs.ts";
import { POINTS, UPDATE } from "../steps/position.ts";

/** How far the iterates may widen the axis beyond the optimum, in spans of the optimum. */
const REACH = 1.25;
/** Curves that are this share of the chart apart, on average, need be no further. */
const PLAINLY_APART = 0.04;

export interface Component {
  kind: "x" | "u";
  index: number;
  /** Its place in a frame's rows, which hold the states and then the controls. */
  place: number;
  name: string;
}

function extent(curves: Iterable<number>[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const curve of curves) {
    for (const value of curve) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return [low, high];
}

/** One range for the whole run, so that curves move and the axis does not. */
function steadyRange(watched: Watched, { kind, index, place }: Component): Range {
  const samples = watched.samples.flatMap(({ frame }) => frame.map((point) => column(point, place)));
  const optimum = watched.optimum && column(watched.optimum[kind], index);
  let [low, high] = extent(optimum ? [...samples, optimum] : samples);
  const [bottom, top] = extent(optimum ? [optimum] : []);
  if (top > bottom) {
    const reach = REACH * Math.max(top - bottom, Math.abs(top), Math.abs(bottom));
    [low, high] = [Math.max(low, bottom - reach), Math.min(high, top + reach)];
  }
  const margin = 0.08 * (high - low) || 1;
  return [low - margin, high + margin];
}

/** The earliest sampled iteration whose box step is as far from its iterate and its projection as any, to the eye. */
export function tellingIteration(watched: Watched, components: Component[]): number {
  const ranges = components.map((component) => steadyRange(watched, component));
  const gap = (first: FlatSeries | undefined, second: FlatSeries | undefined): number => {
    if (!first || !second) return 0;
    const gaps = components.map(({ place }, which) => {
      const [[low, high] = [0, 1], other] = [ranges[which], column(second, place)];
      const seen = (value = NaN): number => clamp(value, { low, high }) / (high - low);
      const apart = column(first, place).map((value, row) => Math.abs(seen(value) - seen(other[row])));
      return Math.min(apart.reduce((sum, value) => sum + value) / apart.length, PLAINLY_APART);
    });
    return gaps.reduce((sum, value) => sum + value);
  };
  // In the first iteration the box step often has nothing to do.
  const scores = watched.samples.map(
    ({ frame: [iterate, box, , projection] }) => gap(iterate, box) + gap(box, projection),
  );
  return watched.samples[scores.indexOf(Math.max(...scores))]?.iteration ?? 1;
}

export function curveChart(watched: Watched, stage: number, component: Component): ChartSpec {
  const { kind, index, place, name } = component;
  const { times, frame, optimum } = watched;
  const best = optimum && { x: optimum.t, y: column(optimum[kind], index) };
  const lines: ChartLine[] = best
    ? [
        { ...best, ...GHOST },
        { x: [], y: [], ...GHOST, label: "optimum" },
      ]
    : [];

  const bounds = watched.bounds.map((side) => column(side, place));
  const edges = bounds.filter((y) => Number.isFinite(y[0]));
  lines.push(...edges.map((y) => ({ x: times, y, ink: "muted" as const, dash: 0, width: 1 })));
  // The box is shaded as in the plane, where it is a plain band.
  const isBand = edges.length > 0 && edges.every((y) => y.every((value) => value === y[0]));
  const bands: ChartBand[] = isBand ? [{ y: extent(bounds), ink: POINTS[1].ink }] : [];

  const told: string[] = [];
  frame.forEach((point, order) => {
    const style = POINTS[order];
    // At the update the next iterate takes the place of the reflection, which has done its work.
    if (!style || order === (stage === UPDATE ? 2 : 4)) return;
    const [isDrawn, isNewest] = [order <= stage + 1, order === stage + 1];
    const pen = {
      ink: style.ink,
      dash: style.dash,
      width: isNewest ? 2.75 : 1.6,
      opacity: isDrawn ? 1 : 0.25,
    };
    const curve = { ...pen, x: times, y: column(point, place) };
    // The curves lie too close for more than one name beside them. An empty line puts the others in the legend.
    lines.push({ ...curve, label: style.name, ...(!isNewest && { x: [], y: [] }) });
    if (!isDrawn) return;
    if (!isNewest) lines.push(curve);
    const [low, high] = extent([curve.y]);
    told.push(`The ${style.name} lies between ${formatNumber(low)} and ${formatNumber(high)}.`);
  });

  const title = `${kind === "u" ? "Control" : "State"}: ${name}`;
  return {
    title,
    description: `${title}, in iteration ${String(watched.iteration)}. ${told.join(" ")}`,
    x: { label: "t" },
    y: { label: "", range: steadyRange(watched, component) },
    lines,
    bands,
  };
}
