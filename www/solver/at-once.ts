// Solving on the main thread. A worker's answer comes after the frame that shows the slider's move, so the curves
// would trail the hand by a frame however quick the solve.

import { solveWithin } from "#wasm";
import type { FlatSolution } from "../solution.ts";

/** A solve is tried here only if the last one was quicker than this. */
const QUICK_SECONDS = 0.014;
/** It is left to the worker if it has not ended by then. */
const MOST_SECONDS = 0.025;

export class AtOnceSolver {
  private lastSeconds = Infinity;

  /** Takes note of a solve that was done elsewhere. */
  learnFrom({ seconds }: FlatSolution): void {
    this.lastSeconds = seconds;
  }

  /** Nothing is tried until the next `learnFrom`. */
  forget(): void {
    this.lastSeconds = Infinity;
  }

  /** The problem must be the last one solved but for its numbers. Another could take long before its first iteration. */
  solveIfQuick(text: string): FlatSolution | undefined {
    return this.lastSeconds < QUICK_SECONDS ? this.attempt(text) : undefined;
  }

  attempt(text: string): FlatSolution | undefined {
    this.forget();
    try {
      const solution = solveWithin(text, MOST_SECONDS);
      if (solution) this.learnFrom(solution);
      return solution;
    } catch {
      // The worker will fail too, and knows how to say so.
      return undefined;
    }
  }
}
