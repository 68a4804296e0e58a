/** The charts of the study of γ. */

import type { ChartLine, ChartPoint, ChartSpec } from "../../plots/types.ts";
import { formatCount, formatNumber } from "../../ui/format.ts";
import { residualLine } from "../steps/position.ts";
import type { Measurement, RunSummary } from "../../solver/teaching-types.ts";

/** Every hundredth, coarse to fine, so that the curve's shape shows early. */
export const GAMMAS = Array.from({ length: 99 }, (_, i) => i + 1)
  .sort((a, b) => (b & -b) - (a & -a))
  .map((hundredths) => hundredths / 100);

const METHOD_NAMES = ["Douglas–Rachford", "Peaceman–Rachford", "Automatic method"];

export interface Trial extends Measurement {
  gamma: number;
}

/** The γ that converges soonest or, if none converges, the one that leaves the least error. */
export function bestOf(trials: Trial[]): Trial | undefined {
  const converged = trials.filter((trial) => trial.converged);
  if (converged.length > 0) return converged.sort((a, b) => a.iterations - b.iterations)[0];
  const error = (trial: Trial): number => trial.errors?.controls ?? Infinity;
  return trials.filter((trial) => trial.errors).sort((a, b) => error(a) - error(b))[0];
}

export function verdict(trials: Trial[]): string {
  const best = bestOf(trials);
  if (best?.converged) {
    return `The quickest is γ = ${String(best.gamma)}, with ${formatCount(best.iterations, "iteration")}.`;
  }
  if (best?.errors) {
    const error = formatNumber(best.errors.controls, 2);
    return `No γ converges within the cap. The least error in the controls, ${error}, is at γ = ${String(best.gamma)}.`;
  }
  return trials.some((trial) => trial.capped)
    ? "No γ converges within the cap, and there is no optimum to compare with."
    : "The paper’s method breaks down for every γ.";
}

function acrossGamma(
  trials: Trial[],
  gamma: number,
  value: (trial: Trial) => number,
): Pick<ChartSpec, "x" | "points" | "bands"> & { lines: [ChartLine] } {
  const line: ChartLine = { x: trials.map((trial) => trial.gamma), y: trials.map(value), ink: 0 };
  const chosen = trials.find((trial) => trial.gamma === gamma);
  const points: ChartPoint[] =
    chosen && Number.isFinite(value(chosen))
      ? [{ x: gamma, y: value(chosen), label: formatNumber(value(chosen)) }]
      : [];
  return { x: { label: "γ", range: [0, 1] }, lines: [line], points, bands: [{ x: [gamma, gamma] }] };
}

/** `trials` are in order of γ. */
export function iterationsChart(trials: Trial[], gamma: number): ChartSpec {
  const iterations = (trial: Trial): number => (trial.converged || trial.capped ? trial.iterations : NaN);
  const cap = trials.find((trial) => trial.capped)?.iterations;
  const chart = acrossGamma(trials, gamma, iterations);
  const capLine: ChartLine[] = cap
    ? [{ x: [0, 1], y: [cap, cap], label: "cap", ink: "muted", dash: 1, width: 1 }]
    : [];
  return {
    ...chart,
    title: "Iterations",
    description: `Iterations of the paper's method against γ. ${verdict(trials)}`,
    y: {
      label: "",
      integer: true,
      range: [0, 1.1 * Math.max(10, ...trials.map((trial) => trial.iterations))],
    },
    lines: [...capLine, ...chart.lines],
  };
}

export function errorChart(trials: Trial[], gamma: number): ChartSpec {
  const errors = trials.flatMap((trial) => trial.errors?.controls ?? []);
  const span = `That in the controls lies between ${formatNumber(Math.min(...errors), 2)} and ${formatNumber(Math.max(...errors), 2)}.`;
  const controls = acrossGamma(trials, gamma, (trial) => trial.errors?.controls ?? NaN);
  const states = acrossGamma(trials, gamma, (trial) => trial.errors?.states ?? NaN);
  return {
    ...controls,
    title: "Largest error when it stops",
    description: `The largest errors against γ. ${errors.length > 0 ? span : "There are none to show."}`,
    y: { label: "", log: true },
    lines: [
      { ...controls.lines[0], label: "controls" },
      { ...states.lines[0], label: "states", ink: 3 },
    ],
  };
}

function outcomeOf({ residuals, converged, failure }: RunSummary): string {
  const iterations = formatCount(residuals.length, "iteration");
  if (converged) return `converges in ${iterations}`;
  if (failure !== null) return `breaks down after ${iterations}`;
  return `is at ${formatNumber(residuals.at(-1) ?? NaN, 2)} after ${iterations}`;
}

export function comparisonChart(runs: RunSummary[], gamma: number): ChartSpec {
  return {
    title: `Residuals, at γ = ${String(gamma)}`,
    description: runs.map((run, i) => `${METHOD_NAMES[i] ?? ""} ${outcomeOf(run)}.`).join(" "),
    x: { label: "iteration", integer: true },
    y: { label: "", log: true },
    lines: runs.map((run, i) => ({ ...residualLine(run.residuals), label: METHOD_NAMES[i] ?? "", ink: i })),
  };
}
