import { solutionCsv, solveFlat } from "#wasm";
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
  // Writing out a million rows takes seconds.
  csv: ({ text, solution }: { text: string; solution: FlatSolution }) =>
    new Blob([solutionCsv(text, solution)]),
  json: (solution: FlatSolution) => new Blob([JSON.stringify(convert(solution, ROWS))]),
};

export type Jobs = typeof jobs;
