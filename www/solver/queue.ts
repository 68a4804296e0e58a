import type { Input, JobName, Output, Progress } from "./jobs.ts";
import { Cancelled, JobRunner } from "./runner.ts";

/** How long a job may go on once it is no longer wanted. Letting quick ones finish keeps a drag fluid. */
const PATIENCE_MS = 300;

export interface Request<K extends JobName> {
  input: Input<K>;
  /** A job is never cut short for another on the same subject, since that loses what the worker has kept. */
  subject?: string | undefined;
  onProgress?(progress: Progress<K>): void;
  /** `newest` is false if a later request is already waiting. */
  onOutput(output: Output<K>, newest: boolean): void;
  /** Called for the newest request only. */
  onError(error: Error): void;
}

/** Runs one job at a time and keeps only the newest waiting, so outputs arrive in the order of the edits. */
export class JobQueue<K extends JobName> {
  private readonly name: K;
  private readonly runner = new JobRunner();
  private running: { request: Request<K>; since: number } | undefined;
  private waiting: Request<K> | undefined;
  private impatience: ReturnType<typeof setTimeout> | undefined;

  constructor(name: K) {
    this.name = name;
  }

  add(request: Request<K>): void {
    this.waiting = request;
    if (!this.running) {
      this.startWaiting();
    } else if (request.subject === undefined || request.subject !== this.running.request.subject) {
      const left = this.running.since + PATIENCE_MS - performance.now();
      this.impatience ??= setTimeout(() => {
        this.runner.cancel();
      }, left);
    }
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
      .run(this.name, request.input, (progress) => request.onProgress?.(progress))
      .then(
        (output) => {
          this.finish(request, (newest) => {
            request.onOutput(output, newest);
          });
        },
        (error: unknown) => {
          this.finish(request, (newest) => {
            if (newest && !(error instanceof Cancelled)) request.onError(error as Error);
          });
        },
      );
  }

  private finish(request: Request<K>, deliver: (newest: boolean) => void): void {
    if (this.running?.request !== request) return;
    const newest = !this.waiting;
    // First, so that the worker runs the next job while this one's output is drawn.
    this.startWaiting();
    deliver(newest);
  }
}
