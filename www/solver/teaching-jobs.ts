/** The teaching views' work for the worker. Problems travel as JSON text. */

import { solveFlat, teachConjecture, TeachPlayer, TeachReference, teachShot } from "#wasm";
import type { FlatSeries, FlatSolution } from "../solution.ts";
import { draw } from "./drawing-jobs.ts";
import { keepLast } from "./keep.ts";
import type { Conjecture, Measurement, RunSummary, Shot } from "./teaching-types.ts";

/** One iteration of a run, with all that is drawn around it. */
export interface Watched extends RunSummary {
  iteration: number;
  times: Float64Array;
  /** The points of the iteration, in order. None if the run has no iteration at all. */
  frame: FlatSeries[];
  /** The points of a few iterations, early and late, by which to choose the axes and where to open. */
  samples: { iteration: number; frame: FlatSeries[] }[];
  bounds: FlatSeries[];
  optimum: Pick<FlatSolution, "t" | "x" | "u"> | undefined;
}

const optimumOf = keepLast(
  (problem) => {
    const { status, t, x, u } = solveFlat(problem);
    return status === "solved" ? { t, x, u } : undefined;
  },
  () => undefined,
);

const runOf = keepLast(
  (problem) => {
    const player = new TeachPlayer(problem);
    const summary = player.summary();
    const samples = [1, 2, 3, 6, summary.residuals.length].map((iteration) => ({
      iteration,
      frame: player.frame(iteration),
    }));
    return { player, fixed: { ...summary, samples, times: player.times(), bounds: player.bounds() } };
  },
  ({ player }) => {
    player.free();
  },
);

const referenceOf = keepLast(
  (problem) => new TeachReference(problem),
  (reference) => {
    reference.free();
  },
);

export const jobs = {
  draw,
  watch(request: { problem: string; reference: string; iteration: number }): Watched {
    const { player, fixed } = runOf(request.problem);
    const iteration = Math.min(request.iteration, fixed.residuals.length);
    return { ...fixed, iteration, frame: player.frame(iteration), optimum: optimumOf(request.reference) };
  },
  summarise(problems: string[]): RunSummary[] {
    return problems.map((problem) => {
      const player = new TeachPlayer(problem);
      const summary = player.summary();
      player.free();
      return summary;
    });
  },
  measure: ({ problem, reference }: { problem: string; reference: string }): Measurement =>
    referenceOf(reference).measure(problem),
  conjecture: (problem: string): Conjecture => teachConjecture(problem),
  shoot: ({ problem, digits }: { problem: string; digits: number }): Shot => teachShot(problem, digits),
};
