// Solving on the main thread. A worker's answer comes after the frame that shows the slider's move, so the curves
// would trail the hand by a frame however quick the solve.

import type { FlatSolution } from "../solution.ts";
import { engine } from "../wasm.ts";

/** A solve is tried here only if the last one was quicker than this. */
const QUICK_SECONDS = 0.012;
/** It is left to the worker if it has not ended by then. */
const MOST_SECONDS = 0.024;

/** The solution of a problem that differs by a drag from one with the solution `last`, if that can be had at once. */
export function solveAtOnce(text: string, last: FlatSolution): FlatSolution | undefined {
  try {
    return last.seconds < QUICK_SECONDS ? engine.peek().solveWithin?.(text, MOST_SECONDS) : undefined;
  } catch {
    // The worker will fail too, and knows how to say so.
    return undefined;
  }
}
