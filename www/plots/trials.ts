/** Solves a problem at one fixed final time after another, for the plot of cost against final time. */

import type { Trial } from "../solution.ts";
import { JobQueue } from "../solver/queue.ts";

/** A slider that is still moving keeps the processor to itself for this long, in milliseconds. */
const REST = 120;

export class Trials {
  private readonly queue = new JobQueue("tryFinalTime");
  private readonly onChange: (trials: Trial[]) => void;
  private problem: string | undefined;
  private timer: number | undefined;

  constructor(onChange: (trials: Trial[]) => void) {
    this.onChange = onChange;
  }

  /** Starts afresh if the problem is another, and stops if there is none. */
  follow(problem: string | undefined, times: () => Iterable<number>): void {
    if (problem === this.problem) return;
    this.problem = problem;
    clearTimeout(this.timer);
    this.queue.cancel();
    this.onChange([]);
    if (problem === undefined) return;
    this.timer = window.setTimeout(() => {
      this.tryNext(problem, [...times()], []);
    }, REST);
  }

  destroy(): void {
    clearTimeout(this.timer);
    this.queue.dispose();
  }

  private tryNext(problem: string, times: number[], done: Trial[]): void {
    const time = times[done.length];
    if (time === undefined) return;
    const record = (trial: Trial): void => {
      this.tryNext(problem, times, [...done, trial]);
      this.onChange([...done, trial]);
    };
    this.queue.add({
      input: { problem, time },
      onOutput: record,
      onError: () => {
        record({ time, status: "numerical_failure", cost: null });
      },
    });
  }
}
