import { gainsOf, simulateRun, solutionCsv, solveFlat, tryFinalTime } from "#wasm";
import type { Controller, Gains, Run, Scenario } from "../feedback.ts";
import type { ProblemDocument } from "../problem/document.ts";
import { ROWS } from "../rows.ts";
import { convert, type FlatSolution } from "../solution.ts";
import { jobs as lessonJobs } from "./lesson-jobs.ts";
import { jobs as teachingJobs } from "./teaching-jobs.ts";

export interface SolveProgress {
  iterations: number;
  intervals: number;
  residual: number;
}

interface RunProgress {
  controller: Controller;
  share: number;
}

/** A controller's run, or why it has none. `field` is the key of the scenario or of the problem that is at fault. */
export type Attempt = { controller: Controller } & (
  { run: Run; refusal?: undefined } | { run?: undefined; refusal: { field: string; message: string } }
);

const CONTROLLERS: Controller[] = ["open-loop", "lqr", "mpc"];

/** Everything that a worker can be asked to do. */
export const jobs = {
  ...lessonJobs,
  ...teachingJobs,
  solve(problemText: string, report: (progress: SolveProgress) => void): FlatSolution {
    return solveFlat(problemText, (iterations: number, intervals: number, residual: number) => {
      report({ iterations, intervals, residual });
    });
  },
  tryFinalTime: ({ problem, time }: { problem: string; time: number }) => tryFinalTime(problem, time),
  /** On an infinite horizon the gains are constant, so the curves are those of a horizon that ends. It takes matrices. */
  gains({ problem, infinite }: { problem: ProblemDocument; infinite: boolean }): Gains {
    const gains = gainsOf(JSON.stringify(problem));
    const tf = gains.t.at(-1);
    if (!infinite || tf === undefined) return gains;
    const { t, K, P } = gainsOf(JSON.stringify({ ...problem, tf }));
    return { ...gains, t, K, P };
  },
  /** Runs every controller beside the optimum. */
  simulate(
    input: { problem: string; scenario: Partial<Record<keyof Scenario, string>> },
    report: (progress: RunProgress) => void,
  ): { input: typeof input; solution: FlatSolution; attempts: Attempt[] } {
    const attempts = CONTROLLERS.map((controller): Attempt => {
      const scenario = JSON.stringify({ ...input.scenario, controller });
      try {
        const run = simulateRun(input.problem, scenario, (share) => {
          report({ controller, share });
        });
        return { controller, run };
      } catch (error) {
        if (!(error instanceof Error && error.name === "InputError")) throw error;
        return {
          controller,
          refusal: { field: "field" in error ? String(error.field) : "", message: error.message },
        };
      }
    });
    return { input, solution: solveFlat(input.problem), attempts };
  },
  // Writing out a million rows takes seconds.
  csv: ({ text, solution }: { text: string; solution: FlatSolution }) =>
    new Blob([solutionCsv(text, solution)]),
  json: (solution: FlatSolution) => new Blob([JSON.stringify(convert(solution, ROWS))]),
};

type Jobs = typeof jobs;
export type JobName = keyof Jobs;
export type Input<K extends JobName> = Parameters<Jobs[K]>[0];
export type Output<K extends JobName> = ReturnType<Jobs[K]>;
export type Progress<K extends JobName> = K extends "solve"
  ? SolveProgress
  : K extends "simulate"
    ? RunProgress
    : never;
