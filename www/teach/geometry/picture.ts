/** The line, the box and one iteration between them, as a chart. */

import { teachPlane } from "#wasm";
import type { ChartArrow, ChartPoint, ChartSpec, Range } from "../../plots/types.ts";
import type { ViewState } from "../../navigation/route.ts";
import { formatNumber } from "../../ui/format.ts";
import { numberFrom, type NumberKey } from "../common/view.ts";
import { POINTS, REFLECT, UPDATE, type Position } from "../steps/position.ts";
import type { PlanePicture, Point } from "../../solver/teaching-types.ts";

const ITERATIONS = 40;
/** Far enough to cross the frame however far the iterate drifts. */
const LINE_REACH = 1000;

/** The keys of the view, in the order that `teachPlane` takes them. */
export const KEYS = {
  tilt: { min: -90, max: 90, usual: -25 },
  offset: { min: -2.5, max: 2.5, usual: 1.25 },
  gamma: { min: 0.05, max: 1, usual: 0.6 },
  relaxation: { min: 0.05, max: 2, usual: 1 },
  x: { min: -3, max: 3, usual: -2.2 },
  y: { min: -1.5, max: 2.8, usual: 1.4 },
} satisfies Record<string, NumberKey>;

export type Key = keyof typeof KEYS;
export type Frame = readonly [x: Range, y: Range];

export function setting(view: ViewState, key: Key): number {
  return numberFrom(view[key], KEYS[key]);
}

export function pictureOf(view: ViewState): PlanePicture {
  const settings = Float64Array.from(Object.keys(KEYS) as Key[], (key) => setting(view, key));
  return teachPlane(settings, ITERATIONS, LINE_REACH);
}

export function describePoint([x, y]: Point): string {
  return `(${formatNumber(Number(x.toFixed(2)))}, ${formatNumber(Number(y.toFixed(2)))})`;
}

/** Holds wherever the start can be, and widens to follow an iterate that drifts. */
export function frameOf({ frames }: PlanePicture, { iteration }: Position): Frame {
  // The reflection may leave the frame: it drifts the other way, and would halve the scale.
  const points = frames[iteration - 1]?.filter((_, order) => order !== REFLECT + 1) ?? [];
  const range = (axis: 0 | 1, { min, max }: NumberKey): Range => {
    const values = points.map((point) => point[axis]);
    return [Math.min(min, ...values) - 0.3, Math.max(max, ...values) + 0.3];
  };
  return [range(0, KEYS.x), range(1, KEYS.y)];
}

export function pictureChart(picture: PlanePicture, { iteration, stage }: Position, frame: Frame): ChartSpec {
  const { frames, corner, from, to, optimum } = picture;
  const now = frames[iteration - 1] ?? [];
  const drawn = POINTS.slice(0, stage + 2).map((style, order) => ({ ...style, at: now[order] ?? from }));
  const points: ChartPoint[] = drawn.map(({ at: [x, y], name, ink }, order) => ({
    x,
    y,
    ink,
    label: name,
    hollow: order === 2 || order === 4,
  }));

  // Each stage is a move from one point to another. The present one is an arrow, and earlier ones are traces.
  const moves = drawn
    .slice(1)
    .map(({ at, ink }, order) => ({ from: now[order === UPDATE ? 0 : order] ?? at, to: at, ink }));
  const arrows: ChartArrow[] = moves.slice(-1);
  // The gap, which the iterate's move copies.
  if (stage === UPDATE && now[1] && now[3]) arrows.push({ from: now[1], to: now[3], ink: POINTS[4].ink });
  const traces = moves
    .slice(0, -1)
    .map(({ from, to, ink }) => ({ x: [from[0], to[0]], y: [from[1], to[1]], ink, dash: 3, width: 1.5 }));

  const path = frames.slice(0, iteration).map(([iterate]) => iterate);
  const [width, height] = corner;
  return {
    title: "One iteration",
    description:
      `Iteration ${String(iteration)}. ` +
      drawn.map(({ name, at }) => `The ${name} is at ${describePoint(at)}. `).join("") +
      (optimum ? `The optimum is at ${describePoint(optimum)}.` : "The line misses the box."),
    x: { label: "", range: frame[0] },
    y: { label: "", range: frame[1] },
    equalAspect: true,
    bands: [{ x: [-width, width], y: [-height, height], ink: POINTS[1].ink }],
    lines: [
      ...traces,
      {
        label: "box",
        x: [-width, width, width, -width, -width],
        y: [-height, -height, height, height, -height],
        ink: POINTS[1].ink,
        dash: 0,
        width: 1.5,
      },
      { label: "line", x: [from[0], to[0]], y: [from[1], to[1]], ink: POINTS[3].ink, dash: 0, width: 1.5 },
      {
        x: path.map(([x]) => x),
        y: path.map(([, y]) => y),
        ink: POINTS[0].ink,
        dash: 0,
        width: 1,
        opacity: 0.6,
        dots: true,
      },
    ],
    points: [
      { x: 0, y: 0, ink: "muted", label: "origin" },
      ...(optimum ? [{ x: optimum[0], y: optimum[1], label: "optimum", hollow: true }] : []),
      ...points,
    ],
    arrows,
  };
}
