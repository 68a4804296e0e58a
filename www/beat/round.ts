/** What is on show: a problem, its optimum, and what the last drawing did. */

import { Curves, union, widened } from "../feedback/comparison.ts";
import { length, type Span } from "../plots/drawn.ts";
import type { Description } from "../problem/reader.ts";
import { column } from "../rows.ts";
import type { FlatSeries, FlatSolution } from "../solution.ts";
import type { Goal, Judgement, Reply } from "../solver/drawing-jobs.ts";

/** How much of the time after the drawing is shown, on an infinite horizon. */
const AFTERMATH = 0.35;
/** An axis grows in these steps, in spans of the optimum, so that it holds still during most of a stroke. */
const MARGINS = [0.3, 1, 2.5, 6, 15];

export interface Setting {
  problem: string;
  description: Description;
  solution: FlatSolution;
}

const columns = (series: FlatSeries): Float64Array[] =>
  Array.from({ length: series.width }, (_, index) => column(series, index));

/** Curves are numbered through the states, the controls and the constraints. They are all kept under `x`. */
export class Round {
  readonly setting: Setting;
  readonly judgement: Judgement;
  readonly isBlank: boolean;
  readonly names: string[];
  readonly yours: Curves;
  /** Without an optimum this is the closest trajectory, which only sets the axes. */
  readonly reference: Curves;
  readonly hasOptimum: boolean;
  /** The least and the most that each curve may be, in turn. */
  readonly limits: Curves;
  /** The time that the drawing covers. */
  readonly drawn: Span;

  constructor(setting: Setting, { judgement, t, curves, limits }: Reply, isBlank: boolean) {
    const { description, solution } = setting;
    [this.setting, this.judgement, this.isBlank] = [setting, judgement, isBlank];
    const { stateNames, controlNames, constraints } = description;
    this.names = [...stateNames, ...controlNames, ...constraints.map(({ name }) => name)];
    this.yours = new Curves(t, columns(curves), []);
    this.hasOptimum = solution.status === "solved";
    const isPath = this.hasOptimum || solution.status === "infeasible";
    const known = isPath ? [solution.x, solution.u, solution.constraint_values] : [];
    this.reference = new Curves(solution.t, known.flatMap(columns), []);
    const [times = t, ...sides] = columns(limits);
    this.limits = new Curves(times, sides, []);
    this.drawn = { low: description.t0, high: judgement.finalTime };
  }

  /** The time on show. */
  window(revealed: boolean): Span {
    const { low, high } = this.drawn;
    if (this.setting.description.infinite) return { low, high: high + AFTERMATH * (high - low) };
    return {
      low,
      high: Math.max(high, revealed && this.hasOptimum ? (this.reference.t.at(-1) ?? low) : low),
    };
  }

  goalsOn(curve: number): Goal[] {
    return this.judgement.goals.filter((goal) => goal.curve === curve);
  }

  /** The values to make room for: the optimum, the targets, the bounds nearby, and the drawing's curve within reason. */
  range(curve: number, margins = MARGINS): Span {
    const always = { low: -Infinity, high: Infinity };
    const spanOf = (values: number[]): Span => ({ low: Math.min(...values), high: Math.max(...values) });
    const targets = this.goalsOn(curve).flatMap(({ isTarget, limits }) => (isTarget ? limits : []));
    const start = this.yours.at("x", curve, this.drawn.low);
    const yours = this.yours.extent("x", curve, this.window(false));
    let core = union(this.reference.extent("x", curve, always), spanOf(targets.map((end) => end ?? start)));
    if (!(length(core) > 1e-6 * Math.abs(core.high))) core = union(core, yours);
    if (!(length(core) > 1e-6 * Math.abs(core.high))) core = union(core, spanOf([0, start || 1]));
    const near = widened(core, 1.5);
    const bounds = [0, 1].flatMap((side) => [...(this.limits.x[2 * curve + side] ?? [])]);
    core = union(core, spanOf(bounds.filter((bound) => near.low <= bound && bound <= near.high)));
    const room = (beyond: number): number =>
      length(core) * (margins.find((margin) => beyond <= 0.9 * margin * length(core)) ?? margins.at(-1) ?? 0);
    return { low: core.low - room(core.low - yours.low), high: core.high + room(yours.high - core.high) };
  }
}
