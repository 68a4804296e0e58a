import type { FlatSolution } from "../solution.ts";
import type { SolveProgress } from "./jobs.ts";
import { Cancelled, JobRunner } from "./runner.ts";

/** How long a solve may go on once it is no longer the newest. Letting quick ones finish keeps a drag fluid. */
const PATIENCE_MS = 300;

export interface SolveRequest {
  text: string;
  onProgress?(progress: SolveProgress): void;
  /** `newest` is false if a later request is already waiting. */
  onSolution(solution: FlatSolution, newest: boolean): void;
  /** Called for the newest request only. */
  onError(error: Error): void;
}

/** Solves one problem at a time and keeps only the newest waiting, so results arrive in the order of the edits. */
export class LatestSolver {
  private readonly runner = new JobRunner();
  private running: { request: SolveRequest; since: number } | undefined;
  private waiting: SolveRequest | undefined;
  private impatience: ReturnType<typeof setTimeout> | undefined;

  solve(request: SolveRequest): void {
    this.waiting = request;
    if (!this.running) {
      this.startWaiting();
      return;
    }
    const left = this.running.since + PATIENCE_MS - performance.now();
    this.impatience ??= setTimeout(() => {
      this.runner.cancel();
    }, left);
  }

  /** Drops the running and the waiting request. Neither hears anything more. */
  cancel(): void {
    const wasRunning = this.running !== undefined;
    this.waiting = undefined;
    this.startWaiting();
    if (wasRunning) this.runner.cancel();
  }

  dispose(): void {
    this.cancel();
    this.runner.cancel();
  }

  private startWaiting(): void {
    clearTimeout(this.impatience);
    this.impatience = undefined;
    const request = this.waiting;
    this.waiting = undefined;
    this.running = request && { request, since: performance.now() };
    if (!request) return;

    this.runner
      .run("solve", request.text, (progress) => request.onProgress?.(progress))
      .then(
        (solution) => {
          this.finish(request, (newest) => {
            request.onSolution(solution, newest);
          });
        },
        (error: unknown) => {
          this.finish(request, (newest) => {
            if (newest && !(error instanceof Cancelled)) request.onError(error as Error);
          });
        },
      );
  }

  private finish(request: SolveRequest, deliver: (newest: boolean) => void): void {
    if (this.running?.request !== request) return;
    const newest = !this.waiting;
    // First, so that the worker solves the next problem while this one is drawn.
    this.startWaiting();
    deliver(newest);
  }
}
