/** A place in a run: an iteration, and one of its four stages. */

import type { ChartSpec, LineStyle } from "../../plots/types.ts";
import type { ViewState } from "../../navigation/route.ts";
import { formatCount, formatNumber } from "../../ui/format.ts";
import { changeView, countFrom, type View } from "../common/view.ts";

export const STAGES = ["box", "reflect", "project", "update"] as const;
export const [BOX, REFLECT, PROJECT, UPDATE] = [0, 1, 2, 3];

export interface Position {
  /** From 1. */
  iteration: number;
  /** An index of `STAGES`. Stage s computes point s + 1 of `POINTS`. */
  stage: number;
}

/** The points of an iteration, in order. */
export const POINTS = [
  { name: "iterate", ink: 3, dash: 1 },
  { name: "box step", ink: 0, dash: 0 },
  { name: "reflection", ink: 2, dash: 3 },
  { name: "projection", ink: 1, dash: 2 },
  { name: "next iterate", ink: 3, dash: 4 },
] as const satisfies (LineStyle & { name: string })[];

export function positionIn(view: ViewState, count: number, usual: Position): Position {
  const stage = STAGES.findIndex((name) => name === view.stage);
  return {
    iteration: countFrom(view.iteration, count, usual.iteration),
    stage: stage < 0 ? usual.stage : stage,
  };
}

export function goTo(view: View, { iteration, stage }: Position): void {
  changeView(view, { iteration, stage: STAGES[stage] ?? STAGES[0] });
}

/** The position so many stages on, or `undefined` past either end of the run. */
export function shifted({ iteration, stage }: Position, by: number, count: number): Position | undefined {
  const place = STAGES.length * (iteration - 1) + stage + by;
  if (place < 0 || place >= STAGES.length * count) return undefined;
  return { iteration: Math.floor(place / STAGES.length) + 1, stage: place % STAGES.length };
}

/** Below this a residual is rounding error, and zero has no place on a logarithmic axis. */
const SMALLEST_RESIDUAL = 1e-16;

export function residualLine(residuals: number[]): { x: number[]; y: number[] } {
  return {
    x: residuals.map((_, k) => k + 1),
    y: residuals.map((value) => Math.max(value, SMALLEST_RESIDUAL)),
  };
}

/** The residual of every iteration, with the present one marked. */
export function residualChart(title: string, residuals: number[], iteration: number): ChartSpec {
  const line = residualLine(residuals);
  const now = formatNumber(residuals[iteration - 1] ?? NaN, 2);
  return {
    title,
    description:
      `${title} over ${formatCount(residuals.length, "iteration")}. It is ${now} in iteration ` +
      `${String(iteration)} and ${formatNumber(residuals.at(-1) ?? NaN, 2)} in the last.`,
    x: { label: "iteration", integer: true },
    y: { label: "", log: true },
    lines: [{ ...line, ink: "muted", dash: 0 }],
    points: [{ x: iteration, y: line.y[iteration - 1] ?? NaN, label: now }],
  };
}
