import { solutionCsv, solveFlat, tryFinalTime } from "#wasm";
import { ROWS } from "../rows.ts";
import { convert, type FlatSolution } from "../solution.ts";
import { jobs as teachingJobs } from "./teaching-jobs.ts";

export interface SolveProgress {
  iterations: number;
  intervals: number;
  residual: number;
}

/** Everything that a worker can be asked to do. */
export const jobs = {
  ...teachingJobs,
  solve(problemText: string, report: (progress: SolveProgress) => void): FlatSolution {
    return solveFlat(problemText, (iterations: number, intervals: number, residual: number) => {
      report({ iterations, intervals, residual });
    });
  },
  tryFinalTime: ({ problem, time }: { problem: string; time: number }) => tryFinalTime(problem, time),
  // Writing out a million rows takes seconds.
  csv: ({ text, solution }: { text: string; solution: FlatSolution }) =>
    new Blob([solutionCsv(text, solution)]),
  json: (solution: FlatSolution) => new Blob([JSON.stringify(convert(solution, ROWS))]),
};

type Jobs = typeof jobs;
export type JobName = keyof Jobs;
export type Input<K extends JobName> = Parameters<Jobs[K]>[0];
export type Output<K extends JobName> = ReturnType<Jobs[K]>;
export type Progress<K extends JobName> = K extends "solve" ? SolveProgress : never;
