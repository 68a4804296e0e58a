/** A chart for each control, state and constraint, with its bounds and targets. */

import { union, widened } from "../feedback/comparison.ts";
import { GHOST } from "../plots/ChartView.tsx";
import { clamp, length, type Span } from "../plots/drawn.ts";
import type { ChartArrow, ChartBand, ChartLine, ChartPoint, ChartSpec } from "../plots/types.ts";
import { formatNumber } from "../ui/format.ts";
import type { Round } from "./round.ts";

const [STATE_INK, CONTROL_INK, GOOD_INK] = [0, 1, 2];
/** Room for a target at the final time, as a share of the time on show. */
const END_MARGIN = 0.04;

export interface Stroke {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** `stroke` is the drawing itself, while the worker has yet to follow it. */
export function controlChart(round: Round, control: number, revealed: boolean, stroke?: Stroke): ChartSpec {
  const curve = round.setting.description.states + control;
  const [low = 0, high = 1] = round.judgement.frames[control] ?? [];
  const chart = chartOf(round, curve, revealed, widened({ low, high }, 0.09), {
    ...(stroke ?? { x: round.yours.t, y: round.yours.x[curve] ?? [] }),
    ink: CONTROL_INK,
    width: round.isBlank && !stroke ? 1.5 : 3.5,
  });
  const key =
    revealed && round.hasOptimum ? [{ ...optimumOf(round, curve), x: [], y: [], label: "optimum" }] : [];
  return { ...chart, title: `Draw: ${chart.title}`, lines: [...(chart.lines ?? []), ...key] };
}

export function responseChart(round: Round, curve: number, revealed: boolean): ChartSpec {
  const line = { x: round.yours.t, y: round.yours.x[curve] ?? [], ink: STATE_INK, width: 2.5 };
  return chartOf(round, curve, revealed, round.range(curve), line);
}

function optimumOf({ reference }: Round, curve: number): ChartLine {
  return { ...GHOST, ink: GOOD_INK, opacity: 0.35, x: reference.t, y: reference.x[curve] ?? [] };
}

function chartOf(round: Round, curve: number, revealed: boolean, range: Span, yours: ChartLine): ChartSpec {
  const { limits, drawn } = round;
  const [name = "", window] = [round.names[curve], round.window(revealed)];
  const lines = (["lower", "upper"] as const).map((bound, side): ChartLine => {
    const y = limits.x[2 * curve + side] ?? [];
    // Bounds are constant on an infinite horizon, and go on after the drawing.
    const x = round.setting.description.infinite ? [...limits.t.subarray(0, -1), window.high] : limits.t;
    return { x, y, ink: "muted", dash: 0, width: 1, bound };
  });
  if (revealed && round.hasOptimum) lines.push(optimumOf(round, curve));
  lines.push({ ...yours, dash: 0 });

  const [points, bands, arrows]: [ChartPoint[], ChartBand[], ChartArrow[]] = [[], [], []];
  if (round.setting.description.infinite) bands.push({ x: [drawn.high, Infinity] });
  for (const { isTarget, isMet, time, value, limits, tolerance } of round.goalsOn(curve)) {
    const seen = clamp(value ?? NaN, range);
    if (!isTarget) {
      if (!isMet && !round.isBlank) points.push({ x: time, y: seen, ink: "danger", cross: true });
      continue;
    }
    const allowed = { low: limits[0] ?? -Infinity, high: limits[1] ?? Infinity };
    const [ink, half, slack] = [isMet ? GOOD_INK : ("text" as const), 0.02 * length(window), tolerance ?? 0];
    bands.push({
      x: [time - half, time + half],
      y: [allowed.low - slack, allowed.high + slack],
      ink: GOOD_INK,
    });
    for (const y of new Set(limits)) if (y !== null) points.push({ x: time, y, ink, hollow: !isMet });
    const nearest = clamp(seen, allowed);
    if (!isMet && !round.isBlank && Math.abs(seen - nearest) > 0.08 * length(range))
      arrows.push({ from: [time, seen], to: [time, nearest], ink: "danger" });
  }

  const reach = round.yours.extent("x", curve, window);
  const leaves = length(union(reach, range)) > length(range) ? ", and leaves the chart" : "";
  return {
    title: name,
    description: `${name} lies between ${formatNumber(reach.low)} and ${formatNumber(reach.high)}${leaves}.`,
    x: { label: "t", range: [window.low, window.high + END_MARGIN * length(window)] },
    y: { label: name, range: [range.low, range.high] },
    terse: true,
    lines,
    points,
    bands,
    arrows,
  };
}
